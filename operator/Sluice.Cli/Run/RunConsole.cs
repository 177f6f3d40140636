using Sluice.Cli.CommandLine;
using Sluice.Interpreter.Hosting;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.Run;

internal enum ConsoleStyle
{
    /// <summary>Only what the pipeline prints, and problems.</summary>
    Quiet,

    /// <summary>A line for each task.</summary>
    Plain,

    /// <summary>A progress board that is redrawn in place.</summary>
    Live,

    /// <summary>The lines of <see cref="TaggedReport"/>.</summary>
    Tagged,
}

/// <summary>Sends what a run has to say to the screen and the log. Messages go to standard output, where Nextflow's do.</summary>
internal sealed class RunConsole(Invocation invocation, ConsoleStyle style, RunLog log, TaskTally tally, TimeProvider clock)
    : IRunObserver, IDisposable
{
    private readonly LiveScreen? screen = style == ConsoleStyle.Live
        ? new(invocation.Output, invocation.MeasureScreen, size => ProgressBoard.Render(tally.Processes, size), clock)
        : null;

    public void Write(OutputKind kind, string text)
    {
        if (kind is not (OutputKind.StandardOutput or OutputKind.StandardError))
        {
            log.Write(kind, text);
        }

        var (stream, shown) = (kind, style) switch
        {
            (OutputKind.StandardOutput, _) => (invocation.Output, text),
            (OutputKind.StandardError, _) => (invocation.Error, text),
            (OutputKind.Error, ConsoleStyle.Tagged) => (invocation.Output, $"[ERROR] {text}\n"),
            (OutputKind.Warning, ConsoleStyle.Tagged) => (invocation.Output, $"[WARN] {text}\n"),
            (OutputKind.Error, _) => (invocation.Output, $"ERROR ~ {text}\n"),
            (OutputKind.Warning, _) => (style == ConsoleStyle.Quiet ? invocation.Error : invocation.Output, $"WARN: {text}\n"),
            (OutputKind.Info, ConsoleStyle.Plain or ConsoleStyle.Live) => (invocation.Output, $"{text}\n"),
            _ => (null, ""),
        };
        if (stream is not null && screen is not null)
        {
            screen.Write(stream, shown);
        }
        else
        {
            stream?.Write(shown);
        }
    }

    public void OnTask(TaskReport task, TaskState? previous)
    {
        var announcement = task switch
        {
            { State: TaskState.Running, Attempt: > 1 } => $"[{task.ShortHash}] Re-submitted process > {task.Name}",
            { State: TaskState.Running } => $"[{task.ShortHash}] Submitted process > {task.Name}",
            { State: TaskState.Cached, Hash: null } => $"[skipping] Stored process > {task.Name}",
            { State: TaskState.Cached } => $"[{task.ShortHash}] Cached process > {task.Name}",
            _ => null,
        };
        if (announcement is not null)
        {
            Action<OutputKind, string> announce = style == ConsoleStyle.Plain ? Write : log.Write;
            announce(OutputKind.Info, announcement);
        }
        else if (task.Result is { } result)
        {
            log.Write(OutputKind.Debug,
                $"Task ended > name: {task.Name}; status: {task.State}; exit: {result.ExitStatus}; workDir: {task.Directory}");
        }
    }

    /// <summary>Leaves the progress board as it is now. Later text goes below it.</summary>
    public void EndProgress() => screen?.Dispose();

    public void Dispose() => EndProgress();
}
