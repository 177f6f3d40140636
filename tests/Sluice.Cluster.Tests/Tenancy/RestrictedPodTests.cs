using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Install;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Tenancy;

public sealed class RestrictedPodTests(TestCluster cluster) : RunTest(cluster)
{
    private const string Restricted = """
        {spec: {securityContext: {runAsNonRoot: true, runAsUser: 1000, seccompProfile: {type: RuntimeDefault}},
                containers: [{name: task, securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}}]}}
        """;

    [Fact]
    public async Task A_template_makes_the_whole_pod_restricted_and_it_still_runs()
    {
        var template = KubernetesJson.Serialize(KubernetesYaml.Deserialize<V1Pod>(Restricted));
        Checkpoints.Hold("a");
        await ApplyAsync(Steps("a") with { PodTemplate = JsonNode.Parse(template)!.AsObject() });
        await Checkpoints.AwaitAsync("a");

        Assert.Empty(RestrictedStandard.BreachesOf(Assert.Single(await PodsAsync()).Spec));
        Checkpoints.Release("a");
        await Space.AwaitSuccessAsync(Demo);
    }
}
