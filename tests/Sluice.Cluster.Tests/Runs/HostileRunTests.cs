using System.Diagnostics;
using System.Formats.Tar;
using System.IO.Compression;
using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Runs;

/// <summary>It runs alone, so that the times are those of the hostile runs and not of other tests.</summary>
public sealed class HostileRunTests(TestCluster cluster) : DisruptiveTest(cluster)
{
    private const string Token = "/var/run/secrets/kubernetes.io/serviceaccount/token";

    private static readonly TimeSpan Promised = TimeSpan.FromSeconds(30);

    [Fact]
    public async Task Hostile_runs_fail_quickly_and_harm_neither_the_operator_nor_a_healthy_run()
    {
        await using var victim = await Cluster.CreateNamespaceAsync();
        await victim.Kubectl.RunAsync("create", "secret", "generic", "private", "--from-literal=password=of-another-team");
        var bomb = await StoreBombAsync();
        var before = await OperatorPodAsync();
        Assert.Equal("1Gi", before.Spec.Containers[0].Resources.Limits["memory"].ToString());
        var healthy = Steps("first second") with { WorkDir = victim.WorkDir.ToString() };
        Checkpoints.Hold("second");
        await victim.ApplyAsync(KubernetesJson.Serialize(new WorkflowRun { Metadata = new() { Name = Demo }, Spec = healthy }));
        await Checkpoints.AwaitAsync("second");

        var stealing = Workflow("println params.password") with { ParamsFrom = [new() { SecretRef = new() { Name = "private" } }] };
        var failures = await Task.WhenAll(
            TimeAsync("loop", Workflow("while (true) { try { } catch (Throwable e) { } }"), "main.nf:1:", "(budget: "),
            TimeAsync("recursion", Inline("def f(n) { f(n + 1) }\nworkflow { f(0) }"), "main.nf:1:", "(budget: callDepth)"),
            TimeAsync("string", Workflow("def s = 'x'; while (true) { s += s }"), "main.nf:1:", "(budget: stringLength)"),
            TimeAsync("channel", Workflow("channel.of(1..2_000_000_000).map { it + 1 }.count().view()"), "main.nf:1:", "(budget: "),
            TimeAsync("interval", Workflow("channel.interval('1ms').count().view()"), "main.nf:1:", "(budget: ticks)"),
            TimeAsync("hoard", Workflow("def all = []; while (true) { all << 'x' * 100_000 }"), "main.nf:1:", "(budget: memory)"),
            TimeAsync("regex", Workflow("'a' * 60 + '!' ==~ /(a|aa)+(a+)+b/"), "main.nf:1:", "(budget: regexSeconds)"),
            TimeAsync("brackets", Workflow(new string('[', 100_000) + new string(']', 100_000)), "main.nf:1:", "(budget: nesting)"),
            TimeAsync("bomb", From(new() { Url = bomb.ToString() }), "(budget: sourceMebibytes)"),
            TimeAsync("token", Workflow($"println file('{Token}').text"), "main.nf:1:", Token),
            TimeAsync("secret", stealing, "'private'", Space.Name));
        Checkpoints.Release("second");

        Assert.Equal(2, (await victim.AwaitSuccessAsync(Demo)).Tasks!.Succeeded);
        var after = await OperatorPodAsync();
        Assert.Equal(before.Uid(), after.Uid());
        Assert.Equal(before.Status.ContainerStatuses[0].RestartCount, after.Status.ContainerStatuses[0].RestartCount);
        Assert.All(failures, failure => Assert.True(failure.Time < Promised, $"{failure.Name} took {failure.Time}"));
    }

    private WorkflowRunSpec Workflow(string code) => Inline($"workflow {{ {code} }}");

    private async Task<(string Name, TimeSpan Time)> TimeAsync(string name, WorkflowRunSpec spec, params string[] texts)
    {
        // The last state that `kubectl apply` keeps in an annotation has no room for the largest of these scripts.
        var run = new WorkflowRun { Metadata = new() { Name = name }, Spec = spec };
        await (Space.Kubectl with { Input = KubernetesJson.Serialize(run) }).RunAsync("create", "--filename", "-");
        var since = Stopwatch.GetTimestamp();
        var status = (await Space.AwaitAsync(name, status => status.CompletionTime is not null)).Status!;
        var time = Stopwatch.GetElapsedTime(since);
        TestContext.Current.TestOutputHelper!.WriteLine($"{name} failed after {time.TotalSeconds:F1} s: {status.Message?.Split('\n')[0]}");
        Assert.Equal(RunPhase.Failed, status.Phase);
        AssertHolds(status.Message, texts);
        return (name, time);
    }

    // A gzip file may consist of many members, so 4 GiB of zeros take no time to make.
    private async Task<StorePath> StoreBombAsync()
    {
        using var header = new MemoryStream();
        await using (var writer = new TarWriter(header, leaveOpen: true))
        {
            await writer.WriteEntryAsync(new UstarTarEntry(TarEntryType.RegularFile, "main.nf"), Cancellation);
        }

        var zeros = Gzip(new byte[16 << 20]);
        var path = Space.Prefix.Join("bomb.tar.gz");
        byte[] bomb = [.. Gzip(header.ToArray()), .. Enumerable.Repeat(zeros, 256).SelectMany(member => member)];
        await Cluster.Files.WriteBytesAsync(path, bomb, Cancellation);
        return path;
    }

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private async Task<V1Pod> OperatorPodAsync()
    {
        var pods = await Cluster.Client.CoreV1.ListNamespacedPodAsync(TestCluster.OperatorNamespace, cancellationToken: Cancellation);
        return Assert.Single(pods.Items, pod => pod.DeletionTimestamp() is null && pod.Status.Phase == "Running");
    }
}
