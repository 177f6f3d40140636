namespace Sluice.Interpreter.Budgeting;

/// <summary>
/// Watches over the runs that share a process, for what a run cannot notice itself: that it is stuck in one long call, or that
/// it is the reason why memory is short. Its thread sleeps while no run computes.
/// </summary>
public sealed class Watchdog : IDisposable
{
    internal static readonly TimeSpan Round = TimeSpan.FromMilliseconds(20);

    private readonly Budgets budgets;
    private readonly ManualResetEventSlim awake = new(false, spinCount: 0);
    private readonly Lock gate = new();
    private volatile Watch[] watches = [];
    private volatile bool isDisposed;

    /// <param name="budgets">What each run is held to.</param>
    /// <param name="heapBytes">The memory that all runs share. By default, all that the process's heap may take.</param>
    public Watchdog(Budgets budgets, long? heapBytes = null)
    {
        this.budgets = budgets;
        Memory = new(heapBytes ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        new Thread(Patrol) { Name = "Watchdog", IsBackground = true }.Start();
    }

    internal MemoryLedger Memory { get; }

    /// <summary>The meter for a new run.</summary>
    /// <param name="tenant">Whose run it is. A tenant gains no memory by spreading it over many runs.</param>
    public Meter Watch(string tenant) => new(budgets, this, tenant);

    public void Dispose()
    {
        isDisposed = true;
        awake.Set();
    }

    internal void Add(Watch watch)
    {
        lock (gate)
        {
            watches = [.. watches, watch];
        }
    }

    internal void Remove(Watch watch)
    {
        lock (gate)
        {
            watches = Array.FindAll(watches, other => other != watch);
        }
    }

    internal void Wake()
    {
        if (!awake.IsSet)
        {
            awake.Set();
        }
    }

    private void Patrol()
    {
        while (!isDisposed)
        {
            awake.Wait();
            Thread.Sleep(Round);
            awake.Reset();
            try
            {
                Inspect();
            }
            catch (OutOfMemoryException)
            {
                // The run that took the last of it fails by the same error, and the next round finds room again.
                Wake();
            }
        }
    }

    private void Inspect()
    {
        var isAnySilent = false;
        foreach (var watch in watches)
        {
            isAnySilent |= watch.Inspect();
            if (watch.IsComputing)
            {
                Wake();
            }
        }

        if (isAnySilent)
        {
            Memory.WeighIfShort();
        }
    }
}
