using System.Text.Json.Serialization;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Indexing;
using Sluice.Storage;

namespace Sluice.Operator.Runs;

/// <summary>
/// What must be known of a run after any crash, and after the resource itself is gone. It describes the latest launch:
/// one pass over the pipeline for one resource, one definition and one retry, however often the operator restarts in it.
/// </summary>
internal sealed record RunRecord
{
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    public required Guid Session { get; init; }

    /// <summary>
    /// The last sessions that this very resource began. Those that it took over are not among them, since their results may be
    /// another run's to keep.
    /// </summary>
    public IReadOnlyList<Guid>? OwnSessions { get; init; }

    /// <summary>Whether an earlier launch or evaluation may have left results in the session.</summary>
    public bool HasHistory { get; init; }

    public required string RunUid { get; init; }

    /// <summary>Counts the launches under this name.</summary>
    public required int Number { get; init; }

    /// <summary>From <see cref="Launches.DefinitionOf"/>.</summary>
    public required string Definition { get; init; }

    public string? Retry { get; init; }

    public string? WorkDir { get; init; }

    public required DateTime StartTime { get; init; }

    public string? Commit { get; init; }

    /// <summary>Names the stored copy of the source; null until the launch has one.</summary>
    public string? SourceDigest { get; init; }

    /// <summary>Names the stored <see cref="ParamsCopy"/>; null if the launch has none.</summary>
    public string? ParamsDigest { get; init; }

    /// <summary>How many segments of the launch's journal are stored.</summary>
    public int JournalHead { get; init; }

    /// <summary>The operator process that last took the record over.</summary>
    public string? Writer { get; init; }

    /// <summary>Set while the pipeline's code runs from its start, until the launch first has to wait.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsCatchingUp { get; init; }

    /// <summary>How many operator processes in a row have died while the launch was catching up.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Crashes { get; init; }

    public RunEnding? Ending { get; init; }

    /// <summary>The <see cref="LaunchIndex"/> of a launch that has ended; null if it left none.</summary>
    public Batch? Index { get; init; }

    /// <summary>The session's last launches before this one, for the lineage of the tasks that it takes from them.</summary>
    public IReadOnlyList<EarlierLaunch>? Earlier { get; init; }

    [JsonIgnore]
    public string Launch => $"{Number}-{Names.Hash(RunUid, 8)}";

    /// <summary>The record may still be that of a deleted resource of the same name, whose earlier sessions must stay.</summary>
    public IReadOnlyList<Guid> SessionsToClean(string runUid) =>
        runUid == RunUid && OwnSessions is { } own ? [.. own.Append(Session).Distinct()] : [Session];

    public EarlierLaunch AsEarlier(string run) => new(Launch, run, Commit, StartTime);

    /// <summary>Null if the run has no work directory.</summary>
    public RunLocations? LocationsOf(ObjectKey run) =>
        WorkDir is null ? null : new(StorePath.Parse(WorkDir), StorePath.Parse(WorkDir).Join($"runs/{run}"), Launch);
}

internal sealed record EarlierLaunch(string Launch, string Run, string? Commit, DateTime StartTime);

internal sealed record RunEnding(
    RunPhase Phase,
    [property: JsonRequired] string Reason,
    [property: JsonRequired] string Message,
    DateTime Time,
    TaskCounts? Tasks = null);

/// <param name="WorkDirectory">Holds the task directories.</param>
/// <param name="Prefix">Holds the run's own files, and is its launch directory.</param>
/// <param name="Launch">Names the log.</param>
internal sealed record RunLocations(StorePath WorkDirectory, StorePath Prefix, string Launch)
{
    public StorePath Private => Prefix.Join(".sluice");

    public StorePath Index => Private.Join($"index-{Launch}");

    public StorePath Log => Private.Join($"launch-{Launch}.log");
}
