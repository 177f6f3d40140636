using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>One attempt at a task, as it was last seen. The status is one of <see cref="TaskStatuses"/>.</summary>
public sealed record TaskRecord(long Id, string Process, string Name, string Status, int Attempt, DateTimeOffset Submitted)
{
    public string? Hash { get; init; }

    public string? Directory { get; init; }

    public string? Tag { get; init; }

    public string? Container { get; init; }

    public string? Script { get; init; }

    public int? ExitStatus { get; init; }

    public string? ErrorAction { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    public int Cpus { get; init; }

    public long? MemoryBytes { get; init; }

    public long? DiskBytes { get; init; }

    public TimeSpan? Time { get; init; }

    public int? Accelerators { get; init; }

    public string? AcceleratorType { get; init; }

    public string? Scratch { get; init; }

    /// <summary>Its variables as lines of <c>NAME=value</c>, without those of the <c>secret</c> directive.</summary>
    public string? Environment { get; init; }

    /// <summary>The addresses of its input files; null if it has none.</summary>
    public IReadOnlyList<string>? Inputs { get; init; }

    /// <summary>For a cached task, the launch that ran it.</summary>
    public string? CachedFrom { get; init; }

    /// <inheritdoc cref="TaskResult.Failure"/>
    public string? Failure { get; init; }

    /// <inheritdoc cref="TaskResult.NativeId"/>
    public string? NativeId { get; init; }

    public string? Host { get; init; }

    public TaskUsage? Usage { get; init; }

    public Transfer? StageIn { get; init; }

    public Transfer? StageOut { get; init; }

    public static TaskRecord Of(TaskReport task) =>
        new(task.Id, task.Process, task.Name, TaskStatuses.Of(task.State), task.Attempt, task.Submitted)
        {
            Hash = task.Hash,
            Directory = task.Directory?.ToString(),
            Tag = task.Tag,
            Container = task.Container,
            Script = task.Script,
            ExitStatus = task.Result?.ExitStatus,
            ErrorAction = task.ErrorAction,
            Started = task.Result?.Started,
            Finished = task.Result?.Finished,
            Cpus = task.Resources.Cpus,
            MemoryBytes = task.Resources.MemoryBytes,
            DiskBytes = task.Resources.DiskBytes,
            Time = task.Resources.Time,
            Accelerators = task.Resources.Accelerators > 0 ? task.Resources.Accelerators : null,
            AcceleratorType = task.Resources.AcceleratorType,
            Scratch = task.Scratch,
            Environment = task.Environment.Count == 0
                ? null
                : string.Join('\n', task.Environment.Select(variable => $"{variable.Name}={variable.Value}")),
            Inputs = task.Inputs.Count == 0 ? null : [.. task.Inputs.Select(input => WithoutCredentials(input.Source))],
            CachedFrom = task.State == TaskState.Cached ? task.Result?.Launch : null,
            Failure = task.Result?.Failure,
            NativeId = task.Result?.NativeId,
            Host = task.Result?.Host,
            Usage = task.Result?.Usage,
            StageIn = task.Result?.StageIn,
            StageOut = task.Result?.StageOut,
        };

    /// <summary>How long the script ran.</summary>
    public TimeSpan? Elapsed() => Usage?.Seconds is >= 0 and < 1e9 and var seconds ? TimeSpan.FromSeconds(seconds) : Finished - Started;

    /// <summary>How many CPUs it kept busy on average.</summary>
    public double? CpusUsed() => Usage is { Seconds: > 0 } usage ? usage.CpuSeconds / usage.Seconds : null;

    /// <summary>With every text that a pipeline can write passed through <paramref name="mask"/>.</summary>
    public TaskRecord Masked(Func<string, string> mask)
    {
        string? Mask(string? text) => text is null ? null : mask(text);

        return this with
        {
            Name = mask(Name),
            Directory = Mask(Directory),
            AcceleratorType = Mask(AcceleratorType),
            Tag = Mask(Tag),
            Container = Mask(Container),
            Script = Mask(Script),
            Scratch = Mask(Scratch),
            Environment = Mask(Environment),
            Failure = Mask(Failure),
            Inputs = Inputs?.Select(mask).ToList(),
        };
    }

    private static string WithoutCredentials(string address) => address is ['/', ..] ? address : StorePath.Parse(address).Shown;
}
