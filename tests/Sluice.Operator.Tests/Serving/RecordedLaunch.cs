using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Operator.Indexing;
using Sluice.Operator.Runs;
using Sluice.Operator.Sandbox;
using Sluice.Operator.Serving;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Serving;

/// <summary>A launch in a store in memory, whose tasks a test reports.</summary>
internal sealed class RecordedLaunch : IDisposable
{
    public const string Secret = "open-sesame";

    private readonly MemoryStore store = new();
    private readonly ViewCache cache = new();

    public RecordedLaunch(bool isStub = false)
    {
        var log = new RunLog(new("lab", "demo"), NullLogger.Instance);
        log.Conceal(Secret);
        var request = new RunRequest
        {
            ProjectDirectory = SandboxHost.Project,
            RunName = "demo",
            Session = Record.Session,
            Launch = Record.Launch,
            Resume = false,
            Stub = isStub,
        };
        var host = new SandboxHost(Files, new(SandboxHost.Project, []), Locations.Prefix, log, TimeProvider.System);
        Recorder = new(request, host, Locations.Index, Noon, Cancellation);
    }

    public FileSystem Files => new FileSystem().Add("s3", () => store);

    public RunRecord Record { get; set; } = Launches.Begin(Run(), null, null, null, Noon) with { SourceDigest = "0" };

    public RunLocations Locations => Record.LocationsOf(new("lab", "demo"))!;

    public LaunchRecorder Recorder { get; }

    /// <summary>Task number <paramref name="id"/> takes so many seconds, modulo 97.</summary>
    public void Report(int id, TaskState state, string tag = "")
    {
        var process = id % 2 == 0 ? "RNA:ALIGN" : "RNA:TRIM";
        var result = state is TaskState.Pending or TaskState.Running
            ? null
            : new Staging.Documents.TaskResult { Launch = Record.Launch, Attempt = 1, Started = Noon, Finished = Noon.AddSeconds(id % 97) };
        var task = new TaskReport(id, process, $"{process} ({tag}{id})", state)
        {
            Hash = $"{id:x32}",
            Script = tag + new string('#', 500),
            Result = result,
        };
        Recorder.OnTask(task, null);
    }

    public async Task EndAsync()
    {
        await Recorder.FinishAsync(new(RunStatus.Succeeded, "", 0), Cancellation);
        Record = Record with { Ending = new(Sluice.Api.RunPhase.Succeeded, "", "", Noon), Index = Recorder.Stored };
    }

    public LaunchView View() => new(Run(), () => Task.FromResult(Files), () => Task.FromResult(Recorder.Mask), cache, Cancellation)
    {
        Record = Record,
        Recorder = Record.Ending is null ? Recorder : null,
    };

    public Task<TaskTable> TableAsync() => TaskTable.OpenAsync(View(), TimeProvider.System);

    public async Task<PublishedFiles> PublishedAsync() => new(View(), (await View().ReadAsync()).Index);

    public void Dispose() => cache.Dispose();
}
