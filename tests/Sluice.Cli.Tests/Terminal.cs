using System.Text;
using Sluice.Cli.CommandLine;
using Sluice.Cli.Projects;

namespace Sluice.Cli.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Error);

/// <summary>A user at a prompt, in an empty folder and with a home of their own.</summary>
internal sealed class Terminal : IDisposable
{
    public Terminal() => Variables = new()
    {
        ["PATH"] = Environment.GetEnvironmentVariable("PATH")!,
        ["HOME"] = Folder[".home"].Path,

        // No test may reach a Git server.
        ["GIT_ALLOW_PROTOCOL"] = "file",
    };

    public TemporaryFolder Folder { get; } = new();

    public Dictionary<string, string> Variables { get; }

    public Invocation Surroundings => new()
    {
        AllArguments = [],
        LaunchDirectory = Folder.Root,
        Environment = Variables,
        Output = TextWriter.Null,
        Error = TextWriter.Null,
        OpenOutput = () => Stream.Null,
        OpenInput = () => Stream.Null,
    };

    public async Task<Outcome> RunAsync(params string[] arguments)
    {
        using var output = new MemoryStream();
        using var writer = new StreamWriter(output) { AutoFlush = true };
        using var error = new StringWriter();
        var exitCode = await Dispatcher.RunAsync(Surroundings with
        {
            AllArguments = arguments,
            Output = TextWriter.Synchronized(writer),
            Error = TextWriter.Synchronized(error),
            OpenOutput = () => output,
        });
        return new Outcome(exitCode, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>The output of a command that must succeed.</summary>
    public async Task<string> OutputOfAsync(params string[] arguments)
    {
        var outcome = await RunAsync(arguments);
        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Error);
        return outcome.Output;
    }

    /// <summary>The message of a command that must fail.</summary>
    public async Task<string> FailureOfAsync(params string[] arguments)
    {
        var outcome = await RunAsync(arguments);
        Assert.Equal(1, outcome.ExitCode);
        return outcome.Error;
    }

    /// <summary>Commits some paths to a repository in the folder, which is made if need be, and returns the commit's id.</summary>
    public async Task<string> CommitAsync(params string[] paths)
    {
        var (git, folder) = (new Git(Surroundings), Folder.Root.Path);
        await git.RunAsync(folder, "init");
        await git.RunAsync(folder, ["add", .. paths]);
        await git.RunAsync(folder, "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "commit", "--message", "Change");
        return await git.RunAsync(folder, "rev-parse", "HEAD");
    }

    public void Dispose() => Folder.Dispose();
}
