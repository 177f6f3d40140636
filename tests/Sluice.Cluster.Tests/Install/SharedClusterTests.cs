using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Install;

public sealed class SharedClusterTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    private static readonly string[] Shards = ["left", "right"];

    private Command Helm => Cluster.Helm.With("--namespace", Space.Name);

    [Fact]
    public async Task Two_releases_serve_the_runs_that_they_select_and_hand_one_over_without_repeating_a_task()
    {
        var images = ImageValuesOf(await StopInstalledAsync());
        try
        {
            await Task.WhenAll(Shards.Select(shard => InstallAsync(shard, images)));
            Checkpoints.Hold("moved", "stayed");
            await ApplyAsync("moving", "left", Steps("moved"));
            await ApplyAsync("staying", "right", Steps("stayed"));
            await ApplyAsync("unserved", "neither", Steps("never"));
            await Checkpoints.AwaitAsync("moved", "stayed");
            Assert.Equal([ReleaseOf("left"), ReleaseOf("right")], await FollowersAsync());
            Assert.All(await Task.WhenAll(Shards.Select(HolderAsync)), (holder, index) => Assert.Contains(Shards[index], holder));

            await Space.Kubectl.RunAsync("label", "--overwrite", "wfr/moving", "shard=right");
            await Eventually.HoldsAsync(
                async () => (await FollowersAsync()).All(release => release == ReleaseOf("right")), () => "The pod was not adopted");
            Checkpoints.Release("moved", "stayed");

            Assert.Contains("done moved", await LogAsync(await Space.AwaitSuccessAsync("moving")));
            Assert.Contains("done stayed", await LogAsync(await Space.AwaitSuccessAsync("staying")));
            Assert.Equal(["moved", "stayed"], Checkpoints.Marks);
            Assert.Empty(await Space.Kubectl.RunAsync("get", "wfr/unserved", "--output", "jsonpath={.status.phase}"));
        }
        finally
        {
            await Helm.TryAsync(["uninstall", .. Shards.Select(NameOf)]);
        }
    }

    private string NameOf(string shard) => $"sluice-{shard}-{Space.Name}";

    private string ReleaseOf(string shard) => $"{Space.Name}.{NameOf(shard)}";

    private Task<string> InstallAsync(string shard, string images) => Helm.RunAsync(
        "install", NameOf(shard), "charts/sluice", "--wait", "--timeout", "3m", "--values", "tests/lab/values.yaml",
        "--set", $"crds.install=false,rbac.aggregate=false,watchNamespaces={{{Space.Name}}},resources.requests.cpu=10m",
        "--set-string", $"runSelector=shard={shard},{images}");

    private Task ApplyAsync(string name, string shard, WorkflowRunSpec spec)
    {
        var metadata = new V1ObjectMeta { Name = name, Labels = new Dictionary<string, string> { ["shard"] = shard } };
        return Space.ApplyAsync(KubernetesJson.Serialize(new WorkflowRun { Metadata = metadata, Spec = spec }));
    }

    private Task<string> HolderAsync(string shard) =>
        Space.Kubectl.RunAsync("get", "lease", NameOf(shard), "--output", "jsonpath={.spec.holderIdentity}");

    private async Task<IEnumerable<string>> FollowersAsync() => (await PodsAsync())
        .Where(pod => pod.GetLabel(WellKnown.RunLabel) is not null)
        .Select(pod => pod.GetLabel(WellKnown.ReleaseLabel));
}
