using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Install;

public sealed class RoleTests(TestCluster cluster)
{
    private const string Operator = $"system:serviceaccount:{TestCluster.OperatorNamespace}:sluice";

    [Theory]
    [InlineData("get secrets", true)]
    [InlineData("create pods", true)]
    [InlineData("list secrets", false)]
    [InlineData("update secrets", false)]
    [InlineData("create pods --subresource exec", false)]
    [InlineData("create workflowruns", false)]
    [InlineData("update leases/sluice", false)]
    [InlineData("create rolebindings", false)]
    public async Task The_operator_has_only_the_rights_that_it_uses(string action, bool allowed) =>
        Assert.Equal(allowed, await cluster.MayAsync(Operator, action, "default"));

    [Theory]
    [InlineData("view", false)]
    [InlineData("edit", true)]
    [InlineData("admin", true)]
    public async Task The_standard_roles_cover_runs_but_nobody_writes_their_status(string role, bool mayCreate)
    {
        await using var space = await cluster.CreateNamespaceAsync();

        await space.Kubectl.RunAsync("create", "rolebinding", role, "--clusterrole", role, "--user", "member");

        // The API server learns of a new binding through a watch.
        await Eventually.HoldsAsync(() => cluster.MayAsync("member", "list workflowruns", space.Name), () => $"{role} cannot list runs");
        Assert.Equal(mayCreate, await cluster.MayAsync("member", "create workflowruns", space.Name));
        Assert.False(await cluster.MayAsync("member", "update workflowruns --subresource status", space.Name));
    }
}
