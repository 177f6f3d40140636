using System.Threading.Channels;

namespace Sluice.Operator.Control;

/// <summary>Keys that need work. Duplicates merge, and a key is with at most one worker at a time.</summary>
internal sealed class WorkQueue<TKey>(TimeProvider clock)
    where TKey : notnull
{
    private readonly Lock gate = new();
    private readonly Channel<TKey> ready = Channel.CreateUnbounded<TKey>();
    private readonly HashSet<TKey> waiting = [];
    private readonly HashSet<TKey> taken = [];
    private readonly Dictionary<TKey, Alarm> alarms = [];

    /// <summary>How many keys wait for a worker.</summary>
    public int Length => ready.Reader.Count;

    public void Add(TKey key)
    {
        lock (gate)
        {
            if (waiting.Add(key) && !taken.Contains(key))
            {
                ready.Writer.TryWrite(key);
            }
        }
    }

    /// <summary>Adds a key within a delay, so that a burst of changes costs one look. The earliest request counts.</summary>
    public void AddWithin(TKey key, TimeSpan delay)
    {
        // Timers have a longest delay, and coming back early costs only another look.
        var bounded = TimeSpan.FromTicks(Math.Clamp(delay.Ticks, 0, TimeSpan.TicksPerDay));
        lock (gate)
        {
            var earlier = alarms.GetValueOrDefault(key);
            if (!waiting.Contains(key) && (earlier is null || earlier.Delay - clock.GetElapsedTime(earlier.SetAt) > bounded))
            {
                earlier?.Timer.Dispose();
                alarms[key] = new(clock.CreateTimer(_ => Add(key), null, bounded, Timeout.InfiniteTimeSpan), clock.GetTimestamp(), bounded);
            }
        }
    }

    public async ValueTask<TKey> TakeAsync(CancellationToken cancellation)
    {
        var key = await ready.Reader.ReadAsync(cancellation);
        lock (gate)
        {
            waiting.Remove(key);
            taken.Add(key);
            if (alarms.Remove(key, out var alarm))
            {
                alarm.Timer.Dispose();
            }
        }

        return key;
    }

    /// <summary>
    /// Ends the work on a key. It returns at once if it was added meanwhile, and otherwise after <paramref name="again"/>.
    /// </summary>
    public void Done(TKey key, TimeSpan? again)
    {
        lock (gate)
        {
            taken.Remove(key);
            if (waiting.Contains(key))
            {
                ready.Writer.TryWrite(key);
            }
            else if (again is { } delay)
            {
                AddWithin(key, delay);
            }
        }
    }

    private sealed record Alarm(ITimer Timer, long SetAt, TimeSpan Delay);
}
