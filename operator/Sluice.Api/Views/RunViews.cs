using System.Text.Json.Serialization;
using k8s.Models;
using Sluice.Reports;
using Sluice.Workflow.Hosting;

namespace Sluice.Api.Views;

public sealed record RunList(IReadOnlyList<RunBrief> Runs);

/// <summary>What a run's resource says of it.</summary>
public record RunBrief
{
    public required string Name { get; init; }

    public required string Namespace { get; init; }

    /// <summary>Pending also for a run whose latest edit or retry the operator has not yet seen.</summary>
    public RunPhase Phase { get; init; }

    public string? Message { get; init; }

    /// <summary>Where the pipeline comes from, in a few words.</summary>
    public required string Source { get; init; }

    public string? Commit { get; init; }

    public TaskCounts Tasks { get; init; } = new();

    public DateTime? CreationTime { get; init; }

    public DateTime? StartTime { get; init; }

    public DateTime? CompletionTime { get; init; }

    public string? WorkDir { get; init; }

    public string? LaunchDir { get; init; }

    public static RunBrief Of(WorkflowRun run)
    {
        var status = run.Status is { } given && (run.IsSettled() || !given.Phase.IsFinal()) ? given : new();
        return new()
        {
            Name = run.Name(),
            Namespace = run.Namespace(),
            Phase = status.Phase ?? RunPhase.Pending,
            Message = status.Message == WellKnown.AwaitingUpload && !run.AwaitsUpload() ? null : status.Message,
            Source = Describe(run.Spec.Source),
            Commit = status.Commit,
            Tasks = status.Tasks ?? new(),
            CreationTime = run.CreationTimestamp(),
            StartTime = status.StartTime,
            CompletionTime = status.CompletionTime,
            WorkDir = status.WorkDir,
            LaunchDir = status.LaunchDir,
        };
    }

    private static string Describe(PipelineSource source) => source switch
    {
        { Git: { } git } => git.Url.Split("://", 2)[^1] + (string.IsNullOrEmpty(git.Revision) ? "" : $"@{git.Revision}"),
        { ConfigMap: { } configMap } => $"configmap/{configMap.Name}",
        { Url: { } url } => Storage.StorePath.Parse(url).Name,
        _ => "inline",
    };
}

/// <summary>A run with what its latest launch has done.</summary>
public sealed record RunDetail : RunBrief
{
    [JsonConstructor]
    public RunDetail()
    {
    }

    [System.Diagnostics.CodeAnalysis.SetsRequiredMembers]
    public RunDetail(RunBrief brief)
        : base(brief)
    {
    }

    /// <summary>In the order in which the workflow called them.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<ProcessCounts> Processes { get; init; } = [];

    /// <summary>Has the parameters. Null until the config has been read.</summary>
    [JsonPropertyOrder(1)]
    public RunSummary? Summary { get; init; }

    [JsonPropertyOrder(1)]
    public WorkflowGraph? Graph { get; init; }

    /// <summary>What is missing from this run's views, and why.</summary>
    [JsonPropertyOrder(1)]
    public string? Notice { get; init; }
}

/// <param name="Name">The process's full name.</param>
/// <param name="Tasks">Its attempts.</param>
/// <param name="Retried">How many of the failed attempts were followed by another.</param>
/// <param name="Aborted">How many attempts the run's end cut short.</param>
public sealed record ProcessCounts(string Name, TaskCounts Tasks, int Retried = 0, int Aborted = 0);

/// <summary>Why a run is where it is.</summary>
/// <param name="Run">Its message says why it waits or failed.</param>
/// <param name="Failures">The last failed attempts, with the one that ended the run first.</param>
public sealed record RunExplanation(RunBrief Run, IReadOnlyList<TaskFailure> Failures);

/// <param name="Task">The attempt.</param>
/// <param name="Output">The end of its standard output.</param>
/// <param name="Error">The end of its standard error.</param>
public sealed record TaskFailure(TaskRecord Task, string Output, string Error);

/// <param name="Total">How many tasks of that name the launch did not take from the cache.</param>
/// <param name="Reruns">The first of them, with the reasons.</param>
public sealed record RerunList(int Total, IReadOnlyList<Rerun> Reruns);
