using k8s;
using k8s.Models;
using Sluice.Cluster.Tests.Fixture;

namespace Sluice.Cluster.Tests.Install;

public sealed class ChartTests(TestCluster cluster)
{
    private const string Definition = "workflowruns.sluice.dev";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("replicas=2", "replicas")]
    [InlineData("defaults.workdir=s3://bucket/work", "workdir")]
    [InlineData("defaults.workDir=/scratch", "workDir")]
    [InlineData("tasks.maxParallel=0", "maxParallel")]
    [InlineData("rbac.clusterRoles=false", "watchNamespaces")]
    [InlineData("network.allow={http://store}", "allow")]
    [InlineData("workloadIdentity.prefixes={az://container}", "prefixes")]
    [InlineData("image.registry=https://registry.example", "registry")]
    public async Task An_unknown_or_wrong_value_is_refused_by_name(string setting, string name)
    {
        var result = await cluster.Helm.TryAsync("template", "charts/sluice", "--set", setting);

        Assert.NotEqual(0, result.ExitCode);
        Assert.Contains(name, result.Error);
    }

    [Fact]
    public async Task The_operator_meets_the_restricted_Pod_Security_standard_with_a_read_only_root()
    {
        var pod = (await ReadOperatorAsync()).Spec.Template.Spec;

        Assert.Empty(RestrictedStandard.BreachesOf(pod));
        Assert.True(Assert.Single(pod.Containers).SecurityContext.ReadOnlyRootFilesystem);
    }

    [Fact]
    public async Task The_metrics_Service_leads_to_the_operator()
    {
        var service = await cluster.Client.CoreV1.ReadNamespacedServiceAsync(
            "sluice-metrics", TestCluster.OperatorNamespace, cancellationToken: Cancellation);
        await using var space = await cluster.CreateNamespaceAsync();
        var scrape = $"for try in 1 2 3 4 5; do wget -qO- http://{service.Spec.ClusterIP}:8080/metrics && exit; sleep 2; done; exit 1";

        await space.Kubectl.RunAsync("run", "scraper", "--image", TestCluster.BashImage, "--restart", "Never", "--", "sh", "-c", scrape);
        await space.Kubectl.RunAsync("wait", "pod/scraper", "--for", "jsonpath={.status.phase}=Succeeded", "--timeout", "3m");

        Assert.Contains("# TYPE sluice_", await space.Kubectl.RunAsync("logs", "scraper"));
    }

    [Fact]
    public async Task The_definition_is_part_of_the_release_and_marked_to_outlive_it()
    {
        var definition =
            await cluster.Client.ApiextensionsV1.ReadCustomResourceDefinitionAsync(Definition, cancellationToken: Cancellation);

        Assert.Equal("sluice", definition.GetAnnotation("meta.helm.sh/release-name"));
        Assert.Equal("keep", definition.GetAnnotation("helm.sh/resource-policy"));
    }

    [Fact]
    public async Task A_kustomize_overlay_can_move_the_base_and_replace_both_images()
    {
        var manifests = await cluster.Kubectl.RunAsync("kustomize", "tests/Sluice.Cluster.Tests/Install/overlay");

        var documents = manifests.Split("\n---\n");
        T Only<T>(string kind) => KubernetesYaml.Deserialize<T>(documents.Single(document => document.Contains($"\nkind: {kind}\n")));
        var container = Only<V1Deployment>("Deployment").Spec.Template.Spec.Containers[0];
        Assert.Equal("registry.example/sluice-operator:7", container.Image);
        Assert.Equal("registry.example/sluice-stager:7", container.Env.Single(variable => variable.Name == "SLUICE_STAGER_IMAGE").Value);
        Assert.Equal("pipelines", Only<V1ClusterRoleBinding>("ClusterRoleBinding").Subjects[0].NamespaceProperty);
    }

    private Task<V1Deployment> ReadOperatorAsync() =>
        cluster.Client.AppsV1.ReadNamespacedDeploymentAsync("sluice", TestCluster.OperatorNamespace, cancellationToken: Cancellation);
}
