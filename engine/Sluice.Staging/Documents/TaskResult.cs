using System.Text.Json.Serialization;

namespace Sluice.Staging.Documents;

/// <summary>How one try of a task ended. It is stored after the files that it lists, so a result is whole or absent.</summary>
/// <remarks>The generated reader passes null for a list that a document lacks.</remarks>
public sealed record TaskResult
{
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    /// <inheritdoc cref="TaskOrder.Launch"/>
    public required string Launch { get; init; }

    public required int Attempt { get; init; }

    /// <summary>Null if the script never ran, or nobody saw it end.</summary>
    public int? ExitStatus { get; init; }

    /// <summary>What went wrong beyond the script's exit status, as a sentence for the user.</summary>
    public string? Failure { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>Null if the task was not measured.</summary>
    public TaskUsage? Usage { get; init; }

    /// <summary>Null if nothing had to be copied, like <see cref="StageOut"/>.</summary>
    public Transfer? StageIn { get; init; }

    public Transfer? StageOut { get; init; }

    /// <summary>The id of its process, or the name of its pod.</summary>
    public string? NativeId { get; init; }

    /// <summary>The machine or the node.</summary>
    public string? Host { get; init; }

    /// <summary>For each of the order's outputs, the names that matched it.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Matches { get; init => field = value ?? []; } = [];

    /// <summary>The value of each of the order's captures.</summary>
    public IReadOnlyList<string> Captured { get; init => field = value ?? []; } = [];

    /// <summary>Every matched file and folder, and everything inside those folders.</summary>
    public IReadOnlyList<OutputFile> Manifest { get; init => field = value ?? []; } = [];

    /// <inheritdoc cref="TaskOrder.Variables"/>
    public string? Variables { get; init; }

    /// <summary>The store's version of the document from which it was read, if the store said.</summary>
    [JsonIgnore]
    public string? StoredVersion { get; init; }

    public static TaskResult Of(TaskOrder order, int? exitStatus) =>
        new() { Launch = order.Launch, Attempt = order.Attempt, Variables = order.Variables, ExitStatus = exitStatus };

    public static TaskResult Failed(TaskOrder order, string failure, int? exitStatus = null) =>
        Of(order, exitStatus) with { Failure = failure };

    public bool IsSuccess() => ExitStatus == 0 && Failure is null;
}

/// <param name="Name">Relative to the task's directory.</param>
public sealed record OutputFile(string Name)
{
    public bool IsDirectory { get; init; }

    public bool IsExecutable { get; init; }

    public long Size { get; init; }

    /// <summary>The store's mark of this content: its ETag, or on a disk the time of the last change.</summary>
    public string? Stamp { get; init; }

    /// <summary>The SHA-256 of a small file on a disk, which vouches for it when only its time has changed.</summary>
    public string? Digest { get; init; }
}
