using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Hosting;
using Sluice.Workflow.Running;

namespace Sluice.Workflow.Hosting;

/// <summary>The way into the engine.</summary>
public static class PipelineRun
{
    /// <summary>Runs a pipeline to its end on a thread of its own. Whatever goes wrong in it is in the outcome, not thrown.</summary>
    public static Task<RunOutcome> RunAsync(
        RunRequest request, IHost host, ITaskExecutor executor, IReadOnlyList<IRunObserver> observers, CancellationToken cancellation) =>
        OnOwnThreadAsync(request, () =>
        {
            using var evaluation = new RunEvaluation(request, host, executor, observers, cancellation);
            return evaluation.Evaluate();
        });

    internal static Task<RunOutcome> OnOwnThreadAsync(RunRequest request, Func<RunOutcome> evaluate)
    {
        var outcome = new TaskCompletionSource<RunOutcome>(TaskCreationOptions.RunContinuationsAsynchronously);
        var stackSize = (request.Meter?.Budgets ?? new()).StackBytes + StackGuard.Reserve;
        new Thread(Evaluate, stackSize) { Name = $"Run {request.RunName}", IsBackground = true }.Start();
        return outcome.Task;

        void Evaluate()
        {
            try
            {
                outcome.SetResult(evaluate());
            }
            catch (Exception error)
            {
                // Left to escape its thread, it would end every other run in the process.
                outcome.SetResult(new(RunStatus.Failed, RunFailure.Of(error).Report, 1));
            }
        }
    }
}
