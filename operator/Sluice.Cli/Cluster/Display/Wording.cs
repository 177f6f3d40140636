using System.Globalization;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Interpreter.Values;
using Sluice.Reports;
using TaskReport = Sluice.Workflow.Hosting.TaskReport;

namespace Sluice.Cli.Cluster.Display;

/// <summary>How states, spans and sizes read in every command.</summary>
internal static class Wording
{
    public const string Nothing = "-";

    public static Phrase Of(RunPhase phase) => new(phase.ToString(), phase switch
    {
        RunPhase.Succeeded => Ink.Green,
        RunPhase.Failed => Ink.Red,
        RunPhase.Running => Ink.Blue,
        _ => Ink.Yellow,
    });

    public static Phrase StatusOf(TaskRecord task) => task switch
    {
        { Status: TaskStatuses.New } => Phrase.Faint("Pending"),
        { Status: TaskStatuses.Running } => new("Running", Ink.Blue),
        { Status: TaskStatuses.Completed } => new("Succeeded", Ink.Green),
        { Status: TaskStatuses.Cached } => new("Cached", Ink.Cyan),
        { Status: TaskStatuses.Failed, ErrorAction: "retry" } => new("Retried", Ink.Yellow),
        { Status: TaskStatuses.Failed, ErrorAction: "ignore" } => new("Ignored", Ink.Yellow),
        { Status: TaskStatuses.Failed } => new("Failed", Ink.Red),
        _ => Phrase.Faint("Aborted"),
    };

    /// <summary>The two largest units, as kubectl gives an age.</summary>
    public static string Of(TimeSpan? span) => span switch
    {
        null => Nothing,
        { TotalSeconds: < 1 } moment => $"{Math.Max(0, moment.Milliseconds)}ms",
        { TotalMinutes: < 1 } seconds => $"{seconds.Seconds}s",
        { TotalHours: < 1 } minutes => $"{minutes.Minutes}m{minutes.Seconds:00}s",
        { TotalDays: < 2 } hours => $"{(int)hours.TotalHours}h{hours.Minutes:00}m",
        { } days => $"{days.Days}d{days.Hours}h",
    };

    /// <summary>For times that Kubernetes keeps to the second.</summary>
    public static string Between(DateTime? start, DateTime? end)
    {
        var span = (end ?? DateTime.UtcNow) - start;
        return span is { TotalSeconds: < 1 } ? "0s" : Of(span);
    }

    public static string DurationOf(RunBrief run) => Between(run.StartTime, run.CompletionTime);

    /// <summary>In powers of 1,024, as Nextflow has them.</summary>
    public static string Size(long? bytes) => bytes switch
    {
        null => Nothing,
        0 => "0 B",
        { } count => new MemoryUnit(count).ToString(),
    };

    public static string Number(long? number) => number?.ToString("N0", CultureInfo.InvariantCulture) ?? Nothing;

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string ShortHash(string? hash) => hash is { Length: >= 8 } ? TaskReport.Shorten(hash) : Nothing;

    /// <summary>The counts that are not zero.</summary>
    public static Phrase Counts(params (int Count, string Label, Ink Ink)[] counts) => Phrase.Join(
        Phrase.Faint(", "),
        counts.Where(count => count.Count > 0).Select(count => new Phrase($"{Number(count.Count)} {count.Label}", count.Ink)));

    public static Phrase Of(TaskCounts tasks) => tasks == new TaskCounts() ? Nothing : Counts(
        (tasks.Succeeded, "succeeded", Ink.Plain),
        (tasks.Cached, "cached", Ink.Cyan),
        (tasks.Running, "running", Ink.Blue),
        (tasks.Pending, "pending", Ink.Faint),
        (tasks.Failed, "failed", Ink.Red));
}
