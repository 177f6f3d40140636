using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Runs;

public sealed class ResumeTests(TestCluster cluster) : RunTest(cluster)
{
    [Fact]
    public async Task An_edit_keeps_finished_and_running_tasks()
    {
        Checkpoints.Hold("running");
        await ApplyAsync(Steps("finished running"));
        await Checkpoints.AwaitAsync("running");

        // An edit deletes the pods that are still Pending, and a kubelet may report a start later than the task calls.
        var before = await AwaitAsync(status => status.Tasks is { Succeeded: 1, Running: 1 });

        await ApplyAsync(Steps("finished running added"));
        await Checkpoints.AwaitAsync("added");
        Checkpoints.Release("running");

        var after = await Space.AwaitSuccessAsync(Demo);
        Assert.Equal(["added", "finished", "running"], Checkpoints.Marks);
        Assert.Equal((before.SessionId, new TaskCounts { Succeeded = 2, Cached = 1 }), (after.SessionId, after.Tasks));
    }

    [Fact]
    public async Task Deleting_a_run_stops_its_pods_and_creating_it_again_resumes()
    {
        Checkpoints.Hold("interrupted");
        var spec = Steps("finished interrupted");
        await ApplyAsync(spec);
        await Checkpoints.AwaitAsync("interrupted");
        await AwaitAsync(status => status.Tasks is { Succeeded: 1, Running: 1 });
        await AwaitPodsAsync(1);

        await Space.Kubectl.RunAsync("delete", "wfr", Demo);
        Assert.Empty(await PodsAsync());
        Checkpoints.Release("interrupted");

        Assert.Equal(new TaskCounts { Succeeded = 1, Cached = 1 }, (await SucceedAsync(spec)).Tasks);
        Assert.Equal(["finished", "interrupted", "interrupted"], Checkpoints.Marks);
    }

    [Fact]
    public async Task Runs_share_results_only_by_resume_from_and_resume_can_be_turned_off()
    {
        var spec = Steps("a");
        await SucceedAsync(spec);

        var borrowing = await SucceedAsync(spec with { Resume = new() { From = Demo } }, "borrowing");
        var others = await Task.WhenAll(SucceedAsync(spec, "separate"), SucceedAsync(spec with { Resume = new() { Enabled = false } }));

        Assert.Equal(new TaskCounts { Cached = 1 }, borrowing.Tasks);
        Assert.All(others, status => Assert.Equal(new TaskCounts { Succeeded = 1 }, status.Tasks));
        Assert.Equal(["a", "a", "a"], Checkpoints.Marks);
    }

    [Fact]
    public async Task A_retry_runs_only_what_failed()
    {
        Checkpoints.Hold("flaky");
        var spec = Steps("sound flaky", "[[ $name == sound || -n \\${MENDED:-} ]] || exit 1", "pod env: 'MENDED', config: 'switch/value'");
        await CreateAsync("configmap", "switch", "value=");
        await ApplyAsync(spec);
        await AwaitAsync(status => status.Tasks?.Succeeded == 1);
        Checkpoints.Release("flaky");
        await AwaitAsync(status => status.Phase == RunPhase.Failed);

        await Space.Kubectl.RunAsync("patch", "configmap", "switch", "--patch", "data: {value: 'yes'}");
        await RetryAsync();

        Assert.Equal(new TaskCounts { Succeeded = 1, Cached = 1 }, (await Space.AwaitSuccessAsync(Demo)).Tasks);
        Assert.Equal(["flaky", "flaky", "sound"], Checkpoints.Marks);
    }
}
