using System.Text;
using CsCheck;
using k8s;
using Sluice.Api;
using Sluice.Operator.Runs;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class RunStatusesTests
{
    private readonly RunRecord running = Launches.Begin(Run(), null, null, null, Noon) with { SourceDigest = "digest" };

    [Theory]
    [InlineData(null, "Ready=Unknown Reconciling=True")]
    [InlineData(RunPhase.Succeeded, "Ready=True")]
    [InlineData(RunPhase.Failed, "Ready=False Stalled=True")]
    [InlineData(RunPhase.Cancelled, "Ready=False Stalled=True")]
    public void Conditions_follow_kstatus(RunPhase? ending, string expected)
    {
        var status = StatusOf(Run(), ending is { } phase ? Ended(phase, "") : running);

        Assert.Equal(expected, string.Join(' ', status.Conditions!.Select(condition => $"{condition.Type}={condition.Status}")));
    }

    [Fact]
    public void A_status_does_not_change_with_time_alone()
    {
        var earlier = StatusOf(Run(), running);

        var later = RunStatuses.Of(Run() with { Status = earlier }, running, new(), Noon.AddHours(1));

        Assert.Equal(KubernetesJson.Serialize(earlier), KubernetesJson.Serialize(later));
    }

    [Fact]
    public void A_recovering_run_keeps_its_phase_and_its_counts()
    {
        var before = RunStatuses.Of(Run(), running, new(new() { Succeeded = 7 }), Noon);

        var after = StatusOf(Run() with { Status = before }, running);

        Assert.Equal((RunPhase.Running, 7), (after.Phase, after.Tasks?.Succeeded));
    }

    [Fact]
    public void A_run_is_settled_until_it_is_edited_or_retried()
    {
        var status = StatusOf(Run(), Ended(RunPhase.Failed, "no"));
        var edited = Run() with { Status = status };
        edited.Metadata.Generation = 2;

        Assert.True((Run() with { Status = status }).IsSettled());
        Assert.False((Run(retry: "1") with { Status = status }).IsSettled());
        Assert.False(edited.IsSettled());
    }

    [Fact]
    public void A_long_message_keeps_its_start_and_its_end_and_splits_no_character() => Gen.Int[0, 20_000].Seeded().Sample(
        length =>
        {
            var middle = new string('x', length % 2) + string.Concat(Enumerable.Repeat("🧬", length));
            var status = StatusOf(Run(), Ended(RunPhase.Failed, $"Start{middle}End"));

            Assert.Matches("(?s)^Start.*End$", status.Message);
            Assert.InRange(status.Message!.Length, 0, RunStatuses.LongestMessage);
            Assert.Equal(status.Message, Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(status.Message)));
            Assert.All(status.Conditions!, condition => Assert.InRange(condition.Message.Length, 1, 256));
        });

    private RunRecord Ended(RunPhase phase, string message) => running with { Ending = new(phase, "Reason", message, Noon) };

    private static WorkflowRunStatus StatusOf(WorkflowRun run, RunRecord record) => RunStatuses.Of(run, record, new(), Noon);
}
