using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Runs;

public sealed class FailureTests(TestCluster cluster) : RunTest(cluster)
{
    [Fact]
    public async Task A_failing_task_is_told_with_its_process_tag_status_errors_and_directory_and_stops_the_others()
    {
        Checkpoints.Hold("kidney");

        var status = await FailAsync(
            Steps("liver kidney", "echo 'no index' >&2; exit 42"), "STEP", "liver", "42", "no index", $"{Space.WorkDir}/");

        Assert.Equal(new TaskCounts { Failed = 1 }, status.Tasks);
        Assert.Contains(status.Conditions!, condition => condition is { Type: RunCondition.Stalled, Status: "True" });
        await AwaitPodsAsync(0);
    }

    [Fact]
    public Task A_syntax_error_is_told_with_its_position_and_line() =>
        FailAsync(Inline("workflow {\n    def total = 1 + * 2\n}"), "main.nf:2:", "def total = 1 + * 2");

    [Fact]
    public Task A_process_without_a_container_is_told_how_to_get_one() =>
        FailAsync(Steps("a") with { Config = null }, "STEP", "no container", "process.container");

    [Fact]
    public async Task What_the_spec_names_and_the_cluster_or_the_store_lacks_is_told_with_its_field()
    {
        var spec = Steps("a");
        var absent = new LocalReference { Name = "absent" };
        await CreateStorageSecretAsync("wrong", "AWS_SECRET_ACCESS_KEY", "guess");

        await Task.WhenAll(
            FailAsAsync(
                "secret", spec with { Storage = new() { SecretRef = absent } }, "Secret 'absent'", "spec.storage.secretRef", Space.Name),
            FailAsAsync("keys", spec with { Storage = new() { SecretRef = new() { Name = "wrong" } } }, "denied", "AWS_SECRET_ACCESS_KEY"),
            FailAsAsync("bucket", spec with { WorkDir = "s3://absent/work" }, "bucket 'absent' does not exist", "spec.workDir"),
            FailAsAsync("params", spec with { ParamsFrom = [new() { ConfigMapRef = absent }] }, "ConfigMap 'absent'", "spec.paramsFrom"),
            FailAsAsync("source", From(new() { ConfigMap = new() { Name = "absent" } }), "ConfigMap 'absent'", "spec.source.configMap"),
            FailAsAsync("profile", spec with { Profiles = ["absent"] }, "absent"),
            FailAsAsync("account", spec with { ServiceAccountName = "absent" }, "refused the pod", "serviceaccount \"absent\" not found"));
    }

    [Fact]
    public Task A_pod_that_the_API_server_finds_invalid_fails_the_run_whatever_the_error_strategy() =>
        FailAsync(Steps("a", directives: "errorStrategy 'ignore'\npod imagePullPolicy: 'Sometimes'"), "refused the pod", "Sometimes");

    [Fact]
    public async Task An_image_that_cannot_be_pulled_fails_its_task_with_the_words_of_the_registry()
    {
        await using var notARegistry = await GitServer.StartAsync(Cluster);
        var image = $"{new Uri(notARegistry.Url).Authority}/absent:1";

        await FailAsync(Steps("a") with { Config = $"process.container = '{image}'" }, image, "ErrImagePull");
    }

    [Fact]
    public async Task An_image_without_bash_fails_its_task()
    {
        var stagerImage = await Cluster.Kubectl.RunAsync(
            "get", "deployment/sluice", "--namespace", TestCluster.OperatorNamespace, "--output",
            """jsonpath={..env[?(@.name=="SLUICE_STAGER_IMAGE")].value}""");

        await FailAsync(Steps("a") with { Config = $"process.container = '{stagerImage}'" }, "needs /bin/bash");
    }
}
