using Microsoft.AspNetCore.Http;
using Sluice.Tests.Servers;

namespace Sluice.Storage.Tests;

/// <summary>A read is refused if the marks show that the file has changed since its stat, but not if they merely vary.</summary>
public sealed class WebVersionTests : IDisposable
{
    private const string Monday = "Mon, 01 Jan 2024 00:00:00 GMT";
    private const string Tuesday = "Tue, 02 Jan 2024 00:00:00 GMT";

    private readonly FileSystem files = new FileSystem().AddObjectStores(new Dictionary<string, string>(), useAmbientIdentity: false);
    private readonly TestServer server;
    private RequestDelegate answer = _ => Task.CompletedTask;
    private int requests;

    public WebVersionTests() => server = new(context =>
    {
        Interlocked.Increment(ref requests);
        return answer(context);
    });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private StorePath Reads => StorePath.Parse($"{server.Address}/reads.fq");

    [Theory]
    [InlineData("tgca", "second", Tuesday)]
    [InlineData("tgca", "second", null)]
    [InlineData("tgca", null, Tuesday)]
    [InlineData("acgtacgt", "first", Monday)]
    public async Task A_file_that_was_replaced_is_refused(string text, string? tag, string? modified)
    {
        answer = context => Serve(context, "acgt", "first", Monday);
        await files.StatAsync(Reads, Token);

        answer = context => Serve(context, text, tag, modified);

        var error = await Assert.ThrowsAsync<IOException>(() => files.ReadTextAsync(Reads, Token));
        Assert.Contains($"{Reads} has changed since the run first saw it", error.Message);
    }

    [Fact]
    public async Task An_answer_whose_length_varies_under_one_tag_is_read_and_not_checked_again()
    {
        answer = context => Serve(context, new string('a', requests), "constant");

        Assert.Equal("aa", await StatAndReadAsync());
        Assert.Equal(4, requests);
        Assert.Equal("aaaaa", await files.ReadTextAsync(Reads, Token));
        Assert.Equal(5, requests);
    }

    [Fact]
    public async Task A_time_just_before_the_date_of_the_answer_is_no_mark()
    {
        answer = context =>
        {
            context.Response.Headers.Date = $"Mon, 01 Jan 2024 00:00:0{requests + 1} GMT";
            return Serve(context, "acgt", tag: null, $"Mon, 01 Jan 2024 00:00:0{requests} GMT");
        };

        Assert.Equal("acgt", await StatAndReadAsync());
        Assert.Equal(2, requests);
    }

    [Fact]
    public async Task A_server_may_mark_HEAD_and_GET_differently()
    {
        answer = context => Serve(context, "acgt", tag: context.Request.Method);

        Assert.Equal("acgt", await StatAndReadAsync());
        Assert.Equal(3, requests);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    public async Task Each_replica_may_have_a_tag_of_its_own(int replicas)
    {
        answer = context => Serve(context, "acgt", $"replica-{requests % replicas}");

        Assert.Equal("acgt", await StatAndReadAsync());
    }

    [Fact]
    public async Task Replicas_that_agree_on_the_time_cost_no_further_requests()
    {
        answer = context => Serve(context, "acgt", $"replica-{requests}", Monday);

        Assert.Equal("acgt", await StatAndReadAsync());
        Assert.Equal(2, requests);
    }

    [Fact]
    public async Task What_a_server_makes_up_each_time_is_read_as_it_was_measured()
    {
        answer = context => Serve(context, $"answer {requests}", tag: null);

        Assert.Equal("answer 2", await StatAndReadAsync());
    }

    public void Dispose()
    {
        files.Dispose();
        server.Dispose();
    }

    private static Task Serve(HttpContext context, string text, string? tag, string? modified = null)
    {
        context.Response.Headers.ETag = tag is null ? null : $"\"{tag}\"";
        context.Response.Headers.LastModified = modified;
        context.Response.ContentLength = text.Length;
        return context.Response.WriteAsync(text, context.RequestAborted);
    }

    private async Task<string> StatAndReadAsync()
    {
        await files.StatAsync(Reads, Token);
        return await files.ReadTextAsync(Reads, Token);
    }
}
