using System.Collections.Concurrent;
using Sluice.Interpreter.Budgeting;

namespace Sluice.Workflow.Dataflow;

/// <summary>
/// The heart of a run. All of the pipeline's code runs here, one event at a time; slow work happens elsewhere and
/// comes back as an event. The run is over when no event is left and no work is out.
/// </summary>
internal sealed class EventLoop : IDisposable
{
    private const int QuietMilliseconds = 500;

    private readonly BlockingCollection<Action> events = [];
    private readonly HashSet<Task> workOut = [];
    private readonly Queue<Action> consequences = new();

    // The collection's own count lags: an event can be taken before its adder has counted it, and then hides the one behind it.
    private int unhandled;

    /// <summary>Is called, once, each time that no event has come for a moment.</summary>
    public Action? OnQuiet { get; set; }

    /// <summary>Queues an event. Any thread may call this.</summary>
    public void Post(Action handler)
    {
        Interlocked.Increment(ref unhandled);
        events.Add(handler);
    }

    /// <summary>Queues a consequence of the current event. It comes before any other event, so no timing can change its place.</summary>
    public void Defer(Action consequence) => consequences.Enqueue(consequence);

    /// <summary>Runs what was deferred, and what that defers in turn.</summary>
    public void Settle()
    {
        while (consequences.TryDequeue(out var consequence))
        {
            Meter.Step();
            consequence();
        }
    }

    /// <summary>Keeps the run alive until the work ends, then continues on the loop. If the work throws, so does the loop.</summary>
    public void Await<T>(Task<T> work, Action<T> then) => Await(work, () => then(work.Result));

    /// <inheritdoc cref="Await{T}"/>
    public void Await(Task work, Action? then = null)
    {
        var posting = new TaskCompletionSource();
        workOut.Add(posting.Task);
        work.ContinueWith(
            _ =>
            {
                Post(() =>
                {
                    workOut.Remove(posting.Task);
                    work.GetAwaiter().GetResult();
                    then?.Invoke();
                });
                posting.SetResult();
            },
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default);
    }

    /// <summary>Like <see cref="Await{T}"/>, but goes on within the current event if the work has ended already.</summary>
    public void ContinueWith<T>(Task<T> work, Action<T> then)
    {
        if (work.IsCompletedSuccessfully)
        {
            then(work.Result);
        }
        else
        {
            Await(work, then);
        }
    }

    /// <summary>Runs code on the loop for work that is out. Any thread may call this.</summary>
    public Task<T> InvokeAsync<T>(Func<T> code, CancellationToken cancellation)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(() => answer.SetResult(code()));
        return answer.Task.WaitAsync(cancellation);
    }

    public void Run(CancellationToken cancellation)
    {
        for (Settle(); Volatile.Read(ref unhandled) > 0 || workOut.Count > 0; Settle())
        {
            var handler = NextEvent(cancellation);
            Interlocked.Decrement(ref unhandled);
            Meter.Progress();
            handler();
        }
    }

    /// <summary>Waits for the work that is out, which the caller has cancelled, and drops every event.</summary>
    public void Abandon()
    {
        Task.WaitAll(workOut);
        workOut.Clear();
        while (events.TryTake(out _))
        {
            Interlocked.Decrement(ref unhandled);
        }
    }

    public void Dispose() => events.Dispose();

    private Action NextEvent(CancellationToken cancellation)
    {
        using var pause = Meter.Waiting();
        if (events.TryTake(out var next, QuietMilliseconds, cancellation))
        {
            return next;
        }

        OnQuiet?.Invoke();
        return events.Take(cancellation);
    }
}
