using System.Text.Json.Nodes;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Runs;

public sealed class ReportTests(TestCluster cluster) : RunTest(cluster)
{
    [Fact]
    public async Task Pods_of_any_user_are_measured_and_every_report_reaches_the_bucket()
    {
        var info = Space.OutputDir.Join("pipeline_info");
        var config = $$"""
            {{InBash}}
            process.pod = [runAsUser: 1234]
            trace { file = '{{info}}/trace.txt'; {{KnownLoads.TraceOptions}} }
            report { enabled = true; file = '{{info}}/report.html' }
            timeline { enabled = true; file = '{{info}}/timeline.html' }
            """;
        var data = new JsonObject { ["dag"] = new JsonObject { ["enabled"] = true, ["file"] = $"{info}/dag.mmd" } };

        await SucceedAsync(Inline(KnownLoads.Pipeline) with { Config = config, ConfigData = data });

        var task = KnownLoads.AssertMeasured(await Cluster.Files.LinesAsync(info.Join("trace.txt")))["IO"];
        Assert.StartsWith($"{Demo}-", task["native_id"]);
        Assert.Contains($"node/{task["hostname"]}\n", await Cluster.Kubectl.RunAsync("get", "nodes", "--output", "name"));
        AssertHolds(await Cluster.Files.ReadTextAsync(info.Join("report.html"), Cancellation), "withName: \\u0027MEMORY", "\"stageOut\"");
        AssertHolds(await Cluster.Files.ReadTextAsync(info.Join("timeline.html"), Cancellation), "\"name\":\"CPU\"");
        Assert.Contains("    v2([\"IO\"])", await Cluster.Files.LinesAsync(info.Join("dag.mmd")));
    }
}
