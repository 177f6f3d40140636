using System.Text.Json.Serialization;
using Sluice.Reports;

namespace Sluice.Cli.History;

/// <summary>One launch in the history of a folder. Its format also covers the records of its tasks and files.</summary>
internal sealed record RunRecord
{
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    /// <inheritdoc cref="RunRequest.Launch"/>
    public required string Launch { get; init; }

    public required string Name { get; init; }

    public required Guid Session { get; init; }

    public required DateTimeOffset Started { get; init; }

    public required string CommandLine { get; init; }

    public required string WorkDirectory { get; init; }

    public string? CommitId { get; init; }

    public string? Repository { get; init; }

    /// <summary>For a pipeline in a working copy, what <see cref="Projects.Checkout"/> said of it.</summary>
    public string? Checkout { get; init; }

    public bool IsStub { get; init; }

    /// <summary>Null while the run goes on, and for good if it was killed.</summary>
    public DateTimeOffset? Finished { get; init; }

    public bool Succeeded { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(TaskRecord))]
internal sealed partial class HistoryJson : JsonSerializerContext;
