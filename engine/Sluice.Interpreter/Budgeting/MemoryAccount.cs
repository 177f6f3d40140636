namespace Sluice.Interpreter.Budgeting;

/// <summary>One run's share of the heap, as far as the <see cref="MemoryLedger"/> can tell.</summary>
/// <param name="tenant">Whose run it is.</param>
/// <param name="stop">Fails the run, given what it holds.</param>
internal sealed class MemoryAccount(string tenant, Action<long> stop)
{
    private long allocated;
    private volatile bool isSilent;
    private volatile bool isCondemned;
    private volatile bool hasLostTurn;

    public string Tenant => tenant;

    /// <summary>Charged since the last full collection, so some of it may be garbage.</summary>
    public long Recent { get; set; }

    /// <summary>What has outlived a full collection.</summary>
    public long Settled { get; set; }

    public long Held => Recent + Settled;

    /// <summary>Whether the run computes without reporting what it allocates.</summary>
    public bool IsSilent { get => isSilent; set => isSilent = value; }

    /// <summary>Whether another run has taken over its turn, so that it must soon get in line again.</summary>
    public bool HasLostTurn { get => hasLostTurn; set => hasLostTurn = value; }

    public bool IsCondemned => isCondemned;

    /// <returns>The bytes since the last weighing, garbage included.</returns>
    public long Allocate(long bytes) => Interlocked.Add(ref allocated, bytes);

    public long TakeAllocated() => Interlocked.Exchange(ref allocated, 0);

    public void Condemn(long held)
    {
        isCondemned = true;
        stop(held);
    }
}
