using System.Net;
using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Pods;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>Starts, steers and ends runs. It decides from the resource and its record, never from what it remembers alone.</summary>
internal sealed class RunController(
    Resources<WorkflowRun> runs,
    RunRecords records,
    Evaluations evaluations,
    Cleanups cleanups,
    TaskPods pods,
    StatusWriter statusWriter,
    OperatorSettings settings,
    TimeProvider clock) : IController<WorkflowRun>
{
    private static readonly TimeSpan LastPodsPatience = TimeSpan.FromSeconds(10);

    public async Task<TimeSpan?> ReconcileAsync(WorkflowRun resource, CancellationToken cancellation)
    {
        if (resource.IsSettled())
        {
            await statusWriter.ClaimAsync(resource, cancellation);
            return await TidyAsync(resource, cancellation);
        }

        await cleanups.StopAsync(ObjectKey.Of(resource));
        if (resource.AwaitsUpload())
        {
            await evaluations.StopAsync(ObjectKey.Of(resource));
            return await statusWriter.WriteAsync(resource, RunStatuses.AwaitingUpload(resource, clock.WholeSeconds()), cancellation);
        }

        WorkflowRunStatus status;
        try
        {
            status = await AdvanceAsync(resource, cancellation);
        }
        catch (RunFailedException fault)
        {
            var now = clock.WholeSeconds();
            status = RunStatuses.Of(resource, new RunEnding(RunPhase.Failed, Reasons.PreparationFailed, fault.Message, now), now);
        }
        catch (ApiException refusal)
        {
            // A conflict means that another process has the record. Any other refusal may be mended, so the status names it.
            await evaluations.StopAsync(ObjectKey.Of(resource));
            if (refusal.Status != HttpStatusCode.Conflict)
            {
                await statusWriter.WriteAsync(resource, RunStatuses.Refused(resource, refusal.Message, clock.WholeSeconds()), cancellation);
            }

            throw;
        }

        return await statusWriter.WriteAsync(resource, status, cancellation) ?? NextLookAt(resource, status);
    }

    public Task DeletedAsync(ObjectKey key, CancellationToken cancellation)
    {
        statusWriter.Forget(key);
        return Task.WhenAll(evaluations.StopAsync(key), cleanups.StopAsync(key));
    }

    /// <summary>An evaluation reports its changes, so a run that waits for its tasks is looked at again only for its deadline.</summary>
    private TimeSpan? NextLookAt(WorkflowRun run, WorkflowRunStatus status) => evaluations.Find(ObjectKey.Of(run)) switch
    {
        null => null,
        { HasLooseEnds: true } => StatusWriter.Interval,
        _ when run.Spec.ActiveDeadlineSeconds is { } seconds => status.StartTime?.AddSeconds(seconds) - clock.GetUtcNow().UtcDateTime,
        _ => null,
    };

    private async Task<WorkflowRunStatus> AdvanceAsync(WorkflowRun run, CancellationToken cancellation)
    {
        var key = ObjectKey.Of(run);
        if (evaluations.Find(key) is { } stale
            && (!Launches.IsCurrent(stale.Stored.Record, run) || stale.Completion is { IsCompleted: true, Result: null }))
        {
            await evaluations.StopAsync(key);
        }

        var evaluation = evaluations.Find(key);
        var stored = evaluation?.Stored ?? await OpenLaunchAsync(run, cancellation);
        var progress = evaluation?.Progress ?? new();
        if (stored.Record.Ending is null)
        {
            var ending = evaluation?.Completion is { IsCompleted: true } completion
                ? await completion
                : Launches.ImposedEnding(run, stored.Record, clock.WholeSeconds());
            if (ending is null)
            {
                await (evaluation ?? evaluations.Start(run, stored)).SteerAsync(run, cancellation);
            }
            else
            {
                await EndAsync(key, stored, evaluation, ending, cancellation);
            }
        }

        return RunStatuses.Of(run, stored.Record, progress, clock.WholeSeconds());
    }

    /// <summary>Finds the launch that the resource asks for, or begins it.</summary>
    private async Task<RunRecords.Stored> OpenLaunchAsync(WorkflowRun run, CancellationToken cancellation)
    {
        var key = ObjectKey.Of(run);
        var stored = await records.FindAsync(key, cancellation);
        await (stored is null ? Task.CompletedTask : pods.AdoptAsync(run, cancellation));
        if (stored is not null && Launches.IsCurrent(stored.Record, run))
        {
            var reviewed = records.IsOwn(stored.Record) ? stored.Record : Quarantine.Review(stored.Record, clock.WholeSeconds());
            return stored.Record.Ending is null ? await records.TakeOverAsync(key, stored, reviewed, cancellation) : stored;
        }

        var donor = run.Spec.Resume?.From is { } from ? await records.FindAsync(key with { Name = from }, cancellation) : null;
        var launch = Launches.Begin(run, stored?.Record, donor?.Record, settings.DefaultWorkDir, clock.WholeSeconds());
        return await records.TakeOverAsync(key, stored, launch, cancellation);
    }

    private async Task EndAsync(
        ObjectKey key, RunRecords.Stored stored, Evaluation? evaluation, RunEnding ending, CancellationToken cancellation)
    {
        await evaluations.StopAsync(key);
        var final = ending with { Tasks = evaluation?.Progress.Tasks is { } tasks ? tasks with { Pending = 0, Running = 0 } : null };
        await stored.UpdateAsync(
            record => (evaluation?.WithJournalHead(record) ?? record) with { Ending = final, Index = evaluation?.Recorder?.Stored },
            cancellation);
    }

    /// <summary>
    /// Removes what a finished run leaves: its pods, perhaps its intermediate files, and after its time to live the resource itself.
    /// </summary>
    private async Task<TimeSpan?> TidyAsync(WorkflowRun run, CancellationToken cancellation)
    {
        await evaluations.StopAsync(ObjectKey.Of(run));
        var untilPodsEnd = await DeletePodsAsync(run, cancellation);
        if ((cleanups.Advance(run) ?? untilPodsEnd) is { } untilCleaned)
        {
            return untilCleaned;
        }

        if (RunFinalizer.IsHeldForCleanup(run))
        {
            // The clean-up has ended since this turn began, and the finalizer comes off at the start of the next.
            return Cleanups.PollInterval;
        }

        if (run.Spec.TtlSecondsAfterFinished is not { } seconds || run.Status?.CompletionTime is not { } ended)
        {
            return null;
        }

        var remaining = ended.AddSeconds(seconds) - clock.GetUtcNow().UtcDateTime;
        if (remaining > TimeSpan.Zero)
        {
            return remaining;
        }

        await runs.DeleteAsync(run, cancellation);
        return null;
    }

    // The last pods of a success are ending by themselves, and a kubelet is slow to remove one that it still takes for running.
    private async Task<TimeSpan?> DeletePodsAsync(WorkflowRun run, CancellationToken cancellation)
    {
        var patience = run.Status is { Phase: RunPhase.Succeeded, CompletionTime: { } ended }
            ? ended + LastPodsPatience - clock.GetUtcNow().UtcDateTime
            : TimeSpan.Zero;
        var areDue = pods.Of(run).Where(pod => !IsKept(run, pod)).ToLookup(pod => patience <= TimeSpan.Zero || PodStates.HasEnded(pod));
        await pods.DeleteAsync(areDue[true], cancellation);
        return areDue.Contains(false) ? patience : null;
    }

    private static bool IsKept(WorkflowRun run, V1Pod pod) => run.Spec.KeepFailedPods == true && pod.Status?.Phase == "Failed";
}
