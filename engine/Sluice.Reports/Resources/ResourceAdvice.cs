using static Sluice.Reports.Resources.Headroom;

namespace Sluice.Reports.Resources;

/// <summary>What each process asked for, what its tasks used, and what it might ask for next time.</summary>
public sealed record ResourceAdvice(IReadOnlyList<ProcessResources> Processes)
{
    /// <summary>The suggestions as config text; null if there are none.</summary>
    public string? Config => Processes.SelectMany(Selector).ToList() is { Count: > 0 } lines
        ? $"process {{\n{string.Concat(lines.Select(line => $"    {line}\n"))}}}\n"
        : null;

    // A task with a larger input than any so far may need more, and a retry then gets it.
    private static IEnumerable<string> Selector(ProcessResources process)
    {
        if (process.Suggested is not var (cpus, memory, seconds))
        {
            yield break;
        }

        yield return $"withName: '{process.Name.Replace(@"\", @"\\").Replace("'", @"\'")}' {{";
        yield return $"    cpus = {cpus}";
        if (memory is { } bytes)
        {
            var amount = bytes % Gibibyte == 0 ? $"{bytes / Gibibyte}.GB" : $"{bytes / Mebibyte}.MB";
            yield return $"    memory = {{ {amount} * task.attempt }}";
        }

        if (seconds is { } time)
        {
            var amount = time % Hour == 0 ? $"{time / Hour}.h" : $"{time / Minute}.min";
            yield return $"    time = {{ {amount} * task.attempt }}";
        }

        yield return "}";
    }
}

/// <summary>The figures of one process's successful tasks. One that none of them has is null.</summary>
/// <param name="Name">The process's full name.</param>
/// <param name="Tasks">How many succeeded or were cached.</param>
/// <param name="Requested">The most that any attempt asked for.</param>
public sealed record ProcessResources(string Name, long Tasks, Allowance Requested)
{
    /// <summary>CPU time over running time.</summary>
    public Spread? Cpus { get; init; }

    public Spread? MemoryBytes { get; init; }

    public Spread? Seconds { get; init; }

    public Spread? BytesRead { get; init; }

    public Spread? BytesWritten { get; init; }

    /// <summary>Null if no task was measured.</summary>
    public Allowance? Suggested { get; init; }
}

public sealed record Allowance(int Cpus, long? MemoryBytes, long? Seconds);

/// <summary>The extremes are exact. Of very many tasks, the quartiles are those of an even sample.</summary>
public sealed record Spread(double Least, double LowerQuartile, double Median, double UpperQuartile, double Most);
