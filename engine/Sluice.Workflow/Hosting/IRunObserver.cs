using System.Text.Json.Nodes;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Config;

namespace Sluice.Workflow.Hosting;

/// <summary>Follows a run. Its methods are called on the run's own thread, one at a time, and must not block.</summary>
public interface IRunObserver
{
    /// <exception cref="RunFailedException">The observer cannot work with this config.</exception>
    void OnConfigured(ResolvedConfig config)
    {
    }

    void OnProcessCreated(string process)
    {
    }

    /// <summary>The workflow is wired up, and nothing has flowed yet. The parameters have their defaults.</summary>
    void OnWired(WorkflowGraph graph, JsonObject parameters)
    {
    }

    /// <summary>A file is being published, or an operator has made one. A recovered run tells of each again.</summary>
    void OnFile(FileOrigin file)
    {
    }

    /// <summary>A task has changed state. Each attempt starts as pending, and a retry is a new attempt with a new id.</summary>
    void OnTask(TaskReport task, TaskState? previous)
    {
    }

    /// <summary>The run has taken all that is stored and has had nothing to do for a moment: it waits for its tasks.</summary>
    void OnIdle()
    {
    }

    /// <summary>The launch's journal now has this many stored segments.</summary>
    void OnJournalStored(int segments)
    {
    }
}

public enum TaskState
{
    Pending,
    Running,
    Succeeded,

    /// <summary>An earlier launch, or the process's <c>storeDir</c>, had the result.</summary>
    Cached,
    Failed,

    /// <summary>The run ended first.</summary>
    Aborted,
}

/// <summary>What is known of one attempt at a task.</summary>
public sealed record TaskReport(long Id, string Process, string Name, TaskState State)
{
    public string? Tag { get; init; }

    public int Attempt { get; init; } = 1;

    public StorePath? Directory { get; init; }

    /// <inheritdoc cref="TaskSubmission.Hash"/>
    public string? Hash { get; init; }

    public string? Container { get; init; }

    public TaskResources Resources { get; init; } = new();

    public string? Script { get; init; }

    public IReadOnlyList<TaskInput> Inputs { get; init; } = [];

    public IReadOnlyList<TaskVariable> Environment { get; init; } = [];

    /// <inheritdoc cref="TaskSubmission.Scratch"/>
    public string? Scratch { get; init; }

    public DateTimeOffset Submitted { get; init; }

    public TaskResult? Result { get; init; }

    /// <summary>
    /// For a failed attempt, the error strategy that was applied: <c>terminate</c>, <c>finish</c>, <c>ignore</c> or
    /// <c>retry</c>.
    /// </summary>
    public string? ErrorAction { get; init; }

    /// <summary>Whether this ending was reported before the run had to recover. It still counts, but is no news.</summary>
    public bool IsRepeat { get; init; }

    /// <summary>The start of the hash as logs show it, such as <c>6e/28919b</c>.</summary>
    public string ShortHash => Hash is null ? "-" : Shorten(Hash);

    /// <inheritdoc cref="ShortHash"/>
    public static string Shorten(string hash) => $"{hash[..2]}/{hash[2..8]}";
}
