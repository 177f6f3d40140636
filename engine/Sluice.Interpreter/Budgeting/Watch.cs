namespace Sluice.Interpreter.Budgeting;

/// <summary>What passes between one run's thread, which reports now and then, and the watchdog, which looks in on it.</summary>
internal sealed class Watch : IDisposable
{
    private const long BytesBetweenWeighings = 8 << 20;
    private const long BytesOutOfTurn = 64 << 10;

    // What a thread spends beyond this in one round is a garbage collection, which may be anybody's fault.
    private static readonly TimeSpan MostInARound = Watchdog.Round * 5;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan GraceWhenMemoryIsShort = TimeSpan.FromMilliseconds(150);

    private readonly Meter meter;
    private readonly Watchdog watchdog;
    private readonly MemoryAccount account;

    // Written by the run's thread.
    private volatile CancellationTokenSource? abort;
    private volatile ThreadClock? clock;
    private volatile bool hasAcknowledged;
    private volatile int reports;
    private volatile int stretch;
    private int computing;
    private long allocated;
    private long allocatedAtWeighing;

    // The watchdog's own.
    private (int Reports, int Stretch, TimeSpan Time) seen;
    private TimeSpan busy;
    private TimeSpan overdue;

    public Watch(Meter meter, Watchdog watchdog, string tenant)
    {
        (this.meter, this.watchdog) = (meter, watchdog);
        account = watchdog.Memory.Open(tenant, held => meter.StopForMemory(
            $"The operator is short of memory, and this run holds the most: about {held >> 20:N0} MiB"));
        watchdog.Add(this);
    }

    public bool IsComputing => Volatile.Read(ref computing) == 1;

    /// <summary>Begins to watch the calling thread.</summary>
    /// <returns>Ends if the thread is to be aborted.</returns>
    public CancellationToken Enter()
    {
        abort = new();
        clock ??= new();
        allocatedAtWeighing = allocated = GC.GetAllocatedBytesForCurrentThread();
        BeginStretch();
        Resume();
        return abort.Token;
    }

    public void Leave() => Rest();

    public void Rest() => Volatile.Write(ref computing, 0);

    public void Resume()
    {
        // With a full fence, either the watchdog sees the change or this thread sees that it sleeps.
        Interlocked.Exchange(ref computing, 1);
        watchdog.Wake();
    }

    public void BeginStretch() => stretch++;

    /// <summary>The thread knows that it must stop, and is unwinding.</summary>
    public void Acknowledge() => hasAcknowledged = true;

    /// <summary>Shows that the thread is responsive, and accounts for what it has allocated and is about to.</summary>
    public void Report(long comingBytes)
    {
        reports++;
        var total = GC.GetAllocatedBytesForCurrentThread();
        account.Allocate(total - allocated);
        allocated = total;
        var allowance = account.HasLostTurn ? BytesOutOfTurn : BytesBetweenWeighings;
        if (total - allocatedAtWeighing + comingBytes >= allowance && !meter.MustStop)
        {
            using var pause = Meter.Waiting();
            watchdog.Memory.WeighAndTakeTurn(account, comingBytes);
            allocatedAtWeighing = allocated = GC.GetAllocatedBytesForCurrentThread();
        }
    }

    public void Reserve(long bytes)
    {
        if (account.Allocate(0) + bytes >= BytesBetweenWeighings)
        {
            watchdog.Memory.Weigh(account, bytes);
        }

        account.Allocate(bytes);
    }

    /// <summary>The watchdog's look at the run.</summary>
    /// <returns>Whether it has computed since the last look without reporting.</returns>
    public bool Inspect()
    {
        if (clock is null || !IsComputing)
        {
            return account.IsSilent = false;
        }

        var before = seen;
        seen = (reports, stretch, clock.Read());
        var spent = TimeSpan.FromTicks(Math.Clamp((seen.Time - before.Time).Ticks, 0, MostInARound.Ticks));
        busy = seen.Stretch == before.Stretch ? busy + spent : TimeSpan.Zero;
        if (busy > meter.Budgets.BusyTime && !meter.MustStop)
        {
            meter.Stop("busySeconds", $"The pipeline computed for {meter.Budgets.BusyTime.TotalSeconds:N0} s without getting further. "
                + "Look for an endless loop or channel");
        }

        account.IsSilent = seen.Reports == before.Reports;
        overdue = account.IsSilent && meter.MustStop && !hasAcknowledged ? overdue + spent : TimeSpan.Zero;
        if (overdue > (account.IsCondemned ? GraceWhenMemoryIsShort : Grace))
        {
            _ = abort?.CancelAsync();
        }

        return account.IsSilent;
    }

    public void Dispose()
    {
        watchdog.Remove(this);
        watchdog.Memory.Close(account);
    }
}
