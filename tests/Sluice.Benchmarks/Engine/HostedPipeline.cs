using System.Text;
using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;

namespace Sluice.Benchmarks.Engine;

/// <summary>A pipeline that is run as the operator runs one: recoverable, and with all of its files in a bucket.</summary>
internal sealed class HostedPipeline(FileSystem stores, StorePath folder, string script) : IHost
{
    private static readonly StorePath Project = StorePath.Parse("/project");

    private readonly Guid session = Guid.NewGuid();
    private bool hasHistory;

    public FileSystem Files { get; } = stores.Mount(Project, new SnapshotStore(Project, [new("main.nf", Encoding.UTF8.GetBytes(script))]));

    public StorePath LaunchDirectory => folder;

    public TimeProvider Clock => TimeProvider.System;

    public Random Random { get; } = new();

    public IReadOnlyDictionary<string, string> Environment { get; } = new Dictionary<string, string>();

    /// <summary>Throws unless the run succeeds with just these tasks. Under a name that was used before, it is a recovery.</summary>
    public async Task RunAsync(ITaskExecutor executor, TaskCounts expected, string launch = "first")
    {
        var request = new RunRequest
        {
            ProjectDirectory = Project,
            WorkDirectory = folder.Join("work"),
            RunName = "benchmark",
            Session = session,
            Resume = hasHistory,
            Launch = launch,
            IsRecoverable = true,
        };
        hasHistory = true;
        var tally = new TaskTally();
        var outcome = await PipelineRun.RunAsync(request, this, executor, [tally], CancellationToken.None);
        if (outcome.Status != RunStatus.Succeeded || tally.Total != expected)
        {
            throw new InvalidOperationException($"The run ended with {tally.Total}. {outcome.Message}");
        }
    }

    public void Write(OutputKind kind, string text)
    {
        if (kind is OutputKind.Warning or OutputKind.Error)
        {
            Console.Error.WriteLine(text);
        }
    }

    public Task<SubprocessResult> RunSubprocessAsync(Subprocess subprocess, CancellationToken cancellation) =>
        throw new IOException("A benchmark starts no programs.");
}
