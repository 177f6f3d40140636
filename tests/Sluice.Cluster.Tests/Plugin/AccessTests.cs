using System.Net;
using System.Text.Json.Nodes;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Plugin.Support;
using Sluice.Cluster.Tests.Runs.Support;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Plugin;

public sealed class AccessTests(TestCluster cluster) : RunTest(cluster)
{
    private const string Greeting = """
        process GREET {
            publishDir 'results'
            output:
            path 'greeting.html'
            script:
            "echo '<a href=/x>hello</a>' > greeting.html"
        }
        workflow { GREET() }
        """;

    [Fact]
    public async Task Only_those_who_may_get_a_run_see_it_and_they_see_only_its_files()
    {
        using var desk = new Desk(Cluster, Space);
        var viewer = await desk.Users.WithPluginAsync("viewer", Users.Viewer);
        var stranger = await desk.Users.WithCertificateAsync("stranger", role: null);
        var administrator = desk.Plugin(desk.Users.Administrator).With("-n", Space.Name);
        await using var git = await GitServer.StartAsync(Cluster);
        var commit = await git.CommitAsync(("main.nf", Greeting), ("nextflow.config", InBash));
        await ApplyAsync(Inline("workflow {}"), "other");
        await administrator.RunAsync("submit", git.Url, "-r", "main", "-name", Demo);
        var status = await Space.AwaitSuccessAsync(Demo);
        Assert.Equal(commit, status.Commit);
        await Cluster.Files.WriteTextAsync(StorePath.Parse($"{status.LaunchDir}/results/unpublished.txt"), "not the run's", Cancellation);

        Assert.Equal("<a href=/x>hello</a>\n", await desk.Plugin(viewer).RunAsync("outputs", Demo, "-d", "-"));
        Assert.Matches(@"\ndemo +Succeeded +1 succeeded", await desk.Plugin(viewer).RunAsync("list"));
        var completion = desk.Kubectl(viewer) with { Program = desk.Folder["bin/kubectl_complete-sluice"].Path };
        Assert.Equal("demo\tSucceeded\n:4\n", await completion.RunAsync("logs", "d"));
        AssertHolds((await desk.Plugin(viewer).TryAsync("retry", Demo)).Error, "cannot patch");
        AssertHolds((await desk.Plugin(stranger).TryAsync("tasks", Demo)).Error, "cannot get resource \"workflowruns\"");
        AssertHolds((await administrator.TryAsync("--as", "nobody", "get", Demo)).Error, "\"nobody\" cannot get");

        await AssertTheOperatorAsksForProofAsync();
        await AssertTheDashboardIsGuardedAsync(desk.Plugin(viewer));
    }

    // Even an administrator's request carries no right past the API server.
    private async Task AssertTheOperatorAsksForProofAsync()
    {
        var key = (await Space.AwaitAsync(Demo, _ => true)).GetAnnotation(WellKnown.KeyAnnotation);

        var keyless = await AskOperatorAsync(HttpMethod.Get, Demo, null);

        Assert.Equal(HttpStatusCode.Forbidden, keyless.Status);
        Assert.Equal(keyless, await AskOperatorAsync(HttpMethod.Get, "absent", null));
        Assert.Equal(keyless, await AskOperatorAsync(HttpMethod.Get, "other", key));
        Assert.Equal(keyless, await AskOperatorAsync(HttpMethod.Put, $"{Demo}/uploads?name=x&digest=0", key));
    }

    private async Task<(HttpStatusCode Status, string Body)> AskOperatorAsync(HttpMethod method, string path, string? key)
    {
        var client = (k8s.Kubernetes)Cluster.Client;
        var proxy = $"api/v1/namespaces/{TestCluster.OperatorNamespace}/services/sluice-api:api/proxy";
        using var request = new HttpRequestMessage(method, new Uri(client.BaseUri, $"{proxy}/api/runs/{Space.Name}/{path}"));
        request.Headers.Add(RunApi.KeyHeader, key);
        request.Headers.Add(RunApi.TicketHeader, key);
        await (client.Credentials?.ProcessHttpRequestAsync(request, Cancellation) ?? Task.CompletedTask);
        using var response = await client.HttpClient.SendAsync(request, Cancellation);
        return (response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation));
    }

    private async Task AssertTheDashboardIsGuardedAsync(Command plugin)
    {
        using var ui = new StartedCommand(plugin.With("ui", "--no-browser"));
        var address = new Uri(await ui.AwaitLineAsync("http://127.0.0.1:"));
        using var browser = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        var run = RunApi.PathOf(Space.Name, Demo);

        async Task<HttpStatusCode> StatusAsync(string path, HttpMethod? method = null, string? host = null)
        {
            using var request = new HttpRequestMessage(method ?? HttpMethod.Get, path) { Headers = { Host = host } };
            using var response = await browser.SendAsync(request, Cancellation);
            return response.StatusCode;
        }

        Assert.Contains("<script", await browser.GetStringAsync("", Cancellation), StringComparison.Ordinal);
        Assert.Equal(1, (int?)JsonNode.Parse(await browser.GetStringAsync($"{run}/tasks", Cancellation))!["total"]);
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync($"/guess/{run}"));
        Assert.NotEqual(HttpStatusCode.OK, await StatusAsync(run, host: "rebound.invalid"));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, await StatusAsync(run, HttpMethod.Delete));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync(RunApi.PathOf("default", Demo)));
        Assert.Equal(HttpStatusCode.BadRequest, await StatusAsync($"{run}/tasks?limit=1000000"));
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync($"{run}/outputs/file?name=unpublished.txt"));
        Assert.Equal(HttpStatusCode.NotFound, await StatusAsync($"{run}/outputs/file?name=../results/greeting.html"));

        await Space.Kubectl.RunAsync("delete", "rolebinding", "viewer");
        await Eventually.HoldsAsync(async () => await StatusAsync(run) == HttpStatusCode.Forbidden, () => "The run stayed visible");
    }
}
