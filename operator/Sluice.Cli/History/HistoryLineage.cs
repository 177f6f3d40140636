using Sluice.Reports;
using Sluice.Reports.Provenance;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.History;

/// <summary>
/// Looks a lineage up in a folder's history. What a run found in place, as in a <c>storeDir</c>, is sought in those before it.
/// </summary>
internal sealed class HistoryLineage(RunHistory history)
{
    private readonly Dictionary<RunRecord, ILookup<string?, TaskRecord>> tasks = [];
    private readonly Dictionary<RunRecord, ILookup<string, FileOrigin>> origins = [];

    /// <param name="addresses">The ways to name one file, the best first.</param>
    /// <param name="runs">Those that may have made it, oldest first.</param>
    public async Task<FileLineage?> TraceAsync(IReadOnlyList<string> addresses, IReadOnlyList<RunRecord> runs)
    {
        var makers = from address in addresses
                     from run in runs.Reverse()
                     where Lineage.Enclosing(address).Any(place => OriginsOf(run).Contains(place) || HasTaskIn(run, place))
                     select (address, run);
        return makers.FirstOrDefault() is ({ } file, { } maker) ? await Lineage.TraceAsync(file, SourceOf(maker)) : null;
    }

    private static RunSummary SummaryOf(RunRecord run) => new(run.Name, run.Session, run.Launch, run.Started)
    {
        Repository = run.Repository,
        CommitId = run.CommitId ?? run.Checkout,
        CommandLine = run.CommandLine,
        WorkDirectory = run.WorkDirectory,
        Finished = run.Finished,
    };

    private LineageSource SourceOf(RunRecord maker)
    {
        var runs = history.Runs.Reverse().SkipWhile(run => run != maker).ToList();

        TaskRecord? TaskOf(string hash) => runs
            .SelectMany(run => TasksOf(run)[hash], (run, task) =>
                run == maker ? task : task with { CachedFrom = task.CachedFrom ?? run.Launch })
            .FirstOrDefault();

        return new(
            hash => Task.FromResult(TaskOf(hash)),
            address => Task.FromResult(runs.SelectMany(run => OriginsOf(run)[address].Reverse()).FirstOrDefault()),
            launch => Task.FromResult(runs.Where(run => run.Launch == (launch ?? maker.Launch)).Select(SummaryOf).FirstOrDefault()));
    }

    private bool HasTaskIn(RunRecord run, string directory) =>
        directory.StartsWith($"{run.WorkDirectory}/", StringComparison.Ordinal)
        && TasksOf(run).Contains(directory[run.WorkDirectory.Length..].Replace("/", "", StringComparison.Ordinal));

    private ILookup<string?, TaskRecord> TasksOf(RunRecord run) =>
        tasks.GetValueOrDefault(run) ?? (tasks[run] = history.TasksOf(run).ToLookup(task => task.Hash));

    private ILookup<string, FileOrigin> OriginsOf(RunRecord run) =>
        origins.GetValueOrDefault(run) ?? (origins[run] = history.OriginsOf(run).ToLookup(origin => origin.Path));
}
