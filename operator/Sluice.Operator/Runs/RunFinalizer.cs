using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Pods;

namespace Sluice.Operator.Runs;

/// <summary>
/// Holds a deleted run until its pods have stopped, so that a run created again under its name does not meet them.
/// It gives up after a minute, and a finished run carries it only if its files are to go with it.
/// </summary>
internal sealed class RunFinalizer(Evaluations evaluations, TaskPods pods, Cleanups cleanups, TimeProvider clock) : IFinalizer<WorkflowRun>
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    public string Name => "sluice.dev/stop-pods";

    public bool IsNeeded(WorkflowRun resource) => !resource.IsSettled() || resource.Spec.Cleanup == CleanupPolicy.OnDelete;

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
