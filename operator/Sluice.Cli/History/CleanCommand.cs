using System.CommandLine;
using Sluice.Cli.CommandLine;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Publishing;

namespace Sluice.Cli.History;

internal sealed class CleanCommand : HistoryVerb
{
    private readonly Option<bool> dryRun;
    private readonly Option<bool> force;
    private readonly Option<bool> keepsLogs;
    private readonly Option<bool> quiet;

    public CleanCommand()
    {
        dryRun = Flag("Only print what would be removed", "-n", "-dry-run");
        force = Flag("Remove the files", "-f", "-force");
        keepsLogs = Flag("Keep each task's script and logs, and the run's place in the history", "-k", "-keep-logs");
        quiet = Flag("Do not print what is removed", "-q", "-quiet");
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        if (!Given(dryRun) && !Given(force))
        {
            throw new CommandException("Use -n to see what would be removed, or -f to remove it.");
        }

        var history = new RunHistory(invocation);
        var chosen = ChosenRuns(history) ?? history.Find(RunHistory.Last);
        using var host = invocation.OpenQuietHost();
        foreach (var session in chosen.GroupBy(run => run.Session))
        {
            using var claim = Given(dryRun) ? null : history.Lock(session.Key);
            await CleanAsync([.. session], history, host.Files, Given(quiet) ? TextWriter.Null : invocation.Output);
        }

        return 0;
    }

    /// <summary>Cleans some runs of one session, sparing what its other runs have used.</summary>
    private async Task CleanAsync(List<RunRecord> runs, RunHistory history, FileSystem files, TextWriter report)
    {
        var kept = history.Runs.Where(run => run.Session == runs[0].Session).Except(runs);
        var (removed, isAnySpared) = (new HashSet<StorePath>(), false);
        foreach (var directory in TaskDirectories.Of(history, runs).Except(TaskDirectories.Of(history, kept)))
        {
            if (PublishedLinks.FindInto(directory) is { } link)
            {
                isAnySpared = true;
                await report.WriteLineAsync($"Keeping {directory}: the published file {link} is a link into it");
            }
            else if (await files.StatAsync(directory, CancellationToken.None) is not null)
            {
                removed.Add(directory);
                await RemoveAsync(files, directory);
                await report.WriteLineAsync(
                    $"{(Given(dryRun) ? "Would remove" : "Removed")} {(Given(keepsLogs) ? "temp files from " : "")}{directory}");
            }
        }

        foreach (var work in runs.Select(run => StorePath.Parse(run.WorkDirectory)).Distinct())
        {
            await AbortUploadsAsync(files, work, removed, report);
        }

        if (!Given(dryRun) && !Given(keepsLogs) && !isAnySpared)
        {
            runs.ForEach(history.Delete);
        }
    }

    private async Task AbortUploadsAsync(FileSystem files, StorePath work, HashSet<StorePath> removed, TextWriter report)
    {
        var uploads = await WorkCleanup.FindAbandonedUploadsAsync(files, work, removed, TimeProvider.System, CancellationToken.None);
        foreach (var upload in uploads)
        {
            if (!Given(dryRun))
            {
                await files.AbortAsync(upload, CancellationToken.None);
            }

            await report.WriteLineAsync($"{(Given(dryRun) ? "Would abort" : "Aborted")} the unfinished upload of {upload.Path}");
        }
    }

    private Task RemoveAsync(FileSystem files, StorePath directory) => (Given(dryRun), Given(keepsLogs)) switch
    {
        (true, _) => Task.CompletedTask,
        (_, true) => TaskDirectories.RemoveAllButLogsAsync(files, directory, CancellationToken.None),
        _ => files.DeleteAsync(directory, CancellationToken.None),
    };
}
