using Sluice.Api;
using Sluice.Operator.Runs;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class RunFinalizerTests
{
    [Theory]
    [InlineData(null, RunPhase.Running, false, true)]
    [InlineData(null, RunPhase.Succeeded, false, false)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Succeeded, false, true)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Succeeded, true, false)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Failed, false, false)]
    [InlineData(CleanupPolicy.OnDelete, RunPhase.Succeeded, false, true)]
    public void A_run_is_held_while_it_runs_or_owes_a_clean_up(CleanupPolicy? policy, RunPhase phase, bool isCleanedUp, bool isHeld)
    {
        var run = InPhase(policy, phase);
        run.Metadata.Finalizers = [RunFinalizer.Entry];

        Assert.Equal(isHeld, RunFinalizer.Holds(run, isCleanedUp));
    }

    [Fact]
    public void A_restart_does_not_hold_a_cleaned_run_again() =>
        Assert.False(RunFinalizer.Holds(InPhase(CleanupPolicy.OnSuccess, RunPhase.Succeeded), isCleanedUp: false));

    private static WorkflowRun InPhase(CleanupPolicy? policy, RunPhase phase) => new()
    {
        Metadata = Run().Metadata,
        Spec = PlainSpec with { Cleanup = policy },
        Status = new() { Phase = phase, ObservedGeneration = 1 },
    };
}
