using System.Runtime;
using System.Runtime.CompilerServices;

namespace Sluice.Interpreter.Budgeting;

/// <summary>
/// Holds one run to its budgets, and lets it be stopped in the middle of any work. Values and library methods do not know
/// their run, so they reach its meter through the thread, of which each run has its own.
/// </summary>
public sealed class Meter : IDisposable
{
    private const int CallsBetweenChecks = 256;

    [ThreadStatic]
    private static Meter? current;

    [ThreadStatic]
    private static int stepsUntilCheck;

    [ThreadStatic]
    private static int pulsesUntilCheck;

    private readonly CancellationTokenSource stopped = new();
    private readonly Watch? watch;
    private CancellationToken cancellation;
    private BudgetException? breach;
    private long steps;

    /// <summary>A meter for a run that has its process to itself. It only lets the run be cancelled.</summary>
    public Meter() => Budgets = new();

    internal Meter(Budgets budgets, Watchdog watchdog, string tenant) => (Budgets, watch) = (budgets, new(this, watchdog, tenant));

    public Budgets Budgets { get; }

    /// <summary>Ends when a budget is passed.</summary>
    public CancellationToken Stopped => stopped.Token;

    /// <summary>The first budget that was passed.</summary>
    public BudgetException? Breach => Volatile.Read(ref breach);

    /// <summary>The meter of this thread's run, if that is held to budgets.</summary>
    internal static Meter? Watched => current is { watch: not null } meter ? meter : null;

    internal Totals Totals { get; } = new();

    internal bool MustStop => Breach is not null || cancellation.IsCancellationRequested;

    /// <summary>Counts a turn of a loop, a call, or an item of a channel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Step()
    {
        if (--stepsUntilCheck < 0)
        {
            CountSteps();
        }
    }

    /// <summary>Marks a turn of a loop in the library or the engine. It counts as no step, but the run can be stopped there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pulse()
    {
        if (--pulsesUntilCheck < 0)
        {
            Check();
        }
    }

    /// <summary>Throws if the run must stop.</summary>
    public static void Check()
    {
        pulsesUntilCheck = CallsBetweenChecks;
        current?.Check(comingBytes: 0);
    }

    /// <summary>The run has got further, so the budgets on work without progress begin anew.</summary>
    public static void Progress()
    {
        if (Watched is { } meter)
        {
            (meter.steps, meter.Totals.Slept) = (0, TimeSpan.Zero);
            meter.watch!.BeginStretch();
        }

        Check();
    }

    /// <summary>Until the result is disposed of, the thread waits for something outside and is not busy.</summary>
    public static Pause Waiting() => new(current?.watch);

    /// <summary>Runs the run's code on this thread, whose stack must be the budget's plus <see cref="StackGuard.Reserve"/>.</summary>
    /// <exception cref="BudgetException">It passed a budget, whatever became of the error on its way.</exception>
    public void Run(Action code, CancellationToken cancelled)
    {
        (current, cancellation, steps, stepsUntilCheck) = (this, cancelled, 0, 0);
        StackGuard.Allow(Budgets.StackBytes);
        try
        {
            if (watch is null)
            {
                code();
            }
            else
            {
                RunWatched(code, watch);
            }
        }
        catch (Exception error) when (Breach is { } passed)
        {
            passed.Position ??= (error as ScriptException)?.Position;
        }
        finally
        {
            current = null;
            StackGuard.Allow(null);
        }

        ThrowIfBreached();
    }

    /// <summary>Announces memory that is about to be taken for the run on another thread, as for a file that is read whole.</summary>
    /// <exception cref="BudgetException">The run has passed a budget.</exception>
    public void Reserve(long bytes)
    {
        watch?.Reserve(bytes);
        ThrowIfBreached();
    }

    public void Dispose() => watch?.Dispose();

    internal void Check(long comingBytes)
    {
        watch?.Report(comingBytes);
        if (MustStop)
        {
            Acknowledge();
            ThrowIfBreached();
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Ends the run. Any thread may call this.</summary>
    internal BudgetException Stop(string budget, string reason, string? remedy = null)
    {
        remedy ??= $"If the pipeline needs more, raise budgets.{budget} in the operator's chart";
        Interlocked.CompareExchange(ref breach, new($"{reason} (budget: {budget}). {remedy}."), null);
        if (current == this)
        {
            Acknowledge();
        }

        _ = stopped.CancelAsync();
        return breach;
    }

    internal BudgetException StopForMemory(string reason) =>
        Stop("memory", reason, "If the pipeline needs more, raise resources.limits.memory in the operator's chart");

    private static void CountSteps()
    {
        stepsUntilCheck = CallsBetweenChecks - 1;
        if (current is { } meter && (meter.steps += CallsBetweenChecks) > meter.Budgets.Steps)
        {
            throw meter.Stop(
                "steps", $"The pipeline took {meter.Budgets.Steps:N0} steps without getting further. Look for an endless loop or channel");
        }

        Check();
    }

    // Aborting is the only way out of one long call into .NET or a package. The watch does it only to a thread that has
    // ignored its stop while computing, and never during a wait, which is where a run enters code that it shares with others.
    private static void RunWatched(Action code, Watch watch)
    {
        try
        {
#pragma warning disable SYSLIB0046
            ControlledExecution.Run(code, watch.Enter());
#pragma warning restore SYSLIB0046
        }
        finally
        {
            watch.Leave();
        }
    }

    // From here on every step and pulse throws again, in case the engine has caught the error.
    private void Acknowledge()
    {
        (stepsUntilCheck, pulsesUntilCheck) = (0, 0);
        watch?.Acknowledge();
    }

    private void ThrowIfBreached()
    {
        if (Breach is { } passed)
        {
            throw passed;
        }
    }

    /// <summary>See <see cref="Waiting"/>.</summary>
    public readonly struct Pause : IDisposable
    {
        private readonly Watch? paused;

        internal Pause(Watch? watch)
        {
            paused = watch is { IsComputing: true } ? watch : null;
            paused?.Rest();
        }

        public void Dispose() => paused?.Resume();
    }
}
