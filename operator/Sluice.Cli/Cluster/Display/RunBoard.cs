using Sluice.Api.Views;

namespace Sluice.Cli.Cluster.Display;

/// <summary>A run at a glance: its phase, and a bar for each process.</summary>
internal static class RunBoard
{
    private const int LinesBesideProcesses = 8;

    private static readonly Column[] Columns = [new("PROCESS", Shrinks: true), new(""), new("DONE", IsNumber: true), new("")];

    public static Phrase Headline(RunBrief run) =>
        new Phrase(run.Name, Ink.Bold) + "  " + Wording.Of(run.Phase)
        + Phrase.Faint(run.StartTime is null ? "" : $"  {Wording.DurationOf(run)}");

    /// <summary>What <c>watch</c> keeps on the screen. Processes that do not fit give way to those at work.</summary>
    public static List<Phrase> Live(RunDetail run, int columns, int rows)
    {
        var room = Math.Max(2, rows - LinesBesideProcesses);
        var shown = run.Processes.Index().OrderByDescending(process => (Urgency(process.Item), process.Index)).Take(room)
            .OrderBy(process => process.Index).Select(process => process.Item).ToList();
        var remark = RemarkOn(run);
        List<Phrase> lines =
        [
            Headline(run),
            .. shown.Count == 0 ? [] : Processes(shown, columns).Prepend(""),
            .. run.Processes.Count - shown.Count is > 0 and var hidden ? [Phrase.Faint($"  and {hidden} more")] : Array.Empty<Phrase>(),
            .. remark is null ? Array.Empty<Phrase>() : ["", new(remark, Ink.Yellow)],
        ];
        return lines.ConvertAll(line => line.Fit(columns));
    }

    public static List<Phrase> Processes(IEnumerable<ProcessCounts> processes, int columns)
    {
        var barWidth = BarWidthFor(columns);
        var rows = processes.Select(process => new[] { process.Name, Bar(process, barWidth), Fraction(process), Notes(process) });
        var marks = processes.Select(Mark).Prepend(" ");
        return Table.Render(Columns, rows, columns - 2).Zip(marks, (line, mark) => mark + " " + line).ToList();
    }

    /// <summary>The first line of why a run waits, or else of what its view lacks.</summary>
    public static string? RemarkOn(RunDetail run) => ((run.CompletionTime is null ? run.Message : null) ?? run.Notice)?.Split('\n')[0];

    /// <summary>One process in words alone, for a log.</summary>
    public static Phrase Sentence(ProcessCounts process) =>
        new Phrase($"{process.Name}  {Done(process)} of {Total(process)}") + (Notes(process) is { Width: > 0 } notes ? "  " + notes : "");

    private static int BarWidthFor(int columns) => columns < 90 ? 10 : 20;

    private static int Failed(ProcessCounts process) => process.Tasks.Failed - process.Retried;

    private static int Done(ProcessCounts process) => process.Tasks.Succeeded + process.Tasks.Cached;

    private static int Total(ProcessCounts process) =>
        Done(process) + Failed(process) + process.Tasks.Running + process.Tasks.Pending + process.Aborted;

    private static int Urgency(ProcessCounts process) => process.Tasks switch
    {
        _ when Failed(process) > 0 => 4,
        { Running: > 0 } => 3,
        { Pending: > 0 } => 2,
        _ => Math.Sign(Total(process)),
    };

    private static Phrase Mark(ProcessCounts process) => process switch
    {
        { Tasks.Running: > 0 } => new("●", Ink.Blue),
        _ when Failed(process) > 0 => new("✗", Ink.Red),
        _ when Total(process) > 0 && Done(process) == Total(process) => new("✓", Ink.Green),
        _ => Phrase.Faint("○"),
    };

    private static Phrase Fraction(ProcessCounts process) =>
        Total(process) == 0 ? Phrase.Faint(Wording.Nothing) : $"{Wording.Number(Done(process))}/{Wording.Number(Total(process))}";

    private static Phrase Notes(ProcessCounts process) => Wording.Counts(
        (process.Tasks.Running, "running", Ink.Blue),
        (process.Tasks.Pending, "pending", Ink.Faint),
        (process.Tasks.Cached, "cached", Ink.Cyan),
        (process.Retried, "retried", Ink.Yellow),
        (Failed(process), "failed", Ink.Red),
        (process.Aborted, "aborted", Ink.Faint));

    // Each kind has a stroke of its own, so that the bar reads without colour too.
    private static Phrase Bar(ProcessCounts process, int width)
    {
        int Cells(int count) => (int)((long)width * count / Math.Max(1, Total(process)));

        var failed = Math.Max(Cells(Failed(process)), Math.Sign(Failed(process)));
        var running = Math.Min(width - failed, Math.Max(Cells(process.Tasks.Running), Math.Sign(process.Tasks.Running)));
        var room = width - failed - running;

        // Once no task is left to start, rounding must not leave a gap that looks like one.
        var fillsRoom = Done(process) > 0 && process.Tasks.Pending + process.Aborted == 0;
        var done = fillsRoom ? room : Math.Min(Cells(Done(process)), room);
        return new Phrase(new string('━', done), Ink.Green) + new Phrase(new string('╍', failed), Ink.Red)
            + new Phrase(new string('─', running), Ink.Blue) + Phrase.Faint(new string('·', room - done));
    }
}
