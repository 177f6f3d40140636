using Sluice.Api.Views;
using Sluice.Operator.Indexing;
using Sluice.Reports;

namespace Sluice.Operator.Serving;

/// <summary>As much of an attempt as it takes to filter and sort it, which is a tenth of its record.</summary>
internal sealed record TaskRow(long Id, string Process, string Name, string Status, int Attempt, string? Hash)
{
    public const int UsualBytes = 250;

    public bool IsFatal { get; init; }

    public int Exit { get; init; } = -1;

    /// <summary>In milliseconds since 1970. Like the other figures, negative if it is not known.</summary>
    public long Start { get; init; } = -1;

    public float Seconds { get; init; } = -1;

    public float Cpus { get; init; } = -1;

    public long Memory { get; init; } = -1;

    public static TaskRow Of(TaskRecord task) => new(task.Id, task.Process, task.Name, string.Intern(task.Status), task.Attempt, task.Hash)
    {
        IsFatal = task is { Status: TaskStatuses.Failed, ErrorAction: not ("retry" or "ignore") },
        Exit = task.ExitStatus ?? -1,
        Start = task.Started?.ToUnixTimeMilliseconds() ?? -1,
        Seconds = (float?)task.Elapsed()?.TotalSeconds ?? -1,
        Cpus = (float?)task.CpusUsed() ?? -1,
        Memory = task.Usage?.PeakRssBytes ?? -1,
    };

    public static TaskRow Of(OpenTask task, Func<string, string> mask, DateTimeOffset now) =>
        new(task.Report.Id, task.Report.Process, mask(task.Report.Name), task.Status, task.Report.Attempt, task.Report.Hash)
        {
            Start = task.Started?.ToUnixTimeMilliseconds() ?? -1,
            Seconds = (float?)(now - task.Started)?.TotalSeconds ?? -1,
        };

    public static Func<TaskRow, bool> FilterOf(TaskQuery query)
    {
        var statuses = query.Status?.Split(',', StringSplitOptions.TrimEntries);
        if (statuses?.Except(TaskStatuses.All).FirstOrDefault() is { } unknown)
        {
            throw Refusal.BadRequest($"status takes {string.Join(", ", TaskStatuses.All)}, not '{unknown}'.");
        }

        // A short word such as 'a' or 'bed' is meant as a part of a name.
        var hash = query.Search is [_, _, '/', ..] or { Length: >= 6 } ? query.Search.Replace("/", "", StringComparison.Ordinal) : null;
        var ending = $":{query.Process}";
        return row => (statuses is null || statuses.Contains(row.Status))
            && (query.Process is null || row.Process == query.Process || row.Process.EndsWith(ending, StringComparison.Ordinal))
            && (query.Search is null || row.Name.Contains(query.Search, StringComparison.OrdinalIgnoreCase)
                || (hash is not null && row.Hash?.StartsWith(hash, StringComparison.Ordinal) == true));
    }

    public SortKey KeyFor(TaskSort sort) => sort switch
    {
        TaskSort.Name => new(Name, 0, Id),
        TaskSort.Process => new(Process, 0, Id),
        TaskSort.Status => new(Status, 0, Id),
        TaskSort.Attempt => new(null, Attempt, Id),
        TaskSort.Exit => new(null, Exit, Id),
        TaskSort.Start => new(null, Start, Id),
        TaskSort.Duration => new(null, Seconds, Id),
        TaskSort.Cpu => new(null, Cpus, Id),
        TaskSort.Memory => new(null, Memory, Id),
        _ => new(null, 0, Id),
    };
}

/// <summary>The id breaks ties, so that pages do not overlap.</summary>
internal readonly record struct SortKey(string? Text, double Number, long Id) : IComparable<SortKey>
{
    public int CompareTo(SortKey other) =>
        string.CompareOrdinal(Text, other.Text) is not 0 and var byText ? byText
        : Number.CompareTo(other.Number) is not 0 and var byNumber ? byNumber
        : Id.CompareTo(other.Id);
}
