using Sluice.Interpreter.Hosting;
using Sluice.Operator.Sandbox;
using Sluice.Workflow.Hosting;

using TaskCounts = Sluice.Api.TaskCounts;

namespace Sluice.Operator.Runs;

/// <summary>Notes what the engine and the stores report of a launch, for its status, its log and the metrics.</summary>
internal sealed class LaunchObserver(RunLog log, OperatorMetrics metrics, TimeProvider clock, Action changed) : IRunObserver
{
    // A store repeats its notice every half minute, and gives none when the outage ends.
    private static readonly TimeSpan NoticeLife = TimeSpan.FromSeconds(40);

    private readonly TaskCompletionSource<bool?> caughtUp = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile Notice? outage;
    private volatile int journalHead;

    /// <summary>Must observe the run along with this.</summary>
    public TaskTally Tally { get; } = new();

    /// <summary>True once the run waits for the outside; false if it was stopped first; null if it has ended.</summary>
    public Task<bool?> CaughtUp => caughtUp.Task;

    public int JournalHead => journalHead;

    public string? Outage => outage is var (text, at) && clock.GetElapsedTime(at) < NoticeLife ? text : null;

    public TaskCounts Counts
    {
        get
        {
            var (pending, running, succeeded, cached, failed) = Tally.Total;
            return new() { Pending = pending, Running = running, Succeeded = succeeded, Cached = cached, Failed = failed };
        }
    }

    public void OnJournalStored(int segments)
    {
        journalHead = segments;
        changed();
    }

    public void OnIdle() => caughtUp.TrySetResult(true);

    public void OnEvaluationEnded(bool wasStopped) => caughtUp.TrySetResult(wasStopped ? false : null);

    public void OnTask(TaskReport task, TaskState? previous)
    {
        changed();
        metrics.Tasks.Note(task, previous, clock.GetUtcNow());

        // A large run may never be idle, but a task that ends after running is no part of a replay either.
        if (previous == TaskState.Running && task.State is TaskState.Succeeded or TaskState.Failed)
        {
            OnIdle();
        }

        if (task.State is TaskState.Succeeded or TaskState.Cached or TaskState.Failed)
        {
            log.Write(OutputKind.Info, $"[{task.ShortHash}] {task.State} process > {task.Name}", task.IsRepeat);
        }
    }

    public void NoteOutage(string text)
    {
        log.Write(OutputKind.Warning, text);
        outage = new(log.Mask(text), clock.GetTimestamp());
        OnIdle();
        changed();
    }

    private sealed record Notice(string Text, long At);
}
