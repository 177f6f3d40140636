using System.Collections.Concurrent;
using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>
/// Carries out the runs' clean-up policies in the background. Nothing records that one is done: it removes each session's
/// journal last, so after a restart it either goes on or finds nothing to do.
/// </summary>
internal sealed partial class Cleanups(
    Informer<WorkflowRun> runs, RunRecords records, RunStores stores, TimeProvider clock, ILogger<Cleanups> logger)
{
    public static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<ObjectKey, (Task Work, CancellationTokenSource Stopping)> started = [];

    /// <summary>Whether the run's policy asks for its intermediate files to go now.</summary>
    public static bool IsDue(WorkflowRun run) => run.Spec.Cleanup switch
    {
        CleanupPolicy.OnSuccess => run.Status?.Phase == RunPhase.Succeeded && (run.IsSettled() || WasSettledWhenDeleted(run)),
        CleanupPolicy.OnDelete => run.DeletionTimestamp() is not null,
        _ => false,
    };

    /// <summary>Another run that shares this one's results, or is about to, and has not given them up; null if there is none.</summary>
    public static WorkflowRun? FindSharer(WorkflowRun run, Guid session, IEnumerable<WorkflowRun> all) => all.FirstOrDefault(other =>
        other.Namespace() == run.Namespace() && other.Uid() != run.Uid() && !IsDue(other)
        && (other.Status?.SessionId == session.ToString() || other.Spec.Resume?.From == run.Name()));

    public bool HasEnded(WorkflowRun run) => started.TryGetValue(ObjectKey.Of(run), out var cleanup) && cleanup.Work.IsCompleted;

    /// <returns>How soon to ask again; null if there is nothing left to wait for.</returns>
    public TimeSpan? Advance(WorkflowRun run) =>
        IsDue(run) && !started.GetOrAdd(ObjectKey.Of(run), _ => Start(run)).Work.IsCompleted ? PollInterval : null;

    /// <summary>Comes before a new launch, which must not lose the results that it has just found.</summary>
    public async Task StopAsync(ObjectKey run)
    {
        if (started.TryRemove(run, out var cleanup))
        {
            using var stopping = cleanup.Stopping;
            await stopping.CancelAsync();
            await cleanup.Work.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // The API server raises the generation when it marks a resource as deleted, and no status answers that.
    private static bool WasSettledWhenDeleted(WorkflowRun run) =>
        run.DeletionTimestamp() is not null
        && run.Status is { } status
        && status.ObservedGeneration == run.Generation() - 1
        && (Launches.RetryOf(run) ?? status.ObservedRetry) == status.ObservedRetry
        && !run.AwaitsUpload();

    private (Task Work, CancellationTokenSource Stopping) Start(WorkflowRun run)
    {
        var stopping = new CancellationTokenSource();
        return (Task.Run(() => CleanAsync(run, stopping.Token)), stopping);
    }

    private async Task CleanAsync(WorkflowRun run, CancellationToken cancellation)
    {
        var key = ObjectKey.Of(run);
        try
        {
            if (await records.FindAsync(key, cancellation) is not { Record: var record } || record.LocationsOf(key) is not { } locations)
            {
                return;
            }

            using var files = await stores.OpenAsync(run, _ => { }, cancellation);
            var (count, isShared) = (0, false);
            foreach (var session in record.SessionsToClean(run.Uid()))
            {
                if (FindSharer(run, session, runs.Items) is { } sharer)
                {
                    LogSpared(key, session, sharer.Name());
                    isShared = true;
                }
                else
                {
                    count += await WorkCleanup.RemoveSessionAsync(files, locations.WorkDirectory, session, clock, cancellation);
                }
            }

            if (run.Spec.Cleanup == CleanupPolicy.OnDelete && !isShared)
            {
                await files.DeleteAsync(locations.Private, cancellation);
            }

            LogRemoved(key, count);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // A namespace that is being deleted may lose the Secret first, and must not be held for ever.
            LogFailure(key, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Information, "The {Count} task directories of {Run} are removed")]
    private partial void LogRemoved(ObjectKey run, int count);

    [LoggerMessage(LogLevel.Information, "The task directories of {Run} in session {Session} stay, because the run {Sharer} uses them too")]
    private partial void LogSpared(ObjectKey run, Guid session, string sharer);

    [LoggerMessage(LogLevel.Warning, "The clean-up of {Run} was given up: {Cause}")]
    private partial void LogFailure(ObjectKey run, string cause);
}
