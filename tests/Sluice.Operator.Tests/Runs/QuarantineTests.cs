using k8s.Models;
using Microsoft.Extensions.Time.Testing;
using Sluice.Operator.Cluster;
using Sluice.Operator.Runs;
using Sluice.Operator.Tests.Cluster;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class QuarantineTests
{
    private static readonly RunRecord Begun = Launches.Begin(Run(), null, null, null, Noon);

    [Fact]
    public void A_run_that_was_waiting_for_its_tasks_is_blamed_for_no_crash()
    {
        var reviewed = Quarantine.Review(Begun with { IsCatchingUp = false }, Noon);

        Assert.Equal((0, true, null), (reviewed.Crashes, reviewed.IsCatchingUp, reviewed.Ending));
    }

    [Fact]
    public void A_suspect_that_was_waiting_for_its_turn_is_blamed_for_no_further_crash() =>
        Assert.Equal(1, Quarantine.Review(Quarantine.Review(Quarantine.Review(Begun, Noon), Noon), Noon).Crashes);

    [Fact]
    public void The_third_crash_ends_the_launch_and_a_retry_starts_with_none()
    {
        var ended = Quarantine.Review(Begun with { Crashes = 2 }, Noon);
        var retried = Launches.Begin(Run(retry: "again"), ended, null, null, Noon);

        Assert.Equal(Reasons.Quarantined, ended.Ending!.Reason);
        Assert.Equal((0, null, ended.Session), (retried.Crashes, retried.Ending, retried.Session));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 2)]
    public async Task A_suspect_is_marked_before_it_runs_and_is_cleared_only_by_catching_up(bool catchesUp, int crashesLeft)
    {
        var (api, key, caughtUp) = (new ScriptedApi(), new ObjectKey("lab", "demo"), new TaskCompletionSource<bool?>());
        var saved = RunRecords.ToConfigMap(key, Begun, "1");
        api.Answer(saved).Answer(saved).Answer(saved);
        var suspect = Begun with { Crashes = 2, IsCatchingUp = false };
        var stored = await new RunRecords(api.Of<V1ConfigMap>(), Settings).TakeOverAsync(key, null, suspect, Cancellation);
        var clock = new FakeTimeProvider();

        var admission = new Quarantine(clock).AdmitAsync(stored, caughtUp.Task, Cancellation);
        Assert.False(admission.IsCompleted);
        clock.Advance(Quarantine.Handicap * suspect.Crashes);
        var discharge = await admission;
        Assert.True(stored.Record.IsCatchingUp);
        caughtUp.SetResult(catchesUp);
        await discharge;

        Assert.Equal((false, crashesLeft), (stored.Record.IsCatchingUp, stored.Record.Crashes));
    }
}
