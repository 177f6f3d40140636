using System.Diagnostics;
using Sluice.Storage;

namespace Sluice.Staging.Documents;

/// <summary>
/// What a task's script used, with all the processes that it started. A figure that could not be taken is null: memory for a
/// script that ended before the first sample, and time and I/O for one that was killed together with its launcher.
/// </summary>
public sealed record TaskUsage
{
    /// <summary>By the clock on the wall, without the start of its container.</summary>
    public double? Seconds { get; init; }

    /// <summary>User and system time together.</summary>
    public double? CpuSeconds { get; init; }

    public long? RssBytes { get; init; }

    public long? VirtualBytes { get; init; }

    public long? PeakRssBytes { get; init; }

    public long? PeakVirtualBytes { get; init; }

    /// <summary>Through any read call, from files, pipes and sockets.</summary>
    public long? BytesRead { get; init; }

    public long? BytesWritten { get; init; }

    public long? ReadCalls { get; init; }

    public long? WriteCalls { get; init; }

    /// <summary>What came from the disk and not from the page cache.</summary>
    public long? DiskBytesRead { get; init; }

    public long? DiskBytesWritten { get; init; }

    public long? VoluntarySwitches { get; init; }

    public long? InvoluntarySwitches { get; init; }

    public long? MachineMemoryBytes { get; init; }

    public string? CpuModel { get; init; }
}

/// <summary>The copying of a task's inputs to where it runs, or of its outputs to its directory.</summary>
public sealed record Transfer(double Seconds, long Bytes)
{
    internal static Transfer Since(long timestamp, long bytes) =>
        new(Math.Round(Stopwatch.GetElapsedTime(timestamp).TotalSeconds, 3), bytes);

    internal static long SizeOf(IEnumerable<FileEntry> entries) => entries.Where(entry => !entry.IsDirectory).Sum(entry => entry.Size);
}
