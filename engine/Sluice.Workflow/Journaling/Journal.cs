namespace Sluice.Workflow.Journaling;

/// <summary>
/// Adds to a session's record of the order in which results were consumed, and of all else that decided what a launch did.
/// Entries gather in memory and are stored together, at the latest before a task that may depend on them is ordered.
/// </summary>
internal sealed class Journal(JournalFolder folder, string launch, TimeProvider clock, Action<int> stored, CancellationToken cancellation)
{
    // What a crash can leave for the recovery to read one by one, and what a run that orders nothing keeps in memory.
    private const int MostUnstoredResults = 100;
    private const int MostUnstoredEntries = 5000;

    // After a burst of this many segments, a busy run's orders share one for each interval.
    private const int Burst = 100;
    private const int FewestBoundAtEnd = 5;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private readonly long opened = clock.GetTimestamp();
    private readonly HashSet<string> unconsumed = [];
    private JournalSegment? unstored;
    private Task lastFlush = Task.CompletedTask;
    private bool isFlushDue;
    private TimeSpan nextTurn = -Burst * Interval;

    /// <summary>Makes sure that the launch has a segment, even if it comes to take every result in the recorded order.</summary>
    public void Begin() => Change(_ => { });

    /// <summary>
    /// Notes a try that has an order, since a clean-up needs its hash to find its directory. A hash that is never consumed is stored
    /// at the end, so no order waits for it.
    /// </summary>
    public void Expect(string hash)
    {
        lock (gate)
        {
            unconsumed.Add(hash);
        }
    }

    public void Append(string hash) => Change(segment =>
    {
        segment.Consumed.Add(hash);
        unconsumed.Remove(hash);
    });

    public void Append(JournalNote note) => Change(segment => segment.Notes.Add(note));

    public void Append(ResultCopy result) => Change(segment => (segment.Results ??= []).Add(result));

    /// <summary>Ends when all that was appended so far is stored.</summary>
    public Task FlushAsync()
    {
        lock (gate)
        {
            if (unstored is not null && !isFlushDue)
            {
                isFlushDue = true;
                lastFlush = StoreAsync(lastFlush);
            }

            return lastFlush;
        }
    }

    /// <summary>Flushes, and leaves the journal quick to read for the next launch.</summary>
    public Task FinishAsync()
    {
        async Task BindAfterAsync(Task flush)
        {
            await flush;
            await folder.BindAsync(FewestBoundAtEnd, cancellation);
        }

        lock (gate)
        {
            if (unconsumed.Count > 0)
            {
                Change(segment => (segment.Unconsumed ??= []).AddRange(unconsumed));
                unconsumed.Clear();
            }

            return lastFlush = BindAfterAsync(FlushAsync());
        }
    }

    private void Change(Action<JournalSegment> change)
    {
        lock (gate)
        {
            change(unstored ??= new(JournalSegment.CurrentFormat, launch, [], []));
            if (unstored.Entries >= MostUnstoredEntries || unstored.Results?.Count >= MostUnstoredResults)
            {
                // Should it fail, so does every later flush.
                _ = FlushAsync();
            }
        }
    }

    private async Task StoreAsync(Task earlierFlush)
    {
        await earlierFlush;
        await Task.Delay(folder.IsRemote ? TakeTurn() : TimeSpan.Zero, clock, cancellation);
        JournalSegment segment;
        lock (gate)
        {
            (segment, unstored, isFlushDue) = (unstored!, null, false);
        }

        stored(await folder.AddAsync(segment, cancellation));
    }

    private TimeSpan TakeTurn()
    {
        var now = clock.GetElapsedTime(opened);
        var earliest = now - (Burst * Interval);
        nextTurn = (nextTurn > earliest ? nextTurn : earliest) + Interval;
        return nextTurn > now ? nextTurn - now : TimeSpan.Zero;
    }
}
