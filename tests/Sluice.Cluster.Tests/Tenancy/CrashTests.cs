using System.Text.Json.Nodes;
using k8s;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Tenancy;

public sealed class CrashTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    private const string Guilty = "guilty";

    [Fact]
    public async Task The_run_that_is_evaluated_at_every_crash_is_quarantined_until_it_is_edited_and_its_neighbour_is_spared()
    {
        var variables = await ReplaceInstalledAsync("only");
        var stuck = Steps("first");
        stuck = stuck with { Source = new() { Inline = stuck.Source.Inline!.Replace(".view()", ".view { sleep(params.pause); it }") } };
        Checkpoints.Hold("healthy", "first");
        using (new OperatorProcess(variables))
        {
            await ApplyAsync(Steps("healthy"));
            await ApplyAsync(stuck with { Params = new() { ["pause"] = 600_000 } }, Guilty);
            await Checkpoints.AwaitAsync("healthy", "first");
            Checkpoints.Release("first");
            await Space.AwaitAsync(Guilty, status => status.Tasks?.Succeeded == 1);
            await AwaitRecordAsync(Guilty, isCatchingUp: false, crashes: 0);
        }

        // The test stands in for the fault: it kills each operator once that is in the midst of the guilty run's code.
        for (var crashes = 0; crashes < 3; crashes++)
        {
            var writer = (await RecordOfAsync(Demo))["writer"]!.ToString();
            using var doomed = new OperatorProcess(variables);
            await Eventually.HoldsAsync(async () => $"{(await RecordOfAsync(Demo))["writer"]}" != writer, () => "Nobody took over");
            await AwaitRecordAsync(Demo, isCatchingUp: false, crashes: 0);
            await AwaitRecordAsync(Guilty, isCatchingUp: true, crashes);
        }

        using var survivor = new OperatorProcess(variables);
        var status = (await Space.AwaitAsync(Guilty, status => status.Phase == RunPhase.Failed)).Status!;
        Assert.All(status.Conditions!, condition => Assert.Equal("Quarantined", condition.Reason));
        AssertHolds(status.Message, "quarantined", "3 times", WellKnown.RetryAnnotation);

        Checkpoints.Release("healthy");
        await PatchAsync("{params: {pause: 0}}", Guilty);
        await Space.AwaitSuccessAsync(Demo);
        await Space.AwaitSuccessAsync(Guilty);
        Assert.Equal(["first", "healthy"], Checkpoints.Marks);
    }

    private Task AwaitRecordAsync(string run, bool isCatchingUp, int crashes) => Eventually.HoldsAsync(
        async () => await RecordOfAsync(run) is var record
            && ((bool?)record["isCatchingUp"] ?? false, (int?)record["crashes"] ?? 0) == (isCatchingUp, crashes),
        () => $"The record of {run} never said {isCatchingUp} and {crashes}");

    private async Task<JsonNode> RecordOfAsync(string run)
    {
        var record =
            await Cluster.Client.CoreV1.ReadNamespacedConfigMapAsync($"sluice-run-{run}", Space.Name, cancellationToken: Cancellation);
        return JsonNode.Parse(record.Data["run.json"])!;
    }
}
