using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Sluice.Api;

public sealed record WorkflowRunStatus
{
    [Description("Where the run is in its life.")]
    public RunPhase? Phase { get; init; }

    [Description("Why the run waits or failed.")]
    public string? Message { get; init; }

    // kstatus takes a resource without a status for a finished one, so the API server supplies this before the operator's first write.
    [Description("The generation of the spec that this status describes; -1 until the operator has seen the run.")]
    [DefaultValue(-1)]
    public long ObservedGeneration { get; init; }

    [Description("The value of the annotation sluice.dev/retry that this status describes.")]
    public string? ObservedRetry { get; init; }

    [Description("Ready is true after success, Reconciling while the run goes on, and Stalled after a failure or a cancellation.")]
    public IReadOnlyList<RunCondition>? Conditions { get; init; }

    [Description("How many tasks are in each state.")]
    public TaskCounts? Tasks { get; init; }

    [Description("The Git commit that runs.")]
    public string? Commit { get; init; }

    [Description("The session, as in workflow.sessionId. Runs in one session share their results.")]
    public string? SessionId { get; init; }

    [Description("The work directory in use.")]
    public string? WorkDir { get; init; }

    [Description("Where the pipeline's relative paths lead, such as a publishDir of 'results'.")]
    public string? LaunchDir { get; init; }

    [Description("The file that holds the pipeline's printed output and log.")]
    public string? Log { get; init; }

    [Description("NAMESPACE/NAME of the Service through which kubectl sluice reaches the operator that serves this run.")]
    public string? Operator { get; init; }

    [Description("When the run started, or started again after an edit or a retry.")]
    public DateTime? StartTime { get; init; }

    [Description("When the run ended.")]
    public DateTime? CompletionTime { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<RunPhase>))]
public enum RunPhase
{
    Pending,
    Running,
    Suspended,
    Succeeded,
    Failed,
    Cancelled,
}

public sealed record TaskCounts
{
    [Description("Tasks that wait for their turn, a node or an image.")]
    public int Pending { get; init; }

    [Description("Tasks whose pod runs.")]
    public int Running { get; init; }

    [Description("Tasks that ran and succeeded.")]
    public int Succeeded { get; init; }

    [Description("Tasks whose earlier result was reused.")]
    public int Cached { get; init; }

    [Description("Attempts that failed, including those that were retried or ignored.")]
    public int Failed { get; init; }
}

public sealed record RunCondition
{
    public const string Ready = "Ready";
    public const string Reconciling = "Reconciling";
    public const string Stalled = "Stalled";

    [Description("Ready, Reconciling or Stalled.")]
    public required string Type { get; init; }

    [Description("True, False or Unknown.")]
    public required string Status { get; init; }

    [Description("The cause, as one word.")]
    public required string Reason { get; init; }

    [Description("The cause, for people.")]
    public required string Message { get; init; }

    [Description("When the condition's status last changed.")]
    public required DateTime LastTransitionTime { get; init; }

    [Description("The generation of the spec that this condition describes.")]
    public long ObservedGeneration { get; init; }
}
