using k8s.Models;

namespace Sluice.Api;

/// <summary>What can be told of a run from its resource alone.</summary>
public static class RunStates
{
    public static bool IsFinal(this RunPhase? phase) => phase is RunPhase.Succeeded or RunPhase.Failed or RunPhase.Cancelled;

    /// <summary>Whether the status answers the latest edit and the latest retry.</summary>
    public static bool IsObserved(this WorkflowRun run) =>
        run.Status is { } status && status.ObservedGeneration == run.Generation()
        && (run.GetAnnotation(WellKnown.RetryAnnotation) ?? status.ObservedRetry) == status.ObservedRetry;

    /// <summary>Whether the status reports an end and nothing has been asked since.</summary>
    public static bool IsSettled(this WorkflowRun run) => run.IsObserved() && run.Status!.Phase.IsFinal() && !run.AwaitsUpload();

    public static bool AwaitsUpload(this WorkflowRun run) =>
        run.GetAnnotation(WellKnown.UploadAnnotation) is not null && run.Spec.Cancel != true;
}
