using System.Collections.Concurrent;
using Sluice.Api;
using Sluice.Operator.Runs;
using Sluice.Reports;
using Sluice.Reports.Resources;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Indexing;

/// <summary>
/// Makes an index for a launch that left none, from the session's journal and the tasks' own documents. Those can be forged by the
/// run, so no address is taken from them: a directory comes from a hash, and an output from a listing of the run's own folders.
/// </summary>
internal sealed class Reconstruction(WorkflowRun run, RunRecord record, RunLocations locations, FileSystem files, Func<string, string> mask)
{
    private const int MostTasks = 5000;
    private const int MostListed = 100_000;
    private const int LongestScript = 16 << 10;

    public async Task<LaunchIndex> BuildAsync(CancellationToken cancellation)
    {
        var hashes = await SessionTasks.ListAsync(files, locations.WorkDirectory, record.Session, cancellation);
        var found = new ConcurrentBag<Found>();
        await Parallel.ForEachAsync(hashes.Index().TakeLast(MostTasks), FileTrees.InParallel(cancellation), async (entry, token) =>
        {
            if (await ReadAsync(entry.Index + 1, entry.Item, token) is { } task)
            {
                found.Add(task);
            }
        });
        var chosen = Choose([.. found.OrderBy(task => task.Record.Id)]);
        var (tally, resources) = (new ProcessTally(), new ResourceTally());
        var tasks = new Ledger<TaskRecord>(ReportJson.Default.TaskRecord, () => { });
        var origins = new Ledger<FileOrigin>(ReportJson.Default.FileOrigin, () => { });
        foreach (var task in chosen.Select(task => task.Record))
        {
            tally.Add(task.Process, task.Status, 1, task.ErrorAction);
            resources.Add(task);
            tasks.Add(task);
        }

        (await FindOutputsAsync(chosen, cancellation)).ForEach(origins.Add);
        return new()
        {
            Summary = Summary(),
            Processes = tally.Processes,
            Resources = resources.Advise(ranStubs: run.Spec.Stub == true),
            Tasks = tasks.Read(),
            Files = origins.Read(),
            Notice = "This launch left no index, so it is shown from its task directories: without its graph and requests, "
                + "and with the outputs that can be told by name and size."
                + (hashes.Count > MostTasks ? $" Only its last {MostTasks} tasks are read." : ""),
        };
    }

    private RunSummary Summary() => new RunSummary(run.Metadata.Name, record.Session, record.Launch, record.StartTime)
    {
        Repository = run.Spec.Source.Git?.Url,
        Revision = run.Spec.Source.Git?.Revision,
        CommitId = record.Commit,
        Profiles = run.Spec.Profiles is { } profiles ? string.Join(',', profiles) : null,
        WorkDirectory = record.WorkDir,
        OutputDirectory = run.Spec.OutputDir,
        Params = run.Spec.Params,
        Finished = record.Ending?.Time,
        Status = record.Ending?.Phase.ToString(),
    }.Masked(mask);

    private async Task<Found?> ReadAsync(long id, string hash, CancellationToken cancellation)
    {
        var directory = SessionTasks.DirectoryOf(locations.WorkDirectory, hash);
        try
        {
            if (await files.ReadOrderAsync(directory, cancellation) is not { Origin: { } origin } order
                || await files.ReadResultAsync(directory, cancellation) is not { } result)
            {
                return null;
            }

            var state = result.Launch != record.Launch ? TaskState.Cached : result.IsSuccess() ? TaskState.Succeeded : TaskState.Failed;
            var task = TaskRecord.Of(new(id, mask(origin.Process), order.Name, state)
            {
                Attempt = order.Attempt,
                Directory = directory,
                Hash = hash,
                Container = origin.Ingredients.GetValueOrDefault("container") is { Length: > 0 } image ? image : null,
                Script = RunStatuses.Shorten(mask(order.Script), LongestScript),
                Submitted = result.Started ?? record.StartTime,
                Result = result,
                Inputs = order.Inputs,
            });
            return state == TaskState.Cached && !result.IsSuccess() ? null : new(task.Masked(mask), origin.Key, result.Manifest);
        }
        catch (DamagedDocumentException)
        {
            return null;
        }
    }

    // The journal does not say which earlier results a launch reused, only the status how many. The latest of each name are the likeliest.
    private List<Found> Choose(List<Found> found)
    {
        var own = found.FindAll(task => task.Record.Status != TaskStatuses.Cached);
        var cached = found.Except(own).Reverse().ExceptBy(own.Select(task => task.Record.Name), task => task.Record.Name)
            .Take(run.Status?.Tasks?.Cached ?? 0);
        var lastTries = own.GroupBy(task => task.Key).Select(tries => tries.Last().Record.Id).ToHashSet();
        return
        [
            .. cached.Reverse(),
            .. own.Select(task =>
                lastTries.Contains(task.Record.Id) ? task : task with { Record = task.Record with { ErrorAction = "retry" } }),
        ];
    }

    private async Task<List<FileOrigin>> FindOutputsAsync(List<Found> tasks, CancellationToken cancellation)
    {
        var made = tasks.SelectMany(task => task.Manifest.Where(file => !file.IsDirectory), (task, file) => (task.Record, File: file))
            .ToLookup(output => (Path.GetFileName(output.File.Name), output.File.Size));
        List<FileOrigin> outputs = [];
        foreach (var root in OutputRoots.Of(run, locations))
        {
            await foreach (var entry in files.ListAsync(root, int.MaxValue, cancellation).Take(MostListed))
            {
                var isOwn = entry.Path.IsWithin(locations.Prefix) || !entry.Path.IsWithin(locations.WorkDirectory);
                if (isOwn && !entry.IsDirectory && made[(entry.Path.Name, entry.Size)].ToList() is [var first, ..] makers)
                {
                    string[] sources = makers.Count == 1 ? [$"{first.Record.Directory}/{mask(first.File.Name)}"] : [];
                    outputs.Add(new(entry.Path.ToString(), FileOrigin.Publishing, sources));
                }
            }
        }

        return outputs;
    }

    private sealed record Found(TaskRecord Record, string Key, IReadOnlyList<OutputFile> Manifest);
}
