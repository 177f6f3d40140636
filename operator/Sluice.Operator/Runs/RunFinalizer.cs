using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Pods;

namespace Sluice.Operator.Runs;

/// <summary>
/// Holds a deleted run until its pods have stopped, so that a run created again under its name does not meet them.
/// It gives up after a minute, and a finished run carries it only for a clean-up that is under way or is to come with its deletion.
/// </summary>
internal sealed class RunFinalizer(Evaluations evaluations, TaskPods pods, Cleanups cleanups, TimeProvider clock) : IFinalizer<WorkflowRun>
{
    public const string Entry = "sluice.dev/stop-pods";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public string Name => Entry;

    /// <summary>
    /// Whether a succeeded run still carries the finalizer for its clean-up. A restart looks again for files to remove, but does not
    /// put the finalizer back.
    /// </summary>
    public static bool IsHeldForCleanup(WorkflowRun run) =>
        run.Spec.Cleanup == CleanupPolicy.OnSuccess && Cleanups.IsDue(run) && run.HasFinalizer(Entry);

    public static bool Holds(WorkflowRun run, bool isCleanedUp) =>
        !run.IsSettled() || run.Spec.Cleanup == CleanupPolicy.OnDelete || (IsHeldForCleanup(run) && !isCleanedUp);

    public bool IsNeeded(WorkflowRun resource) => Holds(resource, cleanups.HasEnded(resource));

    public async Task<TimeSpan?> FinalizeAsync(WorkflowRun resource, CancellationToken cancellation)
    {
        await evaluations.StopAsync(ObjectKey.Of(resource));
        var remaining = resource.DeletionTimestamp() + Patience - clock.GetUtcNow().UtcDateTime;
        var owned = pods.Of(resource);
        await pods.DeleteAsync(owned, cancellation);

        // The last pods of a success have stored all that they will.
        var areDone = resource.Status?.Phase == RunPhase.Succeeded || owned.All(PodStates.HasEnded);
        return areDone || remaining <= TimeSpan.Zero ? cleanups.Advance(resource) : remaining;
    }
}
