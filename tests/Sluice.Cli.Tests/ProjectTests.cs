using System.Diagnostics;

namespace Sluice.Cli.Tests;

public sealed class ProjectTests : IDisposable
{
    private const string Origin = "server/lab/hello.git";

    private readonly Terminal terminal = new();

    public ProjectTests()
    {
        terminal.Folder.Write(".home/.nextflow/scm", $"providers {{ github {{ server = 'file://{terminal.Folder["server"]}' }} }}");
        terminal.Folder.Write($"{Origin}/main.nf", "println 'hello'\n");
        Git("init", "--quiet", "--initial-branch=main");
        Commit("1");
        Git("tag", "--annotate", "--message=first", "v1");
        Commit("2");
    }

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task A_project_is_downloaded_once_and_updated_only_on_request()
    {
        Assert.Equal("2\n", await VersionAsync("lab/hello"));
        Commit("3");
        Assert.Equal("2\n", await VersionAsync("hello"));
        Assert.Matches(@"^lab/hello - revision: [0-9a-f]{10} \[main\]\n$", await terminal.OutputOfAsync("pull", "hello"));
        Assert.Equal("3\n", await VersionAsync("hello"));
    }

    [Fact]
    public async Task A_revision_is_a_tag_a_commit_or_a_branch_made_since_the_download()
    {
        Assert.Equal("1\n", await VersionAsync("lab/hello", "-r", "v1"));
        Assert.Equal("2\n", await VersionAsync("lab/hello", "-r", Git("rev-parse", "--short", "HEAD")));
        Git("checkout", "--quiet", "-b", "dev");
        Commit("3");
        Assert.Equal("3\n", await VersionAsync("lab/hello", "-r", "dev"));
        Assert.Contains("no branch, tag or commit 'v9'", await terminal.FailureOfAsync("config", "lab/hello", "-r", "v9"));
    }

    [Fact]
    public async Task A_downloaded_project_is_listed_described_and_shown()
    {
        await terminal.OutputOfAsync("pull", $"file:{terminal.Folder[Origin]}", "-r", "v1");
        Assert.Equal("local/hello\n", await terminal.OutputOfAsync("list"));
        Assert.EndsWith(
            "main script : main.nf\nrevisions   :\n  main (default)\n> v1 [t]\n", await terminal.OutputOfAsync("info", "hello"));
        Assert.Equal("println 'hello'\n", await terminal.OutputOfAsync("view", "-q", "hello"));
    }

    [Fact]
    public async Task Changed_files_are_dropped_only_by_force()
    {
        await terminal.OutputOfAsync("pull", "lab/hello");
        terminal.Folder.Write($".home/.nextflow/assets/.repos/lab/hello/clones/{Git("rev-parse", "HEAD")}/main.nf", "edited");
        Assert.Contains("Use -f", await terminal.FailureOfAsync("drop", "hello"));
        await terminal.OutputOfAsync("drop", "-f", "hello");
        Assert.Empty(await terminal.OutputOfAsync("list"));
    }

    [Fact]
    public async Task A_clone_is_at_the_revision_asked_for()
    {
        Assert.Equal("lab/hello cloned to: mine\n", await terminal.OutputOfAsync("clone", "lab/hello", "mine", "-r", "v1"));
        Assert.Equal("1\n", await VersionAsync("mine"));
    }

    [Fact]
    public async Task Offline_nothing_is_downloaded()
    {
        terminal.Variables["NXF_OFFLINE"] = "true";
        Assert.Contains("NXF_OFFLINE", await terminal.FailureOfAsync("config", "lab/hello"));
        Assert.Empty(await terminal.OutputOfAsync("list"));
    }

    [Theory]
    [InlineData("config", "lab/absent", "git clone failed")]
    [InlineData("config", "absent.nf", "no script or folder absent.nf")]
    [InlineData("drop", "lab/../..", "is neither a file")]
    public async Task A_wrong_name_leaves_nothing_behind(string command, string name, string message)
    {
        Assert.Contains(message, await terminal.FailureOfAsync(command, name));
        Assert.Empty(await terminal.OutputOfAsync("list"));
    }

    private Task<string> VersionAsync(params string[] project) =>
        terminal.OutputOfAsync(["config", "-value", "manifest.version", .. project]);

    private void Commit(string version)
    {
        terminal.Folder.Write($"{Origin}/nextflow.config", $"manifest.version = '{version}'");
        Git("add", ".");
        Git("commit", "--quiet", "--message", version);
    }

    private string Git(params string[] arguments)
    {
        var start = new ProcessStartInfo("git", ["-c", "user.name=test", "-c", "user.email=test@example.invalid", .. arguments])
        {
            WorkingDirectory = terminal.Folder[Origin].Path,
            RedirectStandardOutput = true,
            Environment = { ["HOME"] = terminal.Variables["HOME"] },
        };
        using var git = Process.Start(start)!;
        var output = git.StandardOutput.ReadToEnd();
        git.WaitForExit();
        Assert.Equal(0, git.ExitCode);
        return output.Trim();
    }
}
