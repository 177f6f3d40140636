using Sluice.Reports;

namespace Sluice.Api.Views;

/// <param name="Total">How many attempts match, on all pages.</param>
/// <param name="Tasks">Without their scripts, environments and inputs.</param>
public sealed record TaskPage(int Total, IReadOnlyList<TaskRecord> Tasks);

/// <param name="Task">The whole record of one attempt.</param>
/// <param name="Attempts">Every attempt of the launch at that task, this one included, oldest first.</param>
public sealed record TaskDetail(TaskRecord Task, IReadOnlyList<TaskRecord> Attempts);

public enum TaskSort
{
    Id,
    Name,
    Process,
    Status,
    Attempt,
    Exit,
    Start,
    Duration,
    Cpu,
    Memory,
}

public enum LogStream
{
    All,
    Out,
    Err,
}

/// <summary>Which attempts to show, and in which order.</summary>
public sealed record TaskQuery
{
    public const int LongestPage = 1000;

    /// <summary>A process's full name, or the last parts of it.</summary>
    public string? Process { get; init; }

    /// <summary>Some of <see cref="TaskStatuses"/>, separated by commas.</summary>
    public string? Status { get; init; }

    /// <summary>Text in the task's name, in any case, or the start of its hash.</summary>
    public string? Search { get; init; }

    public TaskSort Sort { get; init; }

    public bool Descending { get; init; }

    public int Offset { get; init; }

    public int Limit { get; init; } = 100;

    public string ToQueryString() => RunApi.Query(
        ("process", Process), ("status", Status), ("search", Search), ("sort", Sort), ("descending", Descending), ("offset", Offset),
        ("limit", Limit));
}
