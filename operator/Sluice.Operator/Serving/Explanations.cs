using Sluice.Api.Views;
using Sluice.Reports;
using Sluice.Reports.Provenance;
using Sluice.Staging.Documents;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Serving;

/// <summary>Answers that join several of a launch's records: why it failed, why its tasks ran, and what a file came from.</summary>
internal sealed class Explanations(LaunchView view, TaskTable table)
{
    private const int FailuresShown = 3;
    private const int LinesShown = 20;
    private const int RerunsShown = 200;
    private const int MostTries = 1000;

    // Explaining reads every order of the session into memory.
    private const int MostExplained = 10_000;

    public async Task<RunExplanation> WhyAsync()
    {
        // Of the failures that end a run, the earliest is the cause. Of the others, the latest are the news.
        var failed = await table.ScanAsync(
            row => row.Status == TaskStatuses.Failed, row => (row.IsFatal, Order: row.IsFatal ? -row.Id : row.Id));
        var chosen = failed.OrderByDescending(task => task.Key).Take(failed.Exists(task => task.Key.IsFatal) ? 1 : FailuresShown);
        var tasks = await table.ReadAsync(chosen.Select(task => task.Place), task => task);
        return new(RunBrief.Of(view.Run), await Task.WhenAll(tasks.Select(async task =>
            new TaskFailure(task, await TailAsync(task, LogStream.Out), await TailAsync(task, LogStream.Err)))));
    }

    public async Task<RerunList> RerunsAsync(string? search)
    {
        var (files, mask, work) = (await view.Files, await view.MaskAsync(), view.Locations.WorkDirectory);
        if ((await SessionTasks.ListAsync(files, work, view.Record!.Session, view.Cancellation)).Count > MostExplained)
        {
            throw Refusal.BadRequest(
                $"The operator explains sessions of up to {MostExplained} tasks. "
                + $"With the bucket's keys, run: sluice why -w {work} {view.Record.Session}");
        }

        var all = await RerunExplanation.ExplainAsync(files, work, view.Record.Session, view.Record.Launch, view.Cancellation);
        var reruns = all.Where(rerun => mask(rerun.Name).Contains(search ?? "", StringComparison.OrdinalIgnoreCase)).ToList();
        return new(reruns.Count, [.. reruns.Take(RerunsShown).Select(rerun => Masked(rerun, mask))]);
    }

    public async Task<TaskDetail> DetailAsync(long id)
    {
        var task = await table.FindAsync(id);
        if (task is { Hash: null } or { Attempt: 1, ErrorAction: not "retry" })
        {
            return new(task, [TaskTable.Brief(task)]);
        }

        // Tasks may share a name, but only the tries of one task share a key.
        var key = (await ReadOrderAsync(task.Hash))?.Origin?.Key;
        var hashes = (key is null ? [] : SessionTasks.TriesOf(key).Take(MostTries)).Append(task.Hash).ToHashSet();
        var tries = await table.ScanAsync(row => row.Hash is not null && hashes.Contains(row.Hash), row => row.Id);
        return new(task, await table.ReadAsync(tries.OrderBy(entry => entry.Key).Select(entry => entry.Place), TaskTable.Brief));
    }

    public async Task<FileLineage> LineageAsync(string name)
    {
        var published = new PublishedFiles(view, table.Index);
        var (output, mask) = (await published.RequireAsync(name), await view.MaskAsync());
        var tasks = (await table.ScanAsync(row => row.Hash is not null, row => row.Hash!)).DistinctBy(task => task.Key).ToDictionary();
        var origins = await published.OriginsAsync().Select(origin => origin with { Path = mask(origin.Path) })
            .ToLookupAsync(origin => origin.Path);
        var source = new LineageSource(
            async hash => tasks.TryGetValue(hash, out var place) ? await table.ReadAsync(place) : null,
            address => Task.FromResult(origins[address].LastOrDefault()),
            launch => Task.FromResult(launch is null ? table.Index.Summary : Earlier(launch)));
        return await Lineage.TraceAsync(output.Shown.Address, source)
            ?? throw Refusal.NotFound($"Nothing is known of how '{name}' was made.");
    }

    private static Rerun Masked(Rerun rerun, Func<string, string> mask)
    {
        string? Mask(string? text) => text is null ? null : mask(text);

        var changes = rerun.Changes.Select(change => new IngredientChange(mask(change.Ingredient), Mask(change.Old), Mask(change.New)));
        return new(mask(rerun.Name), rerun.Hash, mask(rerun.Reason), [.. changes]);
    }

    private RunSummary? Earlier(string launch) => view.Record?.Earlier?.FirstOrDefault(earlier => earlier.Launch == launch) is { } found
        ? new(found.Run, view.Record.Session, launch, found.StartTime) { CommitId = found.Commit }
        : null;

    private async Task<TaskOrder?> ReadOrderAsync(string hash)
    {
        try
        {
            return await (await view.Files).ReadOrderAsync(SessionTasks.DirectoryOf(view.Locations.WorkDirectory, hash), view.Cancellation);
        }
        catch (DamagedDocumentException)
        {
            return null;
        }
    }

    private async Task<string> TailAsync(TaskRecord task, LogStream stream)
    {
        var mask = await view.MaskAsync();
        return string.Concat(await TaskLogs.StoredAsync(view, task, stream).Tail(LinesShown).Select(mask).ToListAsync());
    }
}
