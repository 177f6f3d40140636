using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;
using Sluice.Tests.Servers;

namespace Sluice.Storage.Tests;

public sealed class WebTests : IDisposable
{
    private static readonly byte[] Content = [.. Enumerable.Range(0, 300_000).Select(number => (byte)(number % 251))];

    private readonly ConcurrentQueue<string> requests = [];
    private readonly FileSystem files = Open();
    private readonly TestServer server;
    private RequestDelegate answer = context => Serve(context);

    public WebTests() => server = new(context =>
    {
        requests.Enqueue($"{context.Request.Method} {TestServer.TargetOf(context)}");
        return answer(context);
    });

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private StorePath Reads => StorePath.Parse($"{server.Address}/reads.fq");

    [Fact]
    public async Task A_query_is_sent_as_written_and_is_no_part_of_the_name()
    {
        var path = StorePath.Parse($"{server.Address}/my%20reads.fq?from=https://a//b/&c=%2F#top");

        Assert.Equal(Content, await files.ReadBytesAsync(path, Token));
        Assert.Equal("my%20reads.fq", path.Name);
        Assert.Equal(["GET /my%20reads.fq?from=https://a//b/&c=%2F"], requests);
    }

    [Fact]
    public async Task A_file_is_found_through_redirects_and_asked_after_once()
    {
        answer = context => context.Request.Path == "/moved" ? Serve(context) : Refuse(context, 302, location: "/moved");

        var entry = await files.StatAsync(Reads, Token);

        Assert.Equal((Content.Length, "first"), (entry!.Size, entry.Version));
        Assert.Equal(entry, await files.StatAsync(Reads, Token));
        Assert.Equal(["HEAD /reads.fq", "HEAD /moved"], requests);
    }

    [Theory]
    [InlineData(403)]
    [InlineData(404)]
    [InlineData(405)]
    [InlineData(501)]
    public async Task A_server_that_refuses_HEAD_is_asked_with_GET(int status)
    {
        answer = context => context.Request.Method == "HEAD" ? Refuse(context, status) : Serve(context);

        Assert.Equal(Content.Length, (await files.StatAsync(Reads, Token))!.Size);
    }

    [Fact]
    public async Task A_file_without_size_or_version_is_known_by_its_content()
    {
        answer = context => context.Response.WriteAsync("made up");

        var entry = await files.StatAsync(Reads, Token);

        Assert.Equal((7, Convert.ToHexStringLower(SHA256.HashData("made up"u8))), (entry!.Size, entry.Version));
    }

