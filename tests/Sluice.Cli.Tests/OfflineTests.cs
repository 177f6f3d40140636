using Sluice.Cli.Projects;

namespace Sluice.Cli.Tests;

public sealed class OfflineTests : IDisposable
{
    private const string Hello = "server/lab/hello.git";
    private const string Settings = "server/lab/settings.git";

    private readonly Terminal terminal = new();

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task A_first_checkout_needs_the_server_only_for_submodules()
    {
        terminal.Folder.Write(".home/.nextflow/scm", $"providers {{ github {{ server = 'file://{terminal.Folder["server"]}' }} }}");
        await GitAsync("", "init", "--quiet", Settings);
        await GitAsync("", "init", "--quiet", Hello);
        terminal.Folder.Write($"{Hello}/main.nf", "println 'hello'\n");
        await ReleaseAsync(Settings, "shared", "manifest.version = 'shared'");
        await ReleaseAsync(Hello, "plain", "manifest.version = 'plain'");
        await GitAsync(Hello, "submodule", "--quiet", "add", terminal.Folder[Settings].Path, "settings");
        await ReleaseAsync(Hello, "nested", "includeConfig 'settings/nextflow.config'");
        await ReleaseAsync(Hello, "latest", "manifest.version = 'latest'");
        await terminal.OutputOfAsync("pull", "lab/hello");

        terminal.Variables["NXF_OFFLINE"] = "true";
        Assert.Equal("plain\n", await terminal.OutputOfAsync(VersionAt("plain")));
        Assert.Contains("The submodules of lab/hello at ", await terminal.FailureOfAsync(VersionAt("nested")));

        terminal.Variables.Remove("NXF_OFFLINE");
        Assert.Equal("shared\n", await terminal.OutputOfAsync(VersionAt("nested")));
    }

    [Fact]
    public async Task A_refusal_names_the_flag_as_well_as_the_variable() => Assert.Contains(
        "lab/hello has not been downloaded, and Sluice is offline. With a network, try again without -offline and NXF_OFFLINE.",
        await terminal.FailureOfAsync("run", "lab/hello", "-offline"));

    private static string[] VersionAt(string revision) => ["config", "-value", "manifest.version", "lab/hello", "-r", revision];

    private async Task ReleaseAsync(string repository, string tag, string config)
    {
        terminal.Folder.Write($"{repository}/nextflow.config", config);
        await GitAsync(repository, "add", ".");
        await GitAsync(repository, "commit", "--quiet", "--message", tag);
        await GitAsync(repository, "tag", tag);
    }

    private Task<string> GitAsync(string folder, params string[] arguments) => new Git(terminal.Surroundings)
        .RunAsync(terminal.Folder[folder].Path, ["-c", "user.name=test", "-c", "user.email=test@example.invalid", .. arguments]);
}
