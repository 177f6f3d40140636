using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Runs;

public sealed class RecoveryTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    [Fact]
    public async Task A_restarted_operator_adopts_live_pods_and_keeps_to_its_commit_and_parameters()
    {
        await using var git = await GitServer.StartAsync(Cluster);
        var commit = await git.CommitAsync(("main.nf", Steps("finished running unwatched", "echo $params.genome >&2").Source.Inline!));
        await CreateAsync("configmap", "site", "genome=GRCh37");
        Checkpoints.Hold("running", "unwatched");
        var spec = From(new() { Git = new() { Url = git.Url } });
        await ApplyAsync(spec with { ParamsFrom = [new() { ConfigMapRef = new() { Name = "site" } }] });
        await Checkpoints.AwaitAsync("running", "unwatched");
        await AwaitAsync(status => status.Tasks?.Succeeded == 1);

        await StopInstalledAsync();
        await git.CommitAsync(("main.nf", "workflow { error 'The branch has moved.' }"));
        await Space.Kubectl.RunAsync("patch", "configmap", "site", "--patch", "data: {genome: GRCh38}");
        Checkpoints.Release("unwatched");
        await Eventually.HoldsAsync(
            async () => (await PodsAsync()).Any(
                pod => pod.GetAnnotation(WellKnown.TaskAnnotation) == "STEP (unwatched)" && pod.Status.Phase == "Succeeded"),
            () => "The pod did not end alone");
        await StartInstalledAsync();
        await AwaitAsync(status => status.Tasks is { Running: 1, Pending: 0 });
        Checkpoints.Release("running");

        var status = await Space.AwaitSuccessAsync(Demo);
        Assert.Equal(["finished", "running", "unwatched"], Checkpoints.Marks);
        Assert.Equal(commit, status.Commit);
        Assert.Single(await LogAsync(status), "done finished");
        await AwaitPodsAsync(0);
    }

    [Fact]
    public async Task Killing_the_operator_again_and_again_repeats_no_task_and_changes_no_output()
    {
        var (samples, groups, kills) = IsEndurance ? (90, 9, 20) : (13, 2, 4);
        var tasks = samples + groups + 1;
        var variables = await ReplaceInstalledAsync("only");
        await ApplyAsync(ScatterAndGather(samples, groups) with { MaxParallelTasks = 3 });

        var random = new Random(7);
        for (var kill = 1; kill <= kills; kill++)
        {
            using var doomed = new OperatorProcess(variables);
            await AwaitMarksAsync(kill * (tasks - 4) / kills);
            await Task.Delay(random.Next(2000), Cancellation);
        }

        using var survivor = new OperatorProcess(variables);
        await AssertTotalAsync(samples);
        Assert.Distinct(Checkpoints.Marks);
        Assert.Equal(tasks, Checkpoints.Marks.Count);
    }

    [Fact]
    public async Task A_standby_takes_over_from_a_frozen_leader_which_then_starts_nothing_and_exits()
    {
        var variables = await ReplaceInstalledAsync("first");
        using var first = new OperatorProcess(variables);
        Checkpoints.Hold("a", "b");
        await ApplyAsync(Steps("a b") with { MaxParallelTasks = 1 });
        await AwaitAsync(status => status.Tasks?.Running == 1);
        using var second = new OperatorProcess(new Dictionary<string, string>(variables) { ["POD_NAME"] = "second" });

        await first.SignalAsync("STOP");
        Checkpoints.Release("a", "b");
        var status = await Space.AwaitSuccessAsync(Demo);
        await AwaitPodsAsync(0);
        await first.SignalAsync("CONT");

        Assert.Equal(1, await first.ExitCodeAsync());
        Assert.Empty(await PodsAsync());
        Assert.Equal(["a", "b"], Checkpoints.Marks);
        Assert.Equal(KubernetesJson.Serialize(status), KubernetesJson.Serialize(await AwaitAsync(_ => true)));
        Assert.Equal("second", await HolderAsync());

        await second.SignalAsync("TERM");
        Assert.Equal((0, ""), (await second.ExitCodeAsync(), await HolderAsync()));

        Task<string> HolderAsync() => Space.Kubectl.RunAsync("get", "lease", "sluice", "--output", "jsonpath={.spec.holderIdentity}");
    }
}