    [Fact]
    public async Task A_busy_server_is_asked_again()
    {
        answer = context => requests.Count < 3 ? Refuse(context, 429) : Serve(context);

        Assert.Equal(Content, await files.ReadBytesAsync(Reads, Token));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_download_that_breaks_off_goes_on_whether_or_not_the_server_knows_ranges(bool knowsRanges)
    {
        answer = context => Serve(context, knowsRanges: knowsRanges, breaksOff: requests.Count == 1);

        Assert.Equal(Content, await files.ReadBytesAsync(Reads, Token));
        Assert.Equal(2, requests.Count);
    }

    [Theory]
    [InlineData(300_000, 100)]
    [InlineData(10, 0)]
    public async Task A_newer_version_is_neither_joined_to_the_first_nor_cut_to_its_length(int firstLength, int received)
    {
        var hasReceived = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        answer = context => requests.Count == 1 ? BreakOffAsync(context) : Serve(context, tag: "second");
        await using var content = await files.OpenReadAsync(Reads, Token);
        await content.ReadExactlyAsync(new byte[received], Token);

        hasReceived.SetResult();

        Assert.Contains("may have changed", (await Assert.ThrowsAsync<IOException>(() => content.CopyToAsync(Stream.Null, Token))).Message);

        async Task BreakOffAsync(HttpContext context)
        {
            context.Response.Headers.ETag = "\"first\"";
            context.Response.ContentLength = firstLength;
            await context.Response.Body.WriteAsync(Content.AsMemory(0, received), context.RequestAborted);
            await context.Response.Body.FlushAsync(context.RequestAborted);
            await hasReceived.Task.WaitAsync(context.RequestAborted);
            context.Abort();
        }
    }

    [Theory]
    [InlineData(404, "No such file")]
    [InlineData(403, "answered 403 Forbidden")]
    [InlineData(302, "loop")]
    public async Task A_refusal_is_explained_without_the_password_or_the_signature(int status, string explanation)
    {
        answer = context => Refuse(context, status, location: "/again");
        var path = StorePath.Parse($"{server.Address.Replace("://", "://user:hush@")}/reads.fq?signature=hush");

        var error = await Assert.ThrowsAnyAsync<IOException>(() => files.ReadBytesAsync(path, Token));

        Assert.Contains(explanation, error.Message);
        Assert.Contains(Reads.ToString(), error.Message);
        Assert.DoesNotContain("hush", error.Message);
    }

    [Fact]
    public async Task A_private_authority_is_trusted_only_if_it_is_given()
    {
        using var certificate = Certificates.ForLoopback();
        using var secure = new TestServer(context => Serve(context), IPAddress.Loopback, certificate);
        using var trusting = Open(("SLUICE_CA_BUNDLE", certificate.ExportCertificatePem()));
        using var wary = Open(("SLUICE_STORE_PATIENCE", "0"));
        var path = StorePath.Parse($"{secure.Address}/reads.fq");

        Assert.Equal(Content, await trusting.ReadBytesAsync(path, Token));
        Assert.Contains("SLUICE_CA_BUNDLE", (await Assert.ThrowsAsync<IOException>(() => wary.ReadBytesAsync(path, Token))).Message);
    }

    [Fact]
    public async Task A_bucket_that_cannot_be_a_host_is_named_in_the_path()
    {
        using var buckets = Open(("AWS_ENDPOINT_URL", server.Address), ("AWS_ACCESS_KEY_ID", "id"), ("AWS_SECRET_ACCESS_KEY", "secret"));
        answer = context => Serve(context, tag: "0123abcd-2");

        Assert.Equal(Content, await buckets.ReadBytesAsync(StorePath.Parse("s3://Old_Bucket/a b"), Token));
        Assert.Equal(["GET /Old_Bucket/a%20b"], requests);
    }

    [Theory]
    [InlineData("s3://bucket/work")]
    [InlineData("gs://bucket/work")]
    [InlineData("az://bucket/work")]
    public async Task An_endpoint_that_is_some_other_server_is_an_error_with_the_address(string address)
    {
        answer = context => context.Response.WriteAsync("<html><p>Please sign in");
        using var buckets = Open(
            ("AWS_ENDPOINT_URL", server.Address),
            ("AWS_ACCESS_KEY_ID", "id"),
            ("AWS_SECRET_ACCESS_KEY", "secret"),
            ("STORAGE_EMULATOR_HOST", server.Address),
            ("AZURE_STORAGE_CONNECTION_STRING", $"AccountName=account;AccountKey=a2V5;BlobEndpoint={server.Address}/account"),
            ("SLUICE_STORE_PATIENCE", "0"));

        var error = await Assert.ThrowsAsync<IOException>(
            () => buckets.ListAsync(StorePath.Parse(address), 1, Token).ToListAsync(Token).AsTask());

        Assert.Contains(address, error.Message);
    }

    [Fact]
    public async Task The_mirror_with_the_longest_prefix_stands_in_and_cannot_be_changed()
    {
        using var folder = new TemporaryFolder();
        folder.Write("my reads.fq", "mirrored");
        using var mirrored =
            Open(("SLUICE_MIRRORS", $"https://data.invalid/={server.Address}/all, https://data.invalid/near={folder.Root}"));
        var near = StorePath.Parse("https://data.invalid/near/my%20reads.fq?raw=true");

        Assert.Equal("mirrored", await mirrored.ReadTextAsync(near, Token));
        Assert.Equal(Content, await mirrored.ReadBytesAsync(StorePath.Parse("https://data.invalid/nearby/reads.fq?raw=true"), Token));
        Assert.Equal(["GET /all/nearby/reads.fq?raw=true"], requests);
        await Assert.ThrowsAsync<IOException>(() => mirrored.DeleteAsync(near, Token));
        await Assert.ThrowsAsync<IOException>(() => mirrored.StatAsync(StorePath.Parse("https://data.invalid/near/%2E%2E/outside"), Token));
    }

    public void Dispose()
    {
        files.Dispose();
        server.Dispose();
    }

    private static FileSystem Open(params (string Name, string Value)[] variables) =>
        new FileSystem().AddLocalDisk().AddObjectStores(variables.ToDictionary(), useAmbientIdentity: false);

    private static Task Serve(HttpContext context, string tag = "first", bool knowsRanges = true, bool breaksOff = false)
    {
        context.Response.Headers.ETag = $"\"{tag}\"";
        return breaksOff
            ? TestServer.BreakOffAsync(context, Content)
            : Results.Bytes(Content, enableRangeProcessing: knowsRanges).ExecuteAsync(context);
    }

    private static Task Refuse(HttpContext context, int status, string? location = null)
    {
        (context.Response.StatusCode, context.Response.Headers.Location) = (status, location);
        return Task.CompletedTask;
    }
}
