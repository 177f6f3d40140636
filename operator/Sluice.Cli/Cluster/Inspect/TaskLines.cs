using System.Globalization;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Display;
using Sluice.Reports;

namespace Sluice.Cli.Cluster.Inspect;

/// <summary>Tasks as a table, and one task in full.</summary>
internal static class TaskLines
{
    private const int WideColumns = 4;
    private const int InputsShown = 20;

    private static readonly (Column Column, Func<TaskRecord, Phrase> Cell)[] Columns =
    [
        (new("ID", IsNumber: true), task => task.Id.ToString(CultureInfo.InvariantCulture)),
        (new("HASH"), task => Phrase.Faint(Wording.ShortHash(task.Hash))),
        (new("TASK", Shrinks: true), task => task.Name),
        (new("STATUS"), Wording.StatusOf),
        (new("EXIT", IsNumber: true), task => Wording.Number(task.ExitStatus)),
        (new("DURATION", IsNumber: true), task => Wording.Of(DurationOf(task))),
        (new("CPU", IsNumber: true), task => CpuOf(task) ?? Wording.Nothing),
        (new("MEMORY", IsNumber: true), task => Wording.Size(task.Usage?.PeakRssBytes)),
        (new("ATTEMPT", IsNumber: true), task => Wording.Number(task.Attempt)),
        (new("NODE"), task => task.Host ?? Wording.Nothing),
        (new("IMAGE"), task => task.Container ?? Wording.Nothing),
        (new("DIRECTORY"), task => task.Directory ?? Wording.Nothing),
    ];

    public static List<Phrase> Table(IEnumerable<TaskRecord> tasks, bool isWide, int width) =>
        Display.Table.Render(isWide ? Columns : Columns[..^WideColumns], tasks, isWide ? int.MaxValue : width);

    public static Phrase Headline(TaskRecord task) => new Phrase(task.Name, Ink.Bold) + "  " + Wording.StatusOf(task)
        + Phrase.Faint($"  task {task.Id}, attempt {task.Attempt}{(task.ExitStatus is { } status ? $", exit status {status}" : "")}");

    public static List<Phrase> Describe(TaskDetail detail, int width)
    {
        var (task, usage) = (detail.Task, detail.Task.Usage);
        var inputs = task.Inputs?.Take(InputsShown)
            .Concat(task.Inputs.Count > InputsShown ? [$"and {task.Inputs.Count - InputsShown} more"] : []);
        return
        [
            Headline(task),
            "",
            .. Display.Table.Pairs(
                ("Failure", task.Failure),
                ("Image", task.Container),
                ("Pod", Join(" on ", task.NativeId, task.Host)),
                ("Directory", task.Directory),
                ("Started", task.Started?.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)),
                ("Duration", Join(" of ", Span(DurationOf(task), ""), Span(task.Time, " allowed"))),
                ("CPU", Join(" of ", CpuOf(task), task.Cpus > 0 ? $"{Wording.Count(task.Cpus, "CPU")} requested" : null)),
                ("Memory", Join(" of ", Size(usage?.PeakRssBytes, "at the peak"), Size(task.MemoryBytes, "requested"))),
                ("I/O", Join(", ", Size(usage?.BytesRead, "read"), Size(usage?.BytesWritten, "written")))),
            .. Section("Inputs", inputs?.Select(input => new Phrase($"  {input}"))),
            .. Section("Script", task.Script is null ? null : Screen.Indent(task.Script)),
            .. Section(
                "Attempts",
                detail.Attempts.Count > 1 ? Table(detail.Attempts, isWide: false, width - 2).Select(line => "  " + line) : null),
        ];
    }

    public static IEnumerable<Phrase> Section(string title, IEnumerable<Phrase>? lines) =>
        lines is null ? [] : ["", new(title, Ink.Bold), .. lines];

    private static TimeSpan? DurationOf(TaskRecord task) =>
        (task.Status == TaskStatuses.Running ? DateTimeOffset.UtcNow : task.Finished) - task.Started;

    private static string? CpuOf(TaskRecord task) =>
        task.CpusUsed() is { } cpus ? string.Create(CultureInfo.InvariantCulture, $"{100 * cpus:0}%") : null;

    private static string? Span(TimeSpan? span, string label) => span is null ? null : Wording.Of(span) + label;

    private static string? Size(long? bytes, string label) => bytes is null ? null : $"{Wording.Size(bytes)} {label}";

    private static string Join(string separator, params string?[] parts) => string.Join(separator, parts.OfType<string>());
}
