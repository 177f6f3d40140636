namespace Sluice.Workflow.Journaling;

/// <summary>
/// Decides in which order results reach the pipeline. Those that the journal knows go first and in its order, so that
/// <c>collect</c>, <c>first</c> and their kin give what they gave before; new ones go as they come, and are recorded.
/// </summary>
internal sealed class ResultSequencer
{
    private const long Unrecorded = long.MaxValue;

    private readonly Dictionary<string, long> positions = [];
    private readonly PriorityQueue<(string Hash, Action Consume), (long Position, long Arrival)> held = new();
    private readonly Action<string> record;
    private readonly long length;
    private long next;
    private long arrivals;
    private int lookups;
    private bool isReleasing;

    /// <param name="recorded">The journal's hashes. Of one that stands twice, the later place counts.</param>
    /// <param name="record">Appends to the journal.</param>
    public ResultSequencer(IEnumerable<string> recorded, Action<string> record)
    {
        this.record = record;
        foreach (var hash in recorded)
        {
            positions[hash] = length++;
        }
    }

    public bool IsLookingUp => lookups > 0;

    /// <summary>A task is being looked up in the cache; until that ends, it may turn out to be the next in the record.</summary>
    public void BeginLookup() => lookups++;

    public void EndLookup()
    {
        lookups--;
        Release();
    }

    public void Offer(string hash, Action consume)
    {
        held.Enqueue((hash, consume), (positions.Remove(hash, out var position) ? position : Unrecorded, arrivals++));
        Release();
    }

    private void Release()
    {
        if (isReleasing)
        {
            return;
        }

        isReleasing = true;
        while (held.TryPeek(out var result, out var place) && IsDue(place.Position))
        {
            held.Dequeue();
            if (place.Position >= next && place.Position != Unrecorded)
            {
                next = place.Position + 1;
            }
            else
            {
                // From here on this run's order is a new one, so all of it is recorded.
                next = length;
                record(result.Hash);
            }

            result.Consume();
        }

        isReleasing = false;
    }

    // A result waits only while a look-up may still bring one that the record has before it.
    private bool IsDue(long position) => position <= next || next == length || lookups == 0;
}
