using System.Text.Json.Nodes;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Plugin.Support;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Plugin;

public sealed class ReleaseTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    private const string Release = "sluice-team";

    [Fact]
    public async Task A_confined_release_with_a_standby_shows_a_run_whole_after_a_restart_and_one_that_has_no_index()
    {
        var images = ImageValuesOf(await StopInstalledAsync());
        await Cluster.Helm.RunAsync(
            "install", Release, "charts/sluice", "--namespace", Space.Name, "--wait", "--timeout", "3m",
            "--values", "tests/lab/values.yaml", "--set", "replicaCount=2,resources.requests.cpu=10m",
            "--set", $"crds.install=false,rbac.clusterRoles=false,watchNamespaces={{{Space.Name}}}",
            "--set-string", $"runSelector=team=rna,{images}");
        using var desk = new Desk(Cluster, Space);
        var plugin = desk.Plugin(await desk.Users.WithTokenAsync("ada", $"--role={Release}-edit"));
        desk.Folder.Write("pipeline/main.nf", Steps("quick slow", "echo $name > ${name}.txt", "publishDir 'results'").Source.Inline!
            .Replace("stdout", "path '*.txt'", StringComparison.Ordinal));
        desk.Folder.Write("analysis/large.bin", new string('x', 20 << 20));
        Checkpoints.Hold("slow");
        await plugin.RunAsync(
            "submit", "../pipeline", "-name", Demo, "--run-labels", "team=rna", "-with-docker", TestCluster.BashImage,
            "--unused", "large.bin");
        await AwaitAsync(status => status.Tasks is { Succeeded: 1, Running: 1 });

        var leader = await Space.Kubectl.RunAsync("get", "lease", Release, "--output", "jsonpath={.spec.holderIdentity}");
        await Space.Kubectl.RunAsync("delete", "pod", leader);

        await Eventually.HoldsAsync(async () => await StatusesAsync(plugin) == "COMPLETED RUNNING", () => "The run did not show whole");
        Checkpoints.Release("slow");
        await Space.AwaitSuccessAsync(Demo);

        await ForgetWhatThisVersionAddsAsync();

        Assert.Equal("COMPLETED COMPLETED", await StatusesAsync(plugin));
        var run = await plugin.TryAsync("get", Demo);
        AssertHolds(run.Output + run.Error, "2/2", "left no index");
        Assert.Equal("quick\nslow\n", await plugin.RunAsync("outputs", Demo, "--download", "-"));
    }

    private static async Task<string> StatusesAsync(Command plugin)
    {
        var result = await plugin.TryAsync("tasks", Demo, "--sort-by", "name", "-o", "json");
        return result.ExitCode == 0
            ? string.Join(' ', JsonNode.Parse(result.Output)!["tasks"]!.AsArray().Select(task => task!["status"]))
            : result.Error;
    }

    /// <summary>Leaves the run as version 0.1.0 would have: its record names no index, and its status no operator.</summary>
    private async Task ForgetWhatThisVersionAddsAsync()
    {
        await Space.Kubectl.RunAsync("label", "wfr", Demo, "team-");
        var configMap = JsonNode.Parse(await Space.Kubectl.RunAsync("get", "configmap", $"sluice-run-{Demo}", "--output", "json"))!;
        var record = JsonNode.Parse((string)configMap["data"]!["run.json"]!)!.AsObject();
        Assert.True(record.Remove("index"));
        configMap["data"]!["run.json"] = record.ToJsonString();
        await (Space.Kubectl with { Input = configMap.ToJsonString() }).RunAsync("replace", "--filename", "-");
        await Space.Kubectl.RunAsync(
            "patch", "wfr", Demo, "--subresource", "status", "--type", "merge", "--patch", "status: {operator: null}");
        await Space.Kubectl.RunAsync("label", "wfr", Demo, "team=rna");
    }
}
