using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Indexing;
using Sluice.Operator.Runs;
using Sluice.Operator.Sandbox;
using Sluice.Operator.Serving;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Tests;
using Sluice.Workflow.Hosting;

namespace Sluice.Benchmarks.Serving;

/// <summary>What the operator spends on recording a large launch and on pages of its tasks, with a bucket in memory.</summary>
internal sealed class TaskPages : IBenchmark
{
    private static readonly WorkflowRun Run = new()
    {
        Metadata = new() { Name = "large", NamespaceProperty = "lab", Uid = "1" },
        Spec = new() { Source = new() { Inline = "" }, WorkDir = "s3://bucket/work" },
    };

    public IReadOnlyList<string> Parameters => ["TASKS"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        var store = new MemoryStore();
        using var files = new FileSystem().Add("s3", () => store);
        var clock = Stopwatch.StartNew();
        var record = await RecordAsync(files, int.Parse(arguments[0], CultureInfo.InvariantCulture));
        var (recording, writes, before) = (clock.Elapsed, store.Requests, GC.GetTotalMemory(forceFullCollection: true));

        using var cache = new ViewCache();
        var view = new LaunchView(Run, () => Task.FromResult(files), () => Task.FromResult((string text) => text), cache, default)
        {
            Record = record,
        };
        async Task<double> TimeAsync(TaskQuery query)
        {
            clock.Restart();
            await (await TaskTable.OpenAsync(view, TimeProvider.System)).PageAsync(query);
            return clock.Elapsed.TotalMilliseconds;
        }

        var first = await TimeAsync(new());
        List<double> later = [];
        foreach (var sort in Enum.GetValues<TaskSort>())
        {
            later.Add(await TimeAsync(new() { Sort = sort, Descending = true, Offset = 5000 }));
            later.Add(await TimeAsync(new() { Sort = sort, Search = "sample12", Status = "COMPLETED" }));
        }

        var held = GC.GetTotalMemory(forceFullCollection: true) - before;
        return
        [
            ("recording_seconds", recording.TotalSeconds),
            ("writes", writes),
            ("first_ms", first),
            ("median_ms", later.Order().ElementAt(later.Count / 2)),
            ("slowest_ms", later.Max()),
            ("cached_mib", held >> 20),
        ];
    }

    private static async Task<RunRecord> RecordAsync(FileSystem files, int tasks)
    {
        var now = DateTime.UtcNow;
        var record = Launches.Begin(Run, null, null, null, now) with { SourceDigest = "0" };
        var locations = record.LocationsOf(new("lab", "large"))!;
        var log = new RunLog(new("lab", "large"), NullLogger.Instance);
        var host = new SandboxHost(files, new(SandboxHost.Project, []), locations.Prefix, log, TimeProvider.System);
        var request = new RunRequest
        {
            ProjectDirectory = SandboxHost.Project,
            RunName = "large",
            Session = record.Session,
            Launch = record.Launch,
            Resume = false,
        };
        var recorder = new LaunchRecorder(request, host, locations.Index, now, default);
        var random = new Random(1);
        for (var id = 1; id <= tasks; id++)
        {
            recorder.OnTask(TaskOf(id, random, locations.WorkDirectory, now), TaskState.Running);
        }

        await recorder.FinishAsync(new(RunStatus.Succeeded, "", 0), default);
        return record with { Ending = new(RunPhase.Succeeded, "", "", now), Index = recorder.Stored };
    }

    private static TaskReport TaskOf(int id, Random random, StorePath work, DateTime start)
    {
        var (process, hash, seconds) = ($"RNASEQ:STEP_{id % 40}", random.GetHexString(32, lowercase: true), random.NextDouble() * 3600);
        return new(id, process, $"{process} (sample{id / 40})", TaskState.Succeeded)
        {
            Hash = hash,
            Directory = SessionTasks.DirectoryOf(work, hash),
            Container = "tools/star:2.7.11b",
            Script = string.Concat(Enumerable.Repeat($"STAR --readFilesIn sample{id / 40}.fq.gz --runThreadN 8\n", 8)),
            Inputs = [new("reads.fq.gz", $"{SessionTasks.DirectoryOf(work, random.GetHexString(32, lowercase: true))}/reads.fq.gz")],
            Result = new TaskResult
            {
                Launch = "1",
                Attempt = 1,
                ExitStatus = 0,
                Started = start.AddSeconds(id),
                Finished = start.AddSeconds(id + seconds),
                Usage = new() { Seconds = seconds, CpuSeconds = random.NextDouble() * seconds, PeakRssBytes = random.Next() },
            },
        };
    }
}
