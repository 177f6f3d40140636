using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Runs;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class LaunchesTests
{
    private static readonly WorkflowRunSpec Afresh = PlainSpec with { Resume = new() { Enabled = false } };

    private readonly RunRecord first = Begin(Run(), null);

    // If this changed between releases, an upgrade would start every unfinished run again.
    [Fact]
    public void The_definition_is_the_digest_of_the_fields_that_are_set_in_order_of_name() => Assert.Equal(
        Names.Hash("""{"params":{"a":1,"b":2},"source":{"inline":"workflow {}"},"workDir":"s3://bucket/work"}""", 32),
        Launches.DefinitionOf(PlainSpec with { Params = JsonOf("{'b':2,'a':1}") }));

    [Fact]
    public void Steering_a_run_does_not_start_it_again()
    {
        var steered = PlainSpec with
        {
            Suspend = true,
            MaxParallelTasks = 2,
            ActiveDeadlineSeconds = 9,
            TtlSecondsAfterFinished = 9,
            KeepFailedPods = true,
        };

        Assert.True(Launches.IsCurrent(first, Run(steered)));
    }

    [Fact]
    public void An_edit_a_retry_and_a_new_resource_each_begin_a_launch_in_the_same_session() =>
        Assert.All([Run(PlainSpec with { Stub = true }), Run(retry: "1"), Run(uid: "uid-2")], run =>
        {
            var next = Begin(run, first);

            Assert.False(Launches.IsCurrent(first, run));
            Assert.True(Launches.IsCurrent(next, run));
            Assert.Equal((first.Session, true), (next.Session, next.HasHistory));
            Assert.NotEqual(first.Launch, next.Launch);
        });

    [Fact]
    public void Removing_the_retry_annotation_is_no_retry() => Assert.True(Launches.IsCurrent(Begin(Run(retry: "1"), first), Run()));

    [Fact]
    public void A_cancelled_launch_stands_until_the_cancellation_is_withdrawn()
    {
        var cancelled = Run(PlainSpec with { Cancel = true });
        var record = first with { Ending = Launches.ImposedEnding(cancelled, first, Noon) };

        Assert.True(Launches.IsCurrent(record, cancelled));
        Assert.False(Launches.IsCurrent(record, Run()));
    }

    [Fact]
    public void Resume_can_be_turned_off_or_take_the_session_of_another_run()
    {
        var donor = Begin(Run(name: "other"), null);

        var clean = Begin(Run(Afresh), first);
        var borrowing = Begin(Run(PlainSpec with { Resume = new() { From = "other" } }), first, donor);

        Assert.False(clean.HasHistory);
        Assert.NotEqual(first.Session, clean.Session);
        Assert.Equal(donor.Session, borrowing.Session);
    }

    [Fact]
    public void A_clean_up_covers_every_session_that_the_resource_began()
    {
        var resumed = Begin(Run(retry: "1"), first);
        var second = Begin(Run(Afresh), resumed);
        var third = Begin(Run(Afresh, retry: "2"), second);

        Assert.Equal(first.Session, Assert.Single(resumed.SessionsToClean(resumed.RunUid)));
        Assert.Equal(new[] { first.Session, second.Session, third.Session }, third.SessionsToClean(third.RunUid));
    }

    [Fact]
    public void A_clean_up_spares_the_earlier_sessions_that_the_resource_is_not_known_to_have_begun()
    {
        var donor = Begin(Run(name: "other", uid: "uid-3"), null);
        RunRecord[] launches =
        [
            Begin(Run(Afresh, uid: "uid-2"), first),
            Begin(Run(Afresh, uid: "uid-2"), Begin(Run(uid: "uid-2"), first)),
            Begin(Run(Afresh), Begin(Run(PlainSpec with { Resume = new() { From = "other" } }), null, donor)),
            Begin(Run(Afresh), first with { OwnSessions = null }),
        ];

        Assert.All(launches, launch => Assert.Equal(launch.Session, Assert.Single(launch.SessionsToClean(launch.RunUid))));
    }

    [Fact]
    public void A_resource_that_never_launched_spares_the_earlier_sessions_of_a_deleted_one_of_its_name()
    {
        var second = Begin(Run(Afresh), first);

        Assert.Equal(second.Session, Assert.Single(second.SessionsToClean("uid-2")));
    }

    [Fact]
    public void A_record_keeps_a_hundred_sessions_at_most()
    {
        var last = Enumerable.Range(0, 150).Aggregate(first, (previous, _) => Begin(Run(Afresh), previous));

        Assert.Equal(100, last.SessionsToClean(last.RunUid).Count);
        Assert.DoesNotContain(first.Session, last.SessionsToClean(last.RunUid));
    }

    [Fact]
    public void A_mistake_in_resume_from_fails_and_keeps_the_own_session()
    {
        var run = Run(PlainSpec with { Resume = new() { From = "other" } });

        var missing = Begin(run, first);
        var elsewhere = Begin(run, first, first with { Session = Guid.NewGuid(), WorkDir = "s3://elsewhere/work" });

        Assert.Contains("No run named 'other'", missing.Ending?.Message, StringComparison.Ordinal);
        Assert.Contains("s3://elsewhere/work", elsewhere.Ending?.Message, StringComparison.Ordinal);
        Assert.Equal([first.Session, first.Session], [missing.Session, elsewhere.Session]);
    }

    [Fact]
    public void The_work_directory_is_that_of_the_run_or_of_the_installation_or_is_asked_for()
    {
        var run = Run(PlainSpec with { WorkDir = null });

        Assert.Equal("s3://bucket/work", Launches.Begin(Run(), null, null, "s3://site/work", Noon).WorkDir);
        Assert.Equal("s3://site/work", Launches.Begin(run, null, null, "s3://site/work/", Noon).WorkDir);
        Assert.Contains("Set spec.workDir", Begin(run, null).Ending?.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_deadline_counts_from_the_start_of_the_launch()
    {
        var run = Run(PlainSpec with { ActiveDeadlineSeconds = 60 });

        Assert.Null(Launches.ImposedEnding(run, first, Noon.AddSeconds(59)));
        Assert.Equal("DeadlineExceeded", Launches.ImposedEnding(run, first, Noon.AddSeconds(60))?.Reason);
    }

    private static RunRecord Begin(WorkflowRun run, RunRecord? previous, RunRecord? donor = null) =>
        Launches.Begin(run, previous, donor, null, Noon);
}
