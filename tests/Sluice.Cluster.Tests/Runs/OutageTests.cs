using System.Net;
using System.Text.Json.Nodes;
using k8s.Models;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Runs;

public sealed class OutageTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    private const string Endpoint = "AWS_ENDPOINT_URL";

    private readonly string kubeconfig = Path.GetTempFileName();

    [Fact]
    public async Task Lost_pods_and_outages_of_the_API_server_and_the_store_change_no_output()
    {
        var (samples, groups, outageSeconds) = IsEndurance ? (90, 9, 60) : (9, 2, 3);
        var outage = TimeSpan.FromSeconds(outageSeconds);
        var variables = await ReplaceInstalledAsync("only");
        using var api = await RelayApiServerAsync();
        using var store = await RelayStoreAsync();
        variables["KUBECONFIG"] = kubeconfig;
        using var first = new OperatorProcess(variables);
        Checkpoints.Hold("sample1", "sample2");
        var storage = new StorageAccess { SecretRef = new() { Name = "relayed" } };
        await ApplyAsync(ScatterAndGather(samples, groups) with { Storage = storage, MaxParallelTasks = (samples / 9) + 3 });

        await Checkpoints.AwaitAsync("sample1", "sample2");
        await Space.Kubectl.RunAsync("delete", "pod", (await PodOfAsync("SCATTER (1)")).Name(), "--wait=false");
        await EvictAsync(await PodOfAsync("SCATTER (2)"));
        await Checkpoints.AwaitAsync("sample1", "sample1", "sample2", "sample2");

        var storeOutage = store.CutAsync(outage);
        Checkpoints.Release("sample1");
        if (IsEndurance)
        {
            await AwaitAsync(status => status.Message?.StartsWith("Waiting for s3://", StringComparison.Ordinal) == true);
        }

        await storeOutage;
        await AwaitMarksAsync(samples / 2);

        var apiOutage = api.CutAsync(outage);
        Checkpoints.Release("sample2");
        await apiOutage;

        // An operator that loses its Lease exits, and in a pod the kubelet would start it again.
        using var second = first.HasExited ? new OperatorProcess(variables) : null;
        await AssertTotalAsync(samples);
        Assert.Equal(
            ["sample1", "sample2"], Checkpoints.Marks.CountBy(mark => mark).Where(mark => mark.Value > 1).Select(mark => mark.Key));
    }

    public override async ValueTask DisposeAsync()
    {
        File.Delete(kubeconfig);
        await base.DisposeAsync();
    }

    private async Task<V1Pod> PodOfAsync(string task) =>
        (await PodsAsync()).Single(pod => pod.GetAnnotation(WellKnown.TaskAnnotation) == task);

    private async Task<Relay> RelayApiServerAsync()
    {
        var config = JsonNode.Parse(await Cluster.Kubectl.RunAsync("config", "view", "--minify", "--flatten", "--output", "json"))!;
        var entry = config["clusters"]![0]!;
        var relay = new Relay(IPAddress.Loopback, new Uri(entry["cluster"]!["server"]!.ToString()));

        // The server's certificate does not name the relay.
        entry["cluster"] = new JsonObject { ["server"] = $"https://127.0.0.1:{relay.Port}", ["insecure-skip-tls-verify"] = true };
        await File.WriteAllTextAsync(kubeconfig, config.ToJsonString(), Cancellation);
        return relay;
    }

    private async Task<Relay> RelayStoreAsync()
    {
        var relay = new Relay(Cluster.ListenAddress, new Uri(Cluster.Storage[Endpoint]));
        await CreateStorageSecretAsync("relayed", Endpoint, $"http://{Cluster.HostAddress}:{relay.Port}");
        return relay;
    }
}
