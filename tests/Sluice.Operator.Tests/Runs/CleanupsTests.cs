using Sluice.Api;
using Sluice.Operator.Runs;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class CleanupsTests
{
    private static readonly Guid Session = Guid.NewGuid();

    [Theory]
    [InlineData(null, RunPhase.Succeeded, true, false)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Succeeded, false, true)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Failed, true, false)]
    [InlineData(CleanupPolicy.OnDelete, RunPhase.Succeeded, false, false)]
    [InlineData(CleanupPolicy.OnDelete, RunPhase.Failed, true, true)]
    public void Files_go_only_when_the_policy_says_so(CleanupPolicy? policy, RunPhase phase, bool isDeleted, bool isDue)
    {
        var run = InSession("demo", policy, phase);
        run.Metadata.DeletionTimestamp = isDeleted ? Noon : null;

        Assert.Equal(isDue, Cleanups.IsDue(run));
    }

    [Theory]
    [InlineData(true, 2, null, true)]
    [InlineData(false, 2, null, false)]
    [InlineData(true, 3, null, false)]
    [InlineData(true, 2, "1", false)]
    public void Deleting_a_success_leaves_its_clean_up_due_unless_an_edit_or_a_retry_is_pending(
        bool isDeleted, int generation, string? retry, bool isDue)
    {
        var run = InSession("demo", CleanupPolicy.OnSuccess, RunPhase.Succeeded) with { Metadata = Run(retry: retry).Metadata };
        run.Metadata.DeletionTimestamp = isDeleted ? Noon : null;
        run.Metadata.Generation = generation;

        Assert.Equal(isDue, Cleanups.IsDue(run));
    }

    [Theory]
    [InlineData(null, RunPhase.Succeeded, true)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Running, true)]
    [InlineData(CleanupPolicy.OnSuccess, RunPhase.Succeeded, false)]
    public void Another_run_of_the_session_holds_the_files_until_it_gives_them_up(CleanupPolicy? policy, RunPhase phase, bool holds)
    {
        var run = InSession("demo", CleanupPolicy.OnSuccess, RunPhase.Succeeded);

        Assert.Equal(holds, Cleanups.FindSharer(run, Session, [run, InSession("other", policy, phase)]) is not null);
    }

    [Fact]
    public void A_run_that_is_about_to_resume_from_this_one_holds_the_files()
    {
        var heir = Run(PlainSpec with { Resume = new() { From = "demo" } }, "heir", "uid-2");

        Assert.Same(heir, Cleanups.FindSharer(Run(), Session, [Run(name: "stranger", uid: "uid-3"), heir]));
    }

    private static WorkflowRun InSession(string name, CleanupPolicy? policy, RunPhase phase) => new()
    {
        Metadata = Run(name: name, uid: name).Metadata,
        Spec = PlainSpec with { Cleanup = policy },
        Status = new() { Phase = phase, ObservedGeneration = 1, SessionId = Session.ToString() },
    };
}
