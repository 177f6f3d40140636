using System.Globalization;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>The columns of a trace file and of <c>sluice log</c>, by Nextflow's names.</summary>
public static class TaskFields
{
    public const string Unknown = "-";

    private static readonly Dictionary<string, Func<TaskRecord, object?>> Recorded = new()
    {
        ["task_id"] = task => task.Id,
        ["hash"] = task => task.Hash is { } hash ? TaskReport.Shorten(hash) : null,
        ["process"] = task => task.Process,
        ["tag"] = task => task.Tag,
        ["name"] = task => task.Name,
        ["status"] = task => task.Status,
        ["exit"] = task => task.ExitStatus,
        ["container"] = task => task.Container,
        ["cpus"] = task => task.Cpus,
        ["time"] = task => task.Time,
        ["disk"] = task => Size(task.DiskBytes),
        ["memory"] = task => Size(task.MemoryBytes),
        ["attempt"] = task => task.Attempt,
        ["submit"] = task => SubmissionOf(task),
        ["start"] = task => task.Started,
        ["complete"] = task => CompletionOf(task),
        ["duration"] = task => CompletionOf(task) - SubmissionOf(task),
        ["realtime"] = task => task.Elapsed(),
        ["workdir"] = task => task.Directory,
        ["script"] = task => task.Script,
        ["error_action"] = task => task.ErrorAction?.ToUpperInvariant(),
        ["native_id"] = task => task.NativeId,
        ["hostname"] = task => task.Host,
        ["env"] = task => task.Environment,
        ["scratch"] = task => task.Scratch,
        ["accelerator"] = task => task.Accelerators,
        ["accelerator_type"] = task => task.AcceleratorType,
        ["cpu_model"] = task => task.Usage?.CpuModel,
        ["%cpu"] = task => Share.Of(task.CpusUsed()),
        ["pcpu"] = task => Share.Of(task.CpusUsed()),
        ["%mem"] = task => ShareOfMemory(task),
        ["pmem"] = task => ShareOfMemory(task),
        ["rss"] = task => Size(task.Usage?.RssBytes),
        ["vmem"] = task => Size(task.Usage?.VirtualBytes),
        ["peak_rss"] = task => Size(task.Usage?.PeakRssBytes),
        ["peak_vmem"] = task => Size(task.Usage?.PeakVirtualBytes),
        ["rchar"] = task => Size(task.Usage?.BytesRead),
        ["wchar"] = task => Size(task.Usage?.BytesWritten),
        ["syscr"] = task => task.Usage?.ReadCalls,
        ["syscw"] = task => task.Usage?.WriteCalls,
        ["read_bytes"] = task => Size(task.Usage?.DiskBytesRead),
        ["write_bytes"] = task => Size(task.Usage?.DiskBytesWritten),
        ["vol_ctxt"] = task => task.Usage?.VoluntarySwitches,
        ["inv_ctxt"] = task => task.Usage?.InvoluntarySwitches,

        // These two belong to the schedulers of HPC clusters.
        ["queue"] = _ => null,
        ["module"] = _ => null,
    };

    public static IEnumerable<string> Names => Recorded.Keys;

    /// <summary>A field's text. Raw, a time is in milliseconds and a size in bytes.</summary>
    public static string Format(TaskRecord task, string name, bool raw = false) => Recorded.GetValueOrDefault(name)?.Invoke(task) switch
    {
        null => Unknown,
        DateTimeOffset time when raw => Printing.ToText(time.ToUnixTimeMilliseconds()),
        DateTimeOffset time => Format(time),
        Share share => (share.Fraction * 100).ToString(raw ? "0.0" : "0.0'%'", CultureInfo.InvariantCulture),
        TimeSpan span => raw ? Printing.ToText((long)span.TotalMilliseconds) : Format(span),
        MemoryUnit size when raw => Printing.ToText(size.Bytes),
        var value => Printing.ToText(value),
    };

    public static string Format(TimeSpan span) => new Duration(Math.Max(0, (long)span.TotalMilliseconds)).ToString();

    internal static string Format(DateTimeOffset time) =>
        time.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);

    private static MemoryUnit? Size(long? bytes) => bytes is null ? null : new MemoryUnit(bytes.Value);

    private static Share? ShareOfMemory(TaskRecord task) => Share.Of((double?)task.Usage?.RssBytes / task.Usage?.MachineMemoryBytes);

    private static DateTimeOffset? CompletionOf(TaskRecord task) =>
        task.StageOut is { Seconds: > 0 and < 1e9 } upload ? task.Finished?.AddSeconds(upload.Seconds) : task.Finished;

    // A cached task ran before this run asked for it.
    private static DateTimeOffset SubmissionOf(TaskRecord task) => task.Started < task.Submitted ? task.Started.Value : task.Submitted;

    private sealed record Share(double Fraction)
    {
        public static Share? Of(double? fraction) => fraction is null ? null : new(fraction.Value);
    }
}
