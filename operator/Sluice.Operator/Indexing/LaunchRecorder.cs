using System.Text.Json.Nodes;
using Sluice.Operator.Pods;
using Sluice.Reports;
using Sluice.Reports.Graphs;
using Sluice.Reports.Resources;
using Sluice.Storage;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;
using IHost = Sluice.Interpreter.Hosting.IHost;

namespace Sluice.Operator.Indexing;

/// <summary>An attempt that has not ended.</summary>
internal readonly record struct OpenTask(TaskReport Report, DateTimeOffset? Started)
{
    public string Status => TaskStatuses.Of(Report.State);
}

/// <summary>
/// Builds the index of a launch as it is evaluated. It writes to the store only when a batch is full and at the end: while the launch
/// goes on, viewers read the rest from here, and after a restart the replay tells of every task again.
/// </summary>
internal sealed class LaunchRecorder : IRunObserver
{
    private readonly Lock gate = new();
    private readonly Dictionary<long, OpenTask> open = [];
    private readonly ProcessTally tally = new();
    private readonly ResourceTally resources = new();
    private readonly Ledger<TaskRecord> tasks;
    private readonly Ledger<FileOrigin> origins;
    private readonly RunRequest request;
    private readonly FileSystem files;
    private readonly StorePath folder;
    private readonly DateTimeOffset started;
    private readonly TimeProvider clock;
    private readonly CancellationToken stopping;
    private LaunchIndex index = new();
    private Task saving = Task.CompletedTask;

    public LaunchRecorder(RunRequest request, IHost host, StorePath folder, DateTimeOffset started, CancellationToken stopping)
    {
        (this.request, this.folder, this.started, this.stopping) = (request, folder, started, stopping);
        (files, clock, Mask) = (host.Files, host.Clock, host.Mask);
        tasks = new(ReportJson.Default.TaskRecord, SaveSoon);
        origins = new(ReportJson.Default.FileOrigin, SaveSoon);
    }

    public Func<string, string> Mask { get; }

    /// <summary>Where the index is, once <see cref="FinishAsync"/> has stored it.</summary>
    public Batch? Stored { get; private set; }

    /// <summary>The index so far, and the attempts that it does not yet hold. Without details, it has no tasks and no files.</summary>
    public (LaunchIndex Index, IReadOnlyList<OpenTask> Open) Read(bool withDetails)
    {
        lock (gate)
        {
            var outline = index with { Processes = tally.Processes };
            if (!withDetails)
            {
                return (outline, []);
            }

            var advice = resources.Advise(request.Stub);
            return (outline with { Tasks = tasks.Read(), Files = origins.Read(), Resources = advice }, [.. open.Values]);
        }
    }

    public void OnConfigured(ResolvedConfig config) =>
        Change(index => index with { Summary = RunSummary.Of(request, config, started).Masked(Mask) });

    public void OnWired(WorkflowGraph graph, JsonObject parameters) => Change(index => index with
    {
        Graph = graph.Masked(Mask).Condensed(),
        Summary = index.Summary is { } summary ? (summary with { Params = parameters }).Masked(Mask) : null,
    });

    public void OnProcessCreated(string process)
    {
        lock (gate)
        {
            tally.Declare(process);
        }
    }

    public void OnTask(TaskReport task, TaskState? previous)
    {
        lock (gate)
        {
            if (open.Remove(task.Id, out var before))
            {
                tally.Add(task.Process, before.Status, -1);
            }

            if (task.State is TaskState.Pending or TaskState.Running)
            {
                var attempt = new OpenTask(task, before.Started ?? (task.State == TaskState.Running ? clock.GetUtcNow() : null));
                open[task.Id] = attempt;
                tally.Add(task.Process, attempt.Status);
                return;
            }

            // A task that was killed has no times of its own.
            var record = RecordOf(new(task, before.Started));
            record = record is { Started: not null, Finished: null } ? record with { Finished = clock.GetUtcNow() } : record;
            tally.Add(record.Process, record.Status, 1, record.ErrorAction);
            resources.Add(record);
            tasks.Add(record);
        }
    }

    public void OnFile(FileOrigin file) => origins.Add(file with { Sources = [.. file.Sources.Select(Mask)] });

    public void OnExecutorOpened(PodManifests manifests) => Change(index => index with
    {
        Pods = new()
        {
            Options = manifests.Options with { Pod = WithoutSecrets(manifests.Options.Pod) },
            StoreVariables = manifests.StoreVariables,
        },
    });

    public void OnSubmitted(TaskSubmission task) => Change(index =>
    {
        if (task is { PodOptions: [], Secrets: [], Architecture: null } || index.Pods.Processes.ContainsKey(task.Process))
        {
            return index;
        }

        var directives = new PodDirectives(WithoutSecrets(task.PodOptions), task.Secrets, task.Architecture);
        return index with { Pods = index.Pods with { Processes = index.Pods.Processes.Add(task.Process, directives) } };
    });

    public TaskRecord RecordOf(OpenTask task)
    {
        // A file of the launch directory is known outside the run, and to its lineage, by its address in the bucket.
        var inputs = task.Report.Inputs.Select(input => input with { Source = files.Locate(StorePath.Parse(input.Source)).ToString() });
        var record = TaskRecord.Of(task.Report with { Inputs = [.. inputs] }).Masked(Mask);
        return record.Started is null && task.Started is not null ? record with { Started = task.Started } : record;
    }

    /// <summary>Stores what is left, and then the index.</summary>
    /// <exception cref="IOException">The store refused.</exception>
    public async Task FinishAsync(RunOutcome outcome, CancellationToken cancellation)
    {
        Change(index => index with { Summary = index.Summary?.Ended(outcome, clock.GetUtcNow()).Masked(Mask) });
        await saving.WaitAsync(cancellation);
        tasks.Seal();
        origins.Seal();

        // The index holds the batches' digests alone, so it need not wait for them.
        var whole = Read(withDetails: true).Index.ToBatch().SaveAsync(files, folder, cancellation);
        await Task.WhenAll(whole, SaveBatchesAsync(cancellation));
        Stored = await whole;
    }

    private void Change(Func<LaunchIndex, LaunchIndex> change)
    {
        lock (gate)
        {
            index = change(index);
        }
    }

    private List<JsonObject> WithoutSecrets(IEnumerable<JsonObject> options) =>
        [.. options.Select(option => option.ToJsonString()).Where(json => Mask(json) == json)
            .Select(json => JsonNode.Parse(json)!.AsObject())];

    private void SaveSoon()
    {
        lock (gate)
        {
            saving = SaveAfterAsync(saving);
        }
    }

    // A batch that cannot be stored now stays in memory, and is tried again with the next.
    private async Task SaveAfterAsync(Task earlier)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        await SaveBatchesAsync(stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task SaveBatchesAsync(CancellationToken cancellation) => Task.WhenAll(
        tasks.SaveAsync(batch => batch.SaveAsync(files, folder, cancellation)),
        origins.SaveAsync(batch => batch.SaveAsync(files, folder, cancellation)));
}
