using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Runs.Support;

/// <summary>Gives each test a namespace, checkpoints for its tasks, and short ways to do what a user does.</summary>
public abstract class RunTest(TestCluster cluster) : IAsyncLifetime
{
    protected const string Demo = "demo";
    protected const string InBash = $"process.container = '{TestCluster.BashImage}'";

    protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    protected TestCluster Cluster => cluster;

    protected TestNamespace Space { get; private set; } = null!;

    private protected Checkpoints Checkpoints { get; } = new(cluster);

    public virtual async ValueTask InitializeAsync() => Space = await cluster.CreateNamespaceAsync();

    public virtual async ValueTask DisposeAsync()
    {
        Checkpoints.Dispose();
        await Space.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    protected WorkflowRunSpec From(PipelineSource source) => new()
    {
        Source = source,
        Config = InBash,
        WorkDir = Space.WorkDir.ToString(),
        Storage = new() { SecretRef = new() { Name = TestCluster.StorageSecret } },
    };

    protected WorkflowRunSpec Inline(string script) => From(new() { Inline = script });

    /// <summary>
    /// A pipeline with one task for each name, which calls the checkpoint of that name and then runs <paramref name="script"/>.
    /// </summary>
    protected WorkflowRunSpec Steps(string names, string script = "", string directives = "") => Inline($$"""
        process STEP {
            tag "$name"
            {{directives}}
            input:
            val name
            output:
            stdout
            script:
            {{Script($"{Checkpoints.Call("$name")}\n{script}\nprintf 'done %s' $name")}}
        }
        workflow {
            STEP(channel.fromList('{{names}}'.tokenize())).view()
        }
        """);

    protected static string Script(string text) => $"\"\"\"\n{text}\n\"\"\"";

    protected Task ApplyAsync(WorkflowRunSpec spec, string name = Demo) =>
        Space.ApplyAsync(KubernetesJson.Serialize(new WorkflowRun { Metadata = new() { Name = name }, Spec = spec }));

    protected Task PatchAsync(string spec, string name = Demo) =>
        Space.Kubectl.RunAsync("patch", "wfr", name, "--type", "merge", "--patch", $"spec: {spec}");

    protected async Task<WorkflowRunStatus> SucceedAsync(WorkflowRunSpec spec, string name = Demo)
    {
        await ApplyAsync(spec, name);
        return await Space.AwaitSuccessAsync(name);
    }

    protected Task<WorkflowRunStatus> FailAsync(WorkflowRunSpec spec, params string[] texts) => FailAsAsync(Demo, spec, texts);

    /// <summary>Applies a run, and checks that it fails with a message that holds every given text.</summary>
    protected async Task<WorkflowRunStatus> FailAsAsync(string name, WorkflowRunSpec spec, params string[] texts)
    {
        await ApplyAsync(spec, name);
        var status = (await Space.AwaitAsync(name, status => status.CompletionTime is not null)).Status!;
        Assert.Equal(RunPhase.Failed, status.Phase);
        AssertHolds(status.Message, texts);
        Assert.DoesNotContain("   at ", status.Message, StringComparison.Ordinal);
        return status;
    }

    /// <summary>Asks for the run's first retry, and waits for its end.</summary>
    protected async Task<WorkflowRunStatus> RetryAsync()
    {
        await Space.Kubectl.RunAsync("annotate", "wfr", Demo, $"{WellKnown.RetryAnnotation}=1");
        return await AwaitAsync(status => status is { ObservedRetry: "1", CompletionTime: not null });
    }

    protected async Task<WorkflowRunStatus> AwaitAsync(Func<WorkflowRunStatus, bool> isReached) =>
        (await Space.AwaitAsync(Demo, isReached)).Status!;

    protected Task<string[]> LogAsync(WorkflowRunStatus status) => cluster.Files.LinesAsync(StorePath.Parse(status.Log!));

    /// <summary>The namespace's pods, without those that are deleted and stopped, which a kubelet can take a minute to remove.</summary>
    protected async Task<IList<V1Pod>> PodsAsync()
    {
        var pods = await cluster.Client.CoreV1.ListNamespacedPodAsync(Space.Name, cancellationToken: Cancellation);
        return [.. pods.Items.Where(pod => pod.DeletionTimestamp() is null || pod.Status.Phase is not ("Succeeded" or "Failed"))];
    }

    protected Task AwaitPodsAsync(int count) =>
        Eventually.HoldsAsync(async () => (await PodsAsync()).Count == count, () => $"{Space.Name} never had {count} pods");

    /// <summary>How many task directories the work directory holds. A task has one before it has a pod.</summary>
    protected async Task<int> CountTasksAsync() => await cluster.Files.ListAsync(Space.WorkDir, 2, Cancellation)
        .CountAsync(entry => entry.Path.RelativeTo(Space.WorkDir)!.Split('/') is [{ Length: 2 }, _], Cancellation);

    protected Task EvictAsync(V1Pod pod) =>
        (Space.Kubectl with { Input = KubernetesJson.Serialize(new V1Eviction { Metadata = new() { Name = pod.Name() } }) })
            .RunAsync("create", "--raw", $"/api/v1/namespaces/{Space.Name}/pods/{pod.Name()}/eviction", "--filename", "-");

    protected Task CreateAsync(string kind, string name, params string[] entries) =>
        Space.Kubectl.RunAsync(["create", .. kind.Split(' '), name, .. entries.Select(entry => $"--from-literal={entry}")]);

    /// <summary>Makes a Secret like the namespace's storage Secret, but with one variable set as given.</summary>
    protected Task CreateStorageSecretAsync(string name, string variable, string value)
    {
        var variables = new Dictionary<string, string>(cluster.PodStorage) { [variable] = value };
        return CreateAsync("secret generic", name, [.. variables.Select(pair => $"{pair.Key}={pair.Value}")]);
    }

    protected static void AssertHolds(string? text, params string[] parts) =>
        Assert.True(
            parts.All(part => text?.Contains(part, StringComparison.Ordinal) == true), $"Expected {string.Join(" | ", parts)} in:\n{text}");
}
