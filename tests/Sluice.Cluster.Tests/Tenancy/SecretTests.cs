using k8s;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Install;
using Sluice.Cluster.Tests.Runs.Support;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Tenancy;

public sealed class SecretTests(TestCluster cluster) : RunTest(cluster)
{
    private readonly string mark = $"hush{Guid.NewGuid():N}";

    [Fact]
    public async Task A_secret_value_reaches_its_tasks_and_nothing_that_is_stored_or_shown()
    {
        await CreateAsync("secret generic", "params", $"password={mark}+<p>");
        await CreateAsync("secret generic", "tasks", $"TOKEN={mark}-token");
        var spec = Inline($$"""
            process USE {
                tag "as ${params.password}"
                secret 'TOKEN'
                input:
                val word
                output:
                tuple stdout, env('SEEN'), val(copy), emit: seen
                path 'length', emit: length
                script:
                copy = word
                {{Script($"{Checkpoints.Call("use")}\nSEEN='$word'; printf %s \"\\$TOKEN\" | tee /dev/stderr; echo \\${{#SEEN}} > length")}}
            }
            process FAIL {
                input:
                tuple val(printed), val(seen), val(copy)
                script:
                println "whole ${printed == secrets.TOKEN} ${seen == params.password} ${copy == params.password} $seen"
                "echo 'refused $seen' >&2; exit 3"
            }
            workflow {
                main:
                file(java.net.URLEncoder.encode(params.password, 'UTF-8')).exists()
                FAIL(USE(params.password).seen)
                publish:
                length = USE.out.length
            }
            output { length { mode 'copy' } }
            """) with
        {
            ParamsFrom = [new() { SecretRef = new() { Name = "params" } }],
            Secrets = new() { SecretRef = new() { Name = "tasks" } },
            Config = $"""
                {InBash}
                env.PASSWORD = params.password
                trace.enabled = true
                trace.fields = 'name,tag,script,env'
                report.enabled = true
                timeline.enabled = true
                dag.enabled = true
                lineage.enabled = true
                """,
        };
        Checkpoints.Hold("use");
        await ApplyAsync(spec);
        await Checkpoints.AwaitAsync("use");
        var pod = Assert.Single(await PodsAsync());
        Checkpoints.Release("use");

        var first = await FailAsync(spec, "refused [secret]");
        var second = await RetryAsync();

        Assert.Contains("whole true true true [secret]", await LogAsync(first));
        Assert.Contains("whole true true true [secret]", await LogAsync(second));
        Assert.Equal(["use"], Checkpoints.Marks);
        Assert.DoesNotContain(RestrictedStandard.BreachesOf(pod.Spec), breach => !breach.StartsWith("task:", StringComparison.Ordinal));
        Assert.DoesNotContain(mark, KubernetesJson.Serialize(pod));
        Assert.DoesNotContain(mark, await Space.Kubectl.RunAsync("get", "wfr,events,configmaps", "--output", "yaml"));
        Assert.DoesNotContain(mark, await Cluster.Kubectl.RunAsync("logs", "--namespace", TestCluster.OperatorNamespace, "deploy/sluice"));
        Assert.Empty(await FilesWithMarkAsync());
    }

    [Fact]
    public async Task A_Secret_of_another_namespace_is_out_of_reach_however_it_is_named()
    {
        await using var other = await Cluster.CreateNamespaceAsync();
        await other.Kubectl.RunAsync("create", "secret", "generic", "theirs", $"--from-literal=word={mark}");
        WorkflowRunSpec Naming(string name) => Inline("workflow {}") with { ParamsFrom = [new() { SecretRef = new() { Name = name } }] };

        await FailAsync(Naming("theirs"), "The Secret 'theirs'", $"does not exist in the namespace '{Space.Name}'");
        var byPath = Naming($"../../{other.Name}/secrets/theirs");
        AssertHolds((await Assert.ThrowsAsync<InvalidOperationException>(() => ApplyAsync(byPath, "path"))).Message, "secretRef.name");
    }

    private async Task<List<string>> FilesWithMarkAsync()
    {
        var names = await Cluster.Files.NamesAsync(Space.Prefix);
        var texts = await Task.WhenAll(names.Select(name => Cluster.Files.ReadTextAsync(Space.Prefix.Join(name), Cancellation)));
        Assert.Contains(names, name => name.Contains("trace", StringComparison.Ordinal));
        return [.. names.Where((name, index) => $"{name}{texts[index]}".Contains(mark, StringComparison.Ordinal))];
    }
}
