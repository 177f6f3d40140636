using System.Text.Json.Nodes;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;
using Sluice.Storage;
using Sluice.Tests.Servers;

namespace Sluice.Cluster.Tests.Storage;

/// <summary>Runs on the cluster, with the stager as it ships.</summary>
public sealed class CloudRunTests(TestCluster cluster) : RunTest(cluster)
{
    private const string Emulator = "STORAGE_EMULATOR_HOST";
    private const string OwnSecret = "own-storage";

    private const string Pipeline = """"
        process MAKE {
            input:
            path reads
            output:
            path 'made'
            script:
            """
            mkdir -p made/hollow
            tr a-z A-Z < $reads > 'made/a b+%#é.txt'
            touch made/empty
            printf '#!/bin/bash\\necho ran' > made/tool
            chmod +x made/tool
            ln -s tool made/link
            """
        }
        process USE {
            publishDir params.outdir
            input:
            path made
            output:
            path 'used'
            script:
            """
            cp -rL made used
            made/tool > used/said
            env | grep -cE 'AWS_|AZURE_' > used/credentials || true
            """
        }
        workflow {
            USE(MAKE(file(params.input)))
        }
        """";

    [Theory]
    [InlineData("s3", "az")]
    [InlineData("az", "gs")]
    [InlineData("gs", "s3")]
    public async Task A_pipeline_gives_the_same_files_on_every_cloud(string workScheme, string inputScheme)
    {
        // Only the lab has Google's emulator.
        using var ownServer = new GcsServer(Cluster.ListenAddress);
        AzureContainer.Open(Cluster);
        await CreateStorageSecretAsync(OwnSecret, Emulator, Cluster.PodStorage.GetValueOrDefault(Emulator) ?? ForPods(ownServer.Address));
        using var files = new FileSystem().AddObjectStores(
            Cluster.Storage.UnionBy([new(Emulator, ownServer.Address)], variable => variable.Key).ToDictionary(),
            useAmbientIdentity: false);
        var (work, input) =
            (StorePath.Parse($"{workScheme}://sluice/{Space.Name}"), StorePath.Parse($"{inputScheme}://sluice/{Space.Name}/reads"));
        await files.WriteTextAsync(input, "acgt", Cancellation);

        await SucceedAsync(RunOf(input.ToString(), work.Join("results")) with { WorkDir = work.Join("work").ToString() });

        await AssertPublishedAsync(files, work.Join("results/used"));
    }

    [Fact]
    public async Task A_run_behind_a_faulty_proxy_gives_the_same_files_and_fetches_a_web_input_once()
    {
        var downloads = 0;
        using var web = new TestServer(context =>
        {
            Interlocked.Add(ref downloads, context.Request.Method == "GET" ? 1 : 0);
            (context.Response.ContentLength, context.Response.Headers.ETag) = (4, "\"first\"");
            return context.Response.Body.WriteAsync("acgt"u8.ToArray()).AsTask();
        }, Cluster.ListenAddress);
        using var proxy = new FaultProxy(Cluster.Storage["AWS_ENDPOINT_URL"], Cluster.ListenAddress);
        proxy.SpoilOneInFive();
        await CreateStorageSecretAsync(OwnSecret, "AWS_ENDPOINT_URL", ForPods(proxy.Address));

        await SucceedAsync(RunOf($"{ForPods(web.Address)}/reads?version=1", Space.OutputDir));

        await AssertPublishedAsync(Cluster.Files, Space.OutputDir.Join("used"));
        Assert.Equal(1, downloads);
        Assert.InRange(proxy.Faults, 10, int.MaxValue);
    }

    [Fact]
    public async Task A_task_can_have_ten_thousand_inputs()
    {
        await Cluster.Files.WriteTextAsync(Space.Prefix.Join("line"), "x\n", Cancellation);
        var status = await SucceedAsync(Inline($$"""
            process COUNT {
                input:
                path 'in/part*'
                output:
                stdout
                script:
                'cat in/* | wc -l'
            }
            workflow {
                COUNT([file('{{Space.Prefix}}/line')] * 10000).view { lines -> "lines ${lines.trim()}" }
            }
            """));

        Assert.Contains(await LogAsync(status), line => line.EndsWith("lines 10000", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Clean_up_spares_inputs_published_files_and_what_another_run_uses()
    {
        var (input, results) = (Space.WorkDir.Join("reads"), Space.WorkDir.Join("results"));
        await Cluster.Files.WriteTextAsync(input, "acgt", Cancellation);
        var spec = RunOf(input.ToString(), results) with { Storage = Inline("").Storage, Cleanup = CleanupPolicy.OnDelete };
        await SucceedAsync(spec);
        await SucceedAsync(spec with { Resume = new() { From = Demo }, Cleanup = null }, "second");

        await Space.Kubectl.RunAsync("delete", "wfr", Demo);
        Assert.Equal(2, await CountTasksAsync());

        await PatchAsync("{cleanup: OnSuccess}", "second");
        await Eventually.HoldsAsync(async () => await CountTasksAsync() == 0, () => "The task directories stayed");
        await AssertPublishedAsync(Cluster.Files, results.Join("used"));
        Assert.Equal("acgt", await Cluster.Files.ReadTextAsync(input, Cancellation));
    }

    [Fact]
    public async Task A_deleted_run_takes_the_task_directories_of_all_its_launches_along_if_it_says_so()
    {
        var spec = Steps("a") with { Cleanup = CleanupPolicy.OnDelete, Resume = new() { Enabled = false } };
        await SucceedAsync(spec);
        await SucceedAsync(spec with { Source = Steps("b").Source });
        Assert.Equal(2, await CountTasksAsync());

        await Space.Kubectl.RunAsync("delete", "wfr", Demo);

        Assert.Equal(0, await CountTasksAsync());
    }

    [Fact]
    public async Task A_success_keeps_its_finalizer_until_its_clean_up_has_ended()
    {
        await SucceedAsync(Steps("a") with { Cleanup = CleanupPolicy.OnSuccess });

        await Eventually.HoldsAsync(
            async () => await Space.Kubectl.RunAsync("get", "wfr", Demo, "--output", "jsonpath={.metadata.finalizers}") is "" or "[]",
            () => "The finalizer stayed");

        Assert.Equal(0, await CountTasksAsync());
    }

    [Fact]
    public async Task A_run_that_is_deleted_as_soon_as_it_has_succeeded_leaves_no_task_directory()
    {
        await SucceedAsync(Steps("a") with { Cleanup = CleanupPolicy.OnSuccess });

        await Space.Kubectl.RunAsync("delete", "wfr", Demo);

        Assert.Equal(0, await CountTasksAsync());
    }

    private static async Task AssertPublishedAsync(FileSystem files, StorePath folder)
    {
        var texts = await Task.WhenAll(
            (await files.NamesAsync(folder)).Select(async name => $"{name}={await files.ReadTextAsync(folder.Join(name), Cancellation)}"));
        const string Tool = "#!/bin/bash\necho ran";
        Assert.Equal(["a b+%#é.txt=ACGT", "credentials=0\n", "empty=", $"link={Tool}", "said=ran\n", $"tool={Tool}"], texts);
        Assert.True((await files.StatAsync(folder.Join("hollow"), Cancellation))?.IsDirectory);
    }

    private WorkflowRunSpec RunOf(string input, StorePath results) => Inline(Pipeline) with
    {
        Params = new JsonObject { ["input"] = input, ["outdir"] = results.ToString() },
        Storage = new() { SecretRef = new() { Name = OwnSecret } },
    };

    private string ForPods(string address) => $"http://{Cluster.HostAddress}:{new Uri(address).Port}";
}
