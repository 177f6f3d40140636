using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;

namespace Sluice.Cluster.Tests.Runs.Support;

[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;

/// <summary>A test that stops the installed operator, so that no other may run beside it.</summary>
[Collection(typeof(Alone))]
public abstract class DisruptiveTest(TestCluster cluster) : RunTest(cluster)
{
    private int? replicasToRestore;

    /// <summary>Set by <c>make endurance</c>, which asks for a hundred tasks and for outages of a minute.</summary>
    protected static bool IsEndurance => Environment.GetEnvironmentVariable("SLUICE_TEST_ENDURANCE") is { Length: > 0 };

    private Command Installation => Cluster.Kubectl.With("--namespace", TestCluster.OperatorNamespace);

    public override async ValueTask DisposeAsync()
    {
        await StartInstalledAsync();
        await base.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    /// <summary>Has a task for each sample, one for each group and a last one, and prints the total of the samples' numbers.</summary>
    protected WorkflowRunSpec ScatterAndGather(int samples, int groups) => Inline($$"""
        process SCATTER {
            input:
            val number
            output:
            tuple val("${number % {{groups}}}"), path('*.txt')
            script:
            {{Script($"{Checkpoints.Call("sample$number")}\necho $number > ${{number}}.txt")}}
        }
        process GROUP {
            input:
            tuple val(group), path(numbers)
            output:
            path '*.all'
            script:
            {{Script($"{Checkpoints.Call("group$group")}\ncat $numbers > ${{group}}.all")}}
        }
        process GATHER {
            input:
            path lists
            output:
            stdout
            script:
            {{Script($"{Checkpoints.Call("gather")}\ncat $lists | awk '{{ sum += \\$1 }} END {{ printf \"total %d\", sum }}'")}}
        }
        workflow {
            GATHER(GROUP(SCATTER(channel.of(1..{{samples}})).groupTuple()).collect()).view()
        }
        """);

    /// <summary>Waits for <see cref="ScatterAndGather"/> to end, and checks that it printed what an undisturbed run does, once.</summary>
    protected async Task AssertTotalAsync(int samples)
    {
        var log = await LogAsync(await Space.AwaitSuccessAsync(Demo));
        Assert.Equal(
            [$"total {Enumerable.Range(1, samples).Sum()}"], log.Where(line => line.StartsWith("total", StringComparison.Ordinal)));
    }

    /// <summary>The chart's values that give another release the images of this one.</summary>
    protected static string ImageValuesOf(V1Deployment installed)
    {
        var parts = installed.Spec.Template.Spec.Containers[0].Image.Split("/sluice-operator:");
        return $"image.registry={parts[0]},image.tag={parts[1]}";
    }

    protected Task AwaitMarksAsync(int count) =>
        Eventually.HoldsAsync(() => Checkpoints.Marks.Count >= count, () => $"The run stopped at {Checkpoints.Marks.Count} tasks");

    /// <summary>Stops the installed operator, and returns its settings for a process that serves this test's namespace.</summary>
    protected async Task<Dictionary<string, string>> ReplaceInstalledAsync(string identity)
    {
        var deployment = await StopInstalledAsync();
        var given = deployment.Spec.Template.Spec.Containers[0].Env.Where(
            variable => variable.Name.StartsWith("SLUICE_", StringComparison.Ordinal));
        return new(given.ToDictionary(variable => variable.Name, variable => variable.Value))
        {
            ["KUBECONFIG"] = Cluster.Kubeconfig,
            ["SLUICE_WATCH_NAMESPACES"] = Space.Name,
            ["POD_NAMESPACE"] = Space.Name,
            ["POD_NAME"] = identity,
        };
    }

    protected async Task<V1Deployment> StopInstalledAsync()
    {
        var deployment = await Cluster.Client.AppsV1.ReadNamespacedDeploymentAsync(
            "sluice", TestCluster.OperatorNamespace, cancellationToken: Cancellation);
        replicasToRestore = Math.Max(1, deployment.Spec.Replicas ?? 1);
        await Installation.RunAsync("scale", "deployment/sluice", "--replicas=0");
        await Eventually.HoldsAsync(
            async () => await Installation.RunAsync("get", "lease", "sluice", "--output", "jsonpath={.spec.holderIdentity}") == "",
            () => "The operator did not give up its Lease");
        return deployment;
    }

    protected async Task StartInstalledAsync()
    {
        if (replicasToRestore is { } replicas)
        {
            replicasToRestore = null;
            await Installation.RunAsync("scale", "deployment/sluice", $"--replicas={replicas}");
            await Installation.RunAsync("rollout", "status", "deployment/sluice", "--timeout=120s");
        }
    }
}
