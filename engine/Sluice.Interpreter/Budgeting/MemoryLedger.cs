using System.Diagnostics;

namespace Sluice.Interpreter.Budgeting;

/// <summary>
/// Finds the run that is to blame when memory is short. .NET tells what each thread allocates, but not how much of that lives
/// on. So the heap is weighed after every few megabytes, and its growth is charged to the runs that allocated meanwhile. While
/// it grows, those runs take turns, so that one which makes only garbage is not charged for one that hoards.
/// </summary>
/// <param name="capacity">The size that the heap cannot pass.</param>
internal sealed class MemoryLedger(long capacity)
{
    private const int TurnsAfterGrowth = 16;
    private const int LeastGrowth = 128 << 10;

    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWaitForRoom = TimeSpan.FromSeconds(5);

    // Below the first size nothing is weighed. Past the last all garbage is collected, and what is left must be under the second.
    private readonly long negligible = capacity / 10;
    private readonly long allowed = capacity / 100 * 65;
    private readonly long alarming = capacity / 100 * 75;

    private readonly object gate = new();
    private readonly List<MemoryAccount> accounts = [];
    private readonly Queue<MemoryAccount> line = [];
    private (MemoryAccount? Holder, long Since) turn;
    private int turnsLeft;
    private long weight;
    private long weightOfLiving;
    private long abandoned;

    public MemoryAccount Open(string tenant, Action<long> stop)
    {
        lock (gate)
        {
            accounts.Add(new(tenant, stop));
            return accounts[^1];
        }
    }

    public void Close(MemoryAccount account)
    {
        lock (gate)
        {
            abandoned += accounts.Remove(account) ? account.Held : 0;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Called by a run's own thread, which may have to wait.</summary>
    public void WeighAndTakeTurn(MemoryAccount account, long comingBytes)
    {
        lock (gate)
        {
            turn = turn.Holder == account ? default : turn;
            account.HasLostTurn = false;
            Monitor.PulseAll(gate);
            Weigh(account, comingBytes);
            AwaitRoom(account, comingBytes);
            if (turnsLeft > 0 && !account.IsCondemned)
            {
                AwaitTurn(account);
            }
        }
    }

    public void WeighIfShort()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) > Math.Max(alarming, weight + (capacity / 20)))
        {
            Weigh(asking: null, comingBytes: 0);
        }
    }

    public void Weigh(MemoryAccount? asking, long comingBytes)
    {
        lock (gate)
        {
            if (GC.GetTotalMemory(forceFullCollection: false) + comingBytes < negligible)
            {
                accounts.ForEach(account => account.TakeAllocated());
                turnsLeft = 0;
                return;
            }

            Collect(generation: 1);

            // Without the second bound, a heap that is full for good reasons would be collected over and over.
            if (weight + comingBytes > Math.Max(alarming, weightOfLiving + (capacity / 20)) || abandoned > negligible)
            {
                Collect(generation: 2);
                accounts.ForEach(account => (account.Settled, account.Recent) = (account.Held, 0));
                (weightOfLiving, abandoned) = (weight, 0);
                CondemnIfShort(asking, comingBytes);
            }
        }
    }

    private void Collect(int generation)
    {
        GC.Collect(generation, GCCollectionMode.Forced, blocking: true);
        var before = weight;
        weight = GC.GetTotalMemory(forceFullCollection: false);
        Charge(Math.Max(0, weight - before));
        Credit(Math.Max(0, before - weight));
    }

    private void Charge(long growth)
    {
        var allocations = accounts.ConvertAll(account => account.TakeAllocated());
        var (allocated, silent) = (allocations.Sum(), accounts.Count(account => account.IsSilent));
        var explained = Math.Min(growth, allocated);
        foreach (var (account, allocation) in accounts.Zip(allocations))
        {
            account.Recent += Share(explained, allocation, allocated) + (account.IsSilent ? Share(growth - explained, 1, silent) : 0);
        }

        turnsLeft = growth > Math.Max(allocated / 16, LeastGrowth) ? TurnsAfterGrowth : Math.Max(0, turnsLeft - 1);
    }

    // Nothing tells whose memory was freed. The likeliest is that of runs which have ended, and then what was charged last.
    private void Credit(long freed)
    {
        var ofEnded = Math.Min(freed, abandoned);
        var (recent, settled) = (accounts.Sum(account => account.Recent), accounts.Sum(account => account.Settled));
        var ofRecent = Math.Min(freed - ofEnded, recent);
        var ofSettled = Math.Min(freed - ofEnded - ofRecent, settled);
        abandoned -= ofEnded;
        foreach (var account in accounts)
        {
            account.Recent -= Share(ofRecent, account.Recent, recent);
            account.Settled -= Share(ofSettled, account.Settled, settled);
        }
    }

    private void CondemnIfShort(MemoryAccount? asking, long comingBytes)
    {
        long Claim(MemoryAccount account) => account.Held + (account == asking ? comingBytes : 0);

        var leaving = accounts.Where(account => account.IsCondemned).Sum(Claim);
        var greediest = accounts.Where(account => !account.IsCondemned).GroupBy(account => account.Tenant).MaxBy(runs => runs.Sum(Claim));
        if (weight + comingBytes - leaving > allowed && greediest?.Sum(Claim) > negligible)
        {
            var culprit = greediest.MaxBy(Claim)!;
            culprit.Condemn(Claim(culprit));
            weightOfLiving -= culprit.Held;
            Monitor.PulseAll(gate);
        }
    }

    // A condemned run takes a moment to let go of its memory, in which the others must not take the rest.
    private void AwaitRoom(MemoryAccount account, long comingBytes)
    {
        var since = Stopwatch.GetTimestamp();
        while (weight + comingBytes > alarming && !account.IsCondemned && accounts.Exists(other => other.IsCondemned)
            && Stopwatch.GetElapsedTime(since) < LongestWaitForRoom)
        {
            Monitor.Wait(gate, LongestTurn);
        }
    }

    private void AwaitTurn(MemoryAccount account)
    {
        line.Enqueue(account);
        while (line.Peek() != account || (turn.Holder is not null && Stopwatch.GetElapsedTime(turn.Since) < LongestTurn))
        {
            Monitor.Wait(gate, LongestTurn / 4);
        }

        line.Dequeue();
        if (turn.Holder is { } late)
        {
            late.HasLostTurn = true;
            Weigh(asking: null, comingBytes: 0);
        }

        turn = (account, Stopwatch.GetTimestamp());
    }

    private static long Share(long amount, long part, long whole) => whole == 0 ? 0 : (long)((double)amount * part / whole);
}
