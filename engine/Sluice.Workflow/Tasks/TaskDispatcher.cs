using Sluice.Workflow.Caching;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;
using Sluice.Workflow.Running;

namespace Sluice.Workflow.Tasks;

/// <summary>Sends planned tasks off the run's thread, and brings their outcomes back to it in the journal's order.</summary>
internal sealed class TaskDispatcher(Graph graph, TaskRunner runner, RunJournal journal, TaskBoard board) : IDisposable
{
    private readonly CancellationTokenSource halting = new();

    /// <summary>The failure that ends the run once its running tasks have finished; null until there is one.</summary>
    public TaskFailedException? Halt { get; private set; }

    /// <summary>Withdraws the tasks that have not started.</summary>
    public void HaltWith(TaskFailedException failure)
    {
        Halt ??= failure;
        halting.Cancel();
    }

    /// <param name="id">The attempt's id on the board.</param>
    /// <param name="plan">What to run.</param>
    /// <param name="next">For a retry, the try after the one that failed.</param>
    /// <param name="consume">Takes the outcome. It is not called for a task that is withdrawn.</param>
    public void Dispatch(long id, TaskPlan plan, TaskTry? next, Action<TaskOutcome> consume)
    {
        void Offer(TaskOutcome outcome) => journal.Sequencer.Offer(outcome.JournalEntry, () =>
        {
            graph.Work.AddResult(outcome.Try.Hash, outcome.Result);
            var isRepeat = journal.Memory?.IsRepeat($"ended {outcome.JournalEntry}") ?? false;
            consume(outcome with { IsRepeat = isRepeat });
            graph.Loop.Settle();
        });

        void OnFound(Lookup found)
        {
            board.Update(id, report => Describe(report, plan, found));
            if (found.Outcome is { } known)
            {
                Offer(known);
            }

            if (found.Submission is not null)
            {
                graph.Loop.Await(ExecuteAsync(id, plan, found), outcome =>
                {
                    if (found.Outcome is null && outcome is not null)
                    {
                        Offer(outcome);
                    }
                });
            }

            journal.Sequencer.EndLookup();
        }

        // The look-up is an event of its own. By then a source has made all of its tasks, and one listing can serve their inputs.
        journal.Sequencer.BeginLookup();
        graph.Loop.Post(() => graph.Loop.ContinueWith(runner.LookUpAsync(plan, next, graph.Options.Stopping), OnFound));
    }

    public void Dispose()
    {
        halting.Dispose();
        runner.Dispose();
    }

    // Null if the task was withdrawn before it started.
    private async Task<TaskOutcome?> ExecuteAsync(long id, TaskPlan plan, Lookup found)
    {
        using var withdrawal = CancellationTokenSource.CreateLinkedTokenSource(graph.Options.Stopping);
        using var untilStarted = halting.Token.Register(withdrawal.Cancel);
        void OnStarted()
        {
            untilStarted.Unregister();
            graph.Loop.Post(() => board.Update(id, report => report with { State = TaskState.Running }));
        }

        try
        {
            withdrawal.Token.ThrowIfCancellationRequested();
            return await runner.ExecuteAsync(plan, found, OnStarted, graph.Loop, withdrawal.Token);
        }
        catch (OperationCanceledException) when (halting.IsCancellationRequested)
        {
            return null;
        }
    }

    private TaskReport Describe(TaskReport report, TaskPlan plan, Lookup found) => report with
    {
        Name = plan.Order.Name,
        Tag = plan.Submission.Tag,
        Attempt = plan.Order.Attempt,
        Container = plan.Submission.Container,
        Resources = plan.Submission.Resources,
        Script = plan.Order.Script,
        Inputs = plan.Order.Inputs,
        Environment = plan.Order.Environment,
        Scratch = plan.Submission.Scratch,
        Hash = found.Outcome is { IsSkipped: true } ? null : found.Try.Hash,
        Directory = found.Outcome is { IsSkipped: true } ? null : graph.Work.DirectoryOf(found.Try.Hash),
    };
}
