using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;

namespace Sluice.Operator.Runs;

/// <summary>What a launch that has not ended looks like just now.</summary>
/// <param name="Tasks">Null until the pipeline is being evaluated.</param>
/// <param name="Obstacle">Why it, or one of its tasks, waits.</param>
internal sealed record RunProgress(TaskCounts? Tasks = null, string? Obstacle = null);

/// <summary>Turns a run's state into its status, whose size does not depend on the run's.</summary>
internal static class RunStatuses
{
    public const int LongestMessage = 4096;

    private const int LongestSummary = 256;

    public static WorkflowRunStatus Of(WorkflowRun run, RunRecord record, RunProgress progress, DateTime now)
    {
        var locations = record.LocationsOf(ObjectKey.Of(run));
        var isSameLaunch = run.Status?.StartTime == record.StartTime;
        var status = record.Ending is { } ending ? Of(run, ending, now) : Going(run, record.SourceDigest is not null, progress, now);
        return status with
        {
            // A recovering run shows what it last knew until it counts again.
            Tasks = status.Tasks ?? (isSameLaunch ? run.Status?.Tasks : null) ?? new(),
            Commit = record.Commit,
            SessionId = record.Session.ToString(),
            WorkDir = record.WorkDir,
            LaunchDir = locations?.Prefix.ToString(),
            Log = record.SourceDigest is null ? null : locations?.Log.ToString(),
            StartTime = record.StartTime,
        };
    }

    public static WorkflowRunStatus Of(WorkflowRun run, RunEnding ending, DateTime now)
    {
        var hasSucceeded = ending.Phase == RunPhase.Succeeded;
        var summary = hasSucceeded ? "The pipeline succeeded." : Summary(ending.Message);
        var ready = Condition(run, RunCondition.Ready, hasSucceeded ? "True" : "False", ending.Reason, summary, now);
        return Observing(run, ending.Phase, ending.Message) with
        {
            Conditions = hasSucceeded ? [ready] : [ready, Condition(run, RunCondition.Stalled, "True", ending.Reason, summary, now)],
            Tasks = ending.Tasks,
            CompletionTime = ending.Time,
        };
    }

    /// <summary>The status of a run that waits because the API server refuses the operator something.</summary>
    public static WorkflowRunStatus Refused(WorkflowRun run, string refusal, DateTime now) =>
        Going(run, hasSource: false, new(run.Status?.Tasks, $"The operator cannot go on: {refusal}"), now);

    public static WorkflowRunStatus AwaitingUpload(WorkflowRun run, DateTime now) =>
        Going(run, hasSource: false, new(new(), WellKnown.AwaitingUpload), now);

    /// <summary>Keeps both ends of a long text: the start says what failed, and the end says where to look.</summary>
    public static string Shorten(string text, int length)
    {
        const string Gap = "\n[…]\n";
        if (text.Length <= length)
        {
            return text;
        }

        var half = (length - Gap.Length) / 2;
        var (start, end) = (text[..half], text[^half..]);
        return (char.IsHighSurrogate(start[^1]) ? start[..^1] : start) + Gap + (char.IsLowSurrogate(end[0]) ? end[1..] : end);
    }

    private static WorkflowRunStatus Going(WorkflowRun run, bool hasSource, RunProgress progress, DateTime now)
    {
        var (phase, summary) = (run.Spec.Suspend, hasSource) switch
        {
            (true, _) => (RunPhase.Suspended, "Running tasks finish, and no new ones start."),
            (_, false) => (RunPhase.Pending, "Fetching the pipeline."),
            _ => (RunPhase.Running, "The pipeline is running."),
        };
        summary = progress.Obstacle is null ? summary : Summary(progress.Obstacle);
        return Observing(run, phase, progress.Obstacle) with
        {
            Conditions =
            [
                Condition(run, RunCondition.Ready, "Unknown", phase.ToString(), summary, now),
                Condition(run, RunCondition.Reconciling, "True", phase.ToString(), summary, now),
            ],
            Tasks = progress.Tasks,
        };
    }

    private static WorkflowRunStatus Observing(WorkflowRun run, RunPhase phase, string? message) => new()
    {
        Phase = phase,
        Message = string.IsNullOrEmpty(message) ? null : Shorten(message, LongestMessage),
        ObservedGeneration = run.Generation() ?? 0,
        ObservedRetry = Launches.RetryOf(run),
    };

    private static RunCondition Condition(WorkflowRun run, string type, string status, string reason, string message, DateTime now) => new()
    {
        Type = type,
        Status = status,
        Reason = reason,
        Message = message,
        ObservedGeneration = run.Generation() ?? 0,
        LastTransitionTime = Since(run, type, status) ?? now,
    };

    private static DateTime? Since(WorkflowRun run, string type, string status) =>
        run.Status?.Conditions?.FirstOrDefault(old => old.Type == type && old.Status == status)?.LastTransitionTime;

    private static string Summary(string message) => Shorten(message.TrimStart().Split('\n')[0], LongestSummary).Replace('\n', ' ');
}
