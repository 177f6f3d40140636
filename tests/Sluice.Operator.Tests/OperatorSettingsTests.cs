namespace Sluice.Operator.Tests;

public sealed class OperatorSettingsTests
{
    [Fact]
    public void Empty_variables_mean_the_defaults()
    {
        var settings = OperatorSettings.Read(name => name == "SLUICE_STAGER_IMAGE" ? "stager:1" : "");

        Assert.Equal(
            (1000, false, null, null), (settings.MaxParallelTasks, settings.AllowPrivilegedPods, settings.Lease, settings.DefaultWorkDir));
        Assert.Null(Assert.Single(settings.Watching()).Namespace);
    }

    [Fact]
    public void Each_listed_namespace_is_watched_once() =>
        Assert.Equal(["a", "b"], Read("SLUICE_WATCH_NAMESPACES", "a, b,a").Watching().Select(selection => selection.Namespace));

    [Fact]
    public void The_cloud_identity_serves_only_listed_namespaces_and_each_below_its_own_prefixes()
    {
        var unlisted = Read("SLUICE_IDENTITY_PREFIXES", "s3://runs/{namespace},gs://references");
        var listed = unlisted with { IdentityNamespaces = ["liver"] };

        Assert.Null(unlisted.IdentityPrefixesOf("liver"));
        Assert.Null(listed.IdentityPrefixesOf("live"));
        Assert.Equal(["s3://runs/liver", "gs://references"], listed.IdentityPrefixesOf("liver"));
    }

    [Theory]
    [InlineData("SLUICE_STAGER_IMAGE", " ")]
    [InlineData("SLUICE_MAX_PARALLEL_TASKS", "0")]
    [InlineData("SLUICE_IMAGE_PULL_GRACE_SECONDS", "5m")]
    [InlineData("SLUICE_POD_TEMPLATE", "[1]")]
    [InlineData("SLUICE_POD_TEMPLATE", "spec: {}")]
    [InlineData("SLUICE_ALLOW_PRIVILEGED_PODS", "yes")]
    [InlineData("SLUICE_LOG_LEVEL", "loud")]
    [InlineData("SLUICE_NETWORK_ALLOW", "10.0.0.0/8,http://store")]
    [InlineData("SLUICE_IDENTITY_PREFIXES", "az://container/team")]
    public void A_bad_value_is_refused_by_name(string name, string value) =>
        Assert.StartsWith($"{name} must", Assert.Throws<FormatException>(() => Read(name, value)).Message, StringComparison.Ordinal);

    private static OperatorSettings Read(string name, string value) =>
        OperatorSettings.Read(asked => asked == name ? value : asked == "SLUICE_STAGER_IMAGE" ? "stager:1" : null);
}
