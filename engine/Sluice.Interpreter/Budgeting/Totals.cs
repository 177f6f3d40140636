using Sluice.Storage;

namespace Sluice.Interpreter.Budgeting;

/// <summary>What a run adds up over time. Each method counts for the run of the calling thread, and throws past the budget.</summary>
public sealed class Totals
{
    // Each message also takes an entry in the journal, so a flood of empty lines is not free.
    private const int LeastMessageBytes = 128;

    private readonly HashSet<int> filesRead = [];
    private long tasks;
    private long ticks;
    private long logBytes;

    internal TimeSpan Slept { get; set; }

    public static void CountTask()
    {
        if (Meter.Watched is { } meter)
        {
            meter.Totals.ticks = 0;
            if (++meter.Totals.tasks > meter.Budgets.Tasks)
            {
                throw meter.Stop("tasks", $"The run made more than {meter.Budgets.Tasks:N0} tasks");
            }

            Meter.Progress();
        }
    }

    /// <summary>A slow interval is a way to wait for something, and may go on for days.</summary>
    public static void CountTick(TimeSpan period)
    {
        if (period < TimeSpan.FromSeconds(1) && Meter.Watched is { } meter && ++meter.Totals.ticks > meter.Budgets.Ticks)
        {
            throw meter.Stop("ticks", $"This channel ticked {meter.Budgets.Ticks:N0} times without leading to a task or an end");
        }
    }

    /// <summary>A stream of a file's content. Working through a file for the first time is progress, however long it takes.</summary>
    public static Stream CountReading(StorePath path, Stream content)
    {
        if (Meter.Watched is not { } meter)
        {
            return content;
        }

        return new MeteredStream(content, isProgress: meter.Totals.filesRead.Add(path.GetHashCode()));
    }

    internal static void CountSleep(TimeSpan time)
    {
        if (Meter.Watched is { } meter && (meter.Totals.Slept += time) > meter.Budgets.SleepTime)
        {
            throw meter.Stop("sleepSeconds", $"The pipeline would sleep for more than {meter.Budgets.SleepTime.TotalSeconds:N0} s on end");
        }
    }

    internal static void CountOutput(string text)
    {
        if (Meter.Watched is { } meter && (meter.Totals.logBytes += Math.Max(text.Length, LeastMessageBytes)) > meter.Budgets.LogBytes)
        {
            throw meter.Stop("logMebibytes", $"The run printed more than {meter.Budgets.LogBytes >> 20:N0} MiB");
        }
    }
}
