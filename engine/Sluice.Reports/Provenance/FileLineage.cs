using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Provenance;

/// <summary>All that went into one file.</summary>
/// <param name="File">Its address.</param>
/// <param name="Run">The launch that put it there, without its parameters; null if it is no longer known.</param>
/// <param name="Tasks">The task that made it, then those that made that one's inputs, and so on.</param>
/// <param name="Steps">What the engine did on the way: publishing, collecting, splitting.</param>
/// <param name="Inputs">The addresses of the files that none of these made.</param>
/// <param name="IsPartial">Whether there was more than a lineage may hold.</param>
public sealed record FileLineage(
    string File,
    RunSummary? Run,
    IReadOnlyList<LineageTask> Tasks,
    IReadOnlyList<FileOrigin> Steps,
    IReadOnlyList<string> Inputs,
    bool IsPartial);

/// <param name="Task">Without its script and environment.</param>
/// <param name="Run">The run in which it ran, which for a cached task is an earlier one; null if that is no longer known.</param>
/// <param name="CommitId">That run's commit.</param>
public sealed record LineageTask(TaskRecord Task, string? Run, string? CommitId);

/// <summary>Where the records of a launch are looked up. Each gives null for what it does not know.</summary>
/// <param name="TaskOf">By its hash.</param>
/// <param name="OriginOf">By the exact address of a file or folder.</param>
/// <param name="LaunchOf">By its name, or with null the launch that is asked about.</param>
public sealed record LineageSource(
    Func<string, Task<TaskRecord?>> TaskOf, Func<string, Task<FileOrigin?>> OriginOf, Func<string?, Task<RunSummary?>> LaunchOf);
