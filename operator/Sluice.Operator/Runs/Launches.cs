using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Storage;

namespace Sluice.Operator.Runs;

/// <summary>Decides when a run starts again, and in which session.</summary>
internal static class Launches
{
    private const int LaunchesKept = 30;
    private const int SessionsKept = 100;

    /// <summary>A digest of the spec without the fields that only steer the run. Fields that are unset do not enter it.</summary>
    public static string DefinitionOf(WorkflowRunSpec spec)
    {
        var definition = spec with
        {
            Suspend = null,
            Cancel = null,
            MaxParallelTasks = null,
            ActiveDeadlineSeconds = null,
            TtlSecondsAfterFinished = null,
            KeepFailedPods = null,
            Cleanup = null,
        };
        return Names.Hash(Sorted(JsonNode.Parse(KubernetesJson.Serialize(definition)))!.ToJsonString(), 32);
    }

    public static string? RetryOf(WorkflowRun run) => run.GetAnnotation(WellKnown.RetryAnnotation);

    /// <summary>Whether the recorded launch is the one that the resource asks for. Removing the retry annotation asks for none.</summary>
    public static bool IsCurrent(RunRecord record, WorkflowRun run) =>
        record.RunUid == run.Uid()
        && record.Definition == DefinitionOf(run.Spec)
        && (RetryOf(run) ?? record.Retry) == record.Retry
        && !(record.Ending?.Phase == RunPhase.Cancelled && run.Spec.Cancel != true);

    /// <param name="run">The resource.</param>
    /// <param name="previous">The last launch under its name.</param>
    /// <param name="donor">The record of the run that <c>resume.from</c> names.</param>
    /// <param name="defaultWorkDir">The installation's.</param>
    /// <param name="now">The time.</param>
    public static RunRecord Begin(WorkflowRun run, RunRecord? previous, RunRecord? donor, string? defaultWorkDir, DateTime now)
    {
        var resumes = run.Spec.Resume?.Enabled != false;
        var from = resumes ? run.Spec.Resume?.From : null;
        var inherited = resumes ? donor ?? previous : null;
        var workDir = (run.Spec.WorkDir ?? defaultWorkDir) is { } given ? StorePath.Parse(given).Normalize().ToString() : null;
        var fault = (from, donor) switch
        {
            _ when workDir is null => "The run has no work directory. Set spec.workDir to a bucket prefix, such as s3://bucket/work.",
            (not null, null) => $"No run named '{from}' (spec.resume.from) has run in the namespace '{run.Namespace()}'.",
            (not null, _) when donor.WorkDir != workDir =>
                $"The run '{from}' (spec.resume.from) keeps its results in {donor.WorkDir}. Set spec.workDir to that.",
            _ => null,
        };
        var continued = (fault is null ? inherited : previous)?.Session;
        var session = continued ?? Guid.NewGuid();
        var own = previous is not null && previous.RunUid == run.Uid() ? previous.OwnSessions : null;
        return new()
        {
            Session = session,
            OwnSessions = continued is null ? [.. (own ?? []).TakeLast(SessionsKept - 1), session] : own,
            HasHistory = inherited is not null,
            RunUid = run.Uid(),
            Number = (previous?.Number ?? 0) + 1,
            Definition = DefinitionOf(run.Spec),
            Retry = RetryOf(run),
            WorkDir = workDir,
            StartTime = now,
            Earlier = inherited is null
                ? null
                : [.. (inherited.Earlier ?? []).TakeLast(LaunchesKept - 1), inherited.AsEarlier(from ?? run.Name())],
            IsCatchingUp = true,
            Ending = fault is null ? null : new(RunPhase.Failed, Reasons.PreparationFailed, fault, now),
        };
    }

    /// <summary>The end that the spec itself imposes on a launch, if any.</summary>
    public static RunEnding? ImposedEnding(WorkflowRun run, RunRecord record, DateTime now) => run.Spec switch
    {
        { Cancel: true } => new(RunPhase.Cancelled, Reasons.Cancelled, "The run was cancelled. Unset spec.cancel to resume it.", now),
        { ActiveDeadlineSeconds: { } seconds } when now >= record.StartTime.AddSeconds(seconds) => new(
            RunPhase.Failed, Reasons.DeadlineExceeded, $"The run passed its deadline of {seconds} s (spec.activeDeadlineSeconds).", now),
        _ => null,
    };

    private static JsonNode? Sorted(JsonNode? node) => node switch
    {
        JsonObject fields => new JsonObject(fields
            .OrderBy(field => field.Key, StringComparer.Ordinal)
            .Select(field => KeyValuePair.Create(field.Key, Sorted(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(Sorted)]),
        _ => node?.DeepClone(),
    };
}

/// <summary>The reasons of conditions and Events, beyond the names of the phases.</summary>
internal static class Reasons
{
    public const string Succeeded = nameof(Succeeded);
    public const string Cancelled = nameof(Cancelled);
    public const string PreparationFailed = nameof(PreparationFailed);
    public const string PipelineFailed = nameof(PipelineFailed);
    public const string DeadlineExceeded = nameof(DeadlineExceeded);
    public const string Quarantined = nameof(Quarantined);
    public const string InternalError = nameof(InternalError);
}
