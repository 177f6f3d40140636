using System.Collections.Concurrent;
using System.Net;
using k8s.Models;
using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Operator.Control;
using Sluice.Operator.Tests.Cluster;

namespace Sluice.Operator.Tests.Control;

public sealed class InformerTests : IDisposable
{
    private readonly ScriptedApi api = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentQueue<string> changes = [];
    private readonly Informer<V1Pod> informer;

    public InformerTests()
    {
        informer = new(api.Of<V1Pod>(), [new(null)], api.Clock, NullLogger<Informer<V1Pod>>.Instance);
        informer.Changed += pod => changes.Enqueue(pod.Name());
        _ = informer.RunAsync(stopping.Token);
    }

    private IEnumerable<string> Names => informer.Items.Select(pod => pod.Name()).Order();

    [Fact]
    public async Task The_copy_is_whole_only_after_the_last_page()
    {
        api.Answer(List("5", "next page", Pod("a")));
        Assert.Contains("continue=next%20page", await RequestAsync(2), StringComparison.Ordinal);
        Assert.False(informer.Synced.IsCompleted);

        api.Answer(List("5", "", Pod("b")));
        await informer.Synced;

        Assert.Equal(["a", "b"], Names);
        Assert.Contains("resourceVersion=5", await RequestAsync(1), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_broken_watch_resumes_after_the_last_change_or_bookmark()
    {
        string[] lines = [Change("ADDED", Pod("b", "6")), Change("DELETED", Pod("a", "7")), Change("BOOKMARK", Pod("", "9")), "{'type':'A"];
        api.Answer(List("5", "", Pod("a"))).Answer(string.Join('\n', lines)).Drop();

        Assert.Contains("resourceVersion=9", await RequestAsync(4), StringComparison.Ordinal);
        Assert.Equal(["b"], Names);
        Assert.Equal(["a", "b", "a"], changes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_expired_watch_lists_again_and_makes_up_for_missed_deletions(bool isWithinStream)
    {
        const string Gone = "{'kind':'Status','code':410,'message':'too old'}";
        api.Answer(List("5", "", Pod("a"), Pod("b")))
            .Answer(isWithinStream ? Change("ERROR", Gone) : Gone, isWithinStream ? HttpStatusCode.OK : HttpStatusCode.Gone)
            .Answer(List("20", "", Pod("b")));

        Assert.Contains("resourceVersion=20", await RequestAsync(4), StringComparison.Ordinal);
        Assert.Equal(["b"], Names);
        Assert.Equal("a", changes.Last());
    }

    [Fact]
    public async Task One_unreadable_object_does_not_hide_the_others()
    {
        var deep = new string('[', 500) + new string(']', 500);
        api.Answer(List("5", "", $"{{'metadata':{{'namespace':'lab','name':'a'}},'spec':{deep}}}", Pod("b")));

        await informer.Synced;

        Assert.Equal(["b"], Names);
    }

    public void Dispose()
    {
        stopping.Cancel();
        stopping.Dispose();
    }

    private async Task<string> RequestAsync(int position)
    {
        for (var skipped = 1; skipped < position; skipped++)
        {
            await api.NextRequestAsync();
        }

        return await api.NextRequestAsync();
    }

    private static string Pod(string name, string version = "1") =>
        $"{{'metadata':{{'namespace':'lab','name':'{name}','resourceVersion':'{version}'}}}}";

    private static string Change(string type, string item) => $"{{'type':'{type}','object':{item}}}";

    private static string List(string version, string next, params string[] items) =>
        $"{{'metadata':{{'resourceVersion':'{version}','continue':'{next}'}},'items':[{string.Join(',', items)}]}}";
}
