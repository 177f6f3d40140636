using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Install;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Tenancy;

public sealed class ConfinedReleaseTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    private const string Owner = "team-owner";

    [Fact]
    public async Task Someone_with_rights_in_two_namespaces_installs_a_release_that_reaches_a_private_store_once_that_is_allowed()
    {
        var images = ImageValuesOf(await StopInstalledAsync());
        await using var home = await Cluster.CreateNamespaceAsync();
        foreach (var space in new[] { home, Space })
        {
            await space.Kubectl.RunAsync("create", "rolebinding", Owner, "--clusterrole", "cluster-admin", "--user", Owner);
        }

        var install = Cluster.Helm.With(
            "upgrade", "--install", "team", "charts/sluice", "--kube-as-user", Owner, "--namespace", home.Name,
            "--values", "tests/lab/values.yaml", "--set-string", images,
            "--set", $"crds.install=false,rbac.clusterRoles=false,watchNamespaces={{{Space.Name}}},resources.requests.cpu=10m");

        await install.RunAsync("--set", "network.allow=null");
        await FailAsync(Steps("a"), "private range", "network.allow");
        var first = await LeaderAsync();
        await install.RunAsync();
        await Eventually.HoldsAsync(async () => await LeaderAsync() != first, () => "The first operator stayed");

        Assert.Equal(RunPhase.Succeeded, (await RetryAsync()).Phase);
        var account = $"system:serviceaccount:{home.Name}:team-sluice";
        Assert.False(await Cluster.MayAsync(account, "get secrets", home.Name));
        Assert.False(await Cluster.MayAsync(account, "create pods", "default"));

        Task<string> LeaderAsync() => home.Kubectl.RunAsync("get", "leases", "--output", "jsonpath={..holderIdentity}");
    }
}
