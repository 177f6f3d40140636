using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Tests.Journaling;

namespace Sluice.Workflow.Tests.Caching;

/// <summary>A resume in a bucket takes its answers from the journal and from listings, and must notice all that it would without.</summary>
public sealed class BucketResumeTests
{
    private const string Script = """
        process TRIM {
            publishDir 's3://bucket/results', mode: 'copy', saveAs: { name -> "$reads.parent.name/$name" }
            input: val reads
            output: path 'trimmed'; path 'report'; stdout emit: said
            script: "trim $reads.parent.name"
        }
        workflow { TRIM(channel.fromPath('s3://bucket/in/*/reads.fq')).said.toSortedList().view() }
        """;

    private static readonly StorePath Bucket = StorePath.Parse("s3://bucket");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("first")]
    [InlineData("second")]
    public async Task A_recovery_or_a_resume_takes_at_most_one_request_for_twenty_tasks(string launch)
    {
        const int Tasks = 3000;
        using var cluster = await NewClusterAsync(Tasks);
        var first = await SucceedAsync(cluster, "first");
        var before = cluster.Bucket.Requests;

        var again = await SucceedAsync(cluster, launch);

        Assert.InRange(cluster.Bucket.Requests - before, 1, Tasks / 20);
        Assert.Equal(Tasks, cluster.Executed.Count);
        Assert.Equal(first.Printed, again.Printed);
    }

    [Fact]
    public async Task Tries_that_failed_or_were_abandoned_cost_a_later_resume_no_requests()
    {
        const int Tasks = 600;
        using var cluster = await NewClusterAsync(Tasks, script => script
            .Replace("input:", "errorStrategy 'retry'; input:").Replace("\"trim ", "\"${task.attempt == 1 ? 'fail' : 'trim'} "));
        Assert.Equal(RunStatus.Cancelled, (await cluster.EvaluateAsync(crashAtWrite: Tasks)).Outcome.Status);
        await SucceedAsync(cluster, "second");
        var (executed, requests) = (cluster.Executed.Count, cluster.Bucket.Requests);

        await SucceedAsync(cluster, "third");

        Assert.Equal(executed, cluster.Executed.Count);
        Assert.InRange(cluster.Bucket.Requests - requests, 1, Tasks / 5);
    }

    [Fact]
    public async Task A_task_runs_again_if_its_input_or_output_or_result_has_changed()
    {
        using var cluster = await NewClusterAsync(60);
        var directories = (await SucceedAsync(cluster, "first")).Directories;
        await cluster.Files.WriteTextAsync(Bucket.Join("in/s50/reads.fq"), "tgca", Token);
        await cluster.Files.WriteTextAsync(directories["trim s51"].Join("trimmed"), "trim s99", Token);
        await cluster.Files.DeleteAsync(directories["trim s52"].Join("report/part"), Token);
        await cluster.Files.WriteTextAsync(directories["trim s53"].Join(TaskFiles.StandardOutput), "trim s99", Token);
        await cluster.Files.WriteTextAsync(directories["trim s54"].Join(TaskFiles.Result), "{", Token);
        await cluster.Files.DeleteAsync(directories["trim s55"].Join(TaskFiles.Result), Token);

        await SucceedAsync(cluster, "second");
        await SucceedAsync(cluster, "third");

        Assert.Equal(Enumerable.Range(50, 6).Select(sample => $"trim s{sample}"), cluster.Executed.Skip(60).Order());
    }

    [Fact]
    public async Task Published_files_that_are_missing_or_changed_are_put_back()
    {
        using var cluster = await NewClusterAsync(60);
        await SucceedAsync(cluster, "first");
        var published = await PublishedAsync(cluster);
        await cluster.Files.DeleteAsync(Bucket.Join("results/s50/trimmed"), Token);
        await cluster.Files.WriteTextAsync(Bucket.Join("results/s51/trimmed"), "trim s99", Token);
        await cluster.Files.DeleteAsync(Bucket.Join("results/s52/report"), Token);
        await cluster.Files.WriteTextAsync(Bucket.Join("results/s53/report/part"), "trim s99", Token);
        await cluster.Files.WriteTextAsync(Bucket.Join("results/s54/report/stale"), "", Token);

        await SucceedAsync(cluster, "second");

        Assert.Equal(120, published.Count);
        Assert.Equal(published, await PublishedAsync(cluster));
        Assert.Equal(60, cluster.Executed.Count);
    }

    [Fact]
    public async Task Of_cached_tasks_that_publish_to_one_place_the_last_still_stays()
    {
        using var cluster = await NewClusterAsync(30, script => script.Replace("$reads.parent.name/$name", "$name"));
        var last = (await SucceedAsync(cluster, "first")).Consumed[^1];

        await SucceedAsync(cluster, "second");

        Assert.Equal(last, await cluster.Files.ReadTextAsync(Bucket.Join("results/trimmed"), Token));
    }

    [Fact]
    public async Task An_input_that_was_written_after_its_folder_was_listed_counts_as_it_is_now()
    {
        using var cluster = new SimulatedCluster(
            """
            process FIRST { input: path reads; output: stdout; script: "first $reads" }
            process LAST { input: path reads; output: stdout; script: "last $reads" }
            workflow {
                def written = FIRST(channel.fromPath('s3://bucket/in/s*')).count().map {
                    def target = file('s3://bucket/in/written')
                    target.text = file('s3://bucket/setting').text
                    target
                }
                LAST(written)
            }
            """,
            seed: 0);
        foreach (var name in Enumerable.Range(0, 20).Select(sample => $"in/s{sample}").Append("setting"))
        {
            await cluster.Files.WriteTextAsync(Bucket.Join(name), "old", Token);
        }

        await SucceedAsync(cluster, "first");
        await cluster.Files.WriteTextAsync(Bucket.Join("setting"), "new", Token);
        await SucceedAsync(cluster, "second");

        Assert.Equal(["last written", "last written"], cluster.Executed.Skip(20));
    }

    [Fact]
    public async Task A_small_resume_lists_little_of_what_others_have_in_its_folders()
    {
        const int Foreign = 100_000;
        using var cluster = await NewClusterAsync(40);
        await SucceedAsync(cluster, "first");
        var random = new Random(1);
        for (var task = 0; task < Foreign; task++)
        {
            await cluster.Files.WriteTextAsync(Bucket.Join($"work/{random.GetHexString(32, true).Insert(2, "/")}/output"), "", Token);
        }

        var before = cluster.Bucket.Listed;
        await SucceedAsync(cluster, "second");

        Assert.InRange(cluster.Bucket.Listed - before, 1, Foreign / 5);
        Assert.Equal(40, cluster.Executed.Count);
    }

    [Fact]
    public async Task A_journal_whose_volumes_are_damaged_is_read_from_its_segments()
    {
        using var cluster = await NewClusterAsync(30, script => script.Replace("input:", "maxForks 1; input:"));
        var first = await SucceedAsync(cluster, "first");
        var journal = await cluster.Files.WalkAsync(SimulatedCluster.WorkDirectory.Join(".sluice"), Token);
        var volume = Assert.Single(journal, entry => !entry.IsDirectory && entry.Path.Name.Contains('-'));
        await cluster.Files.WriteTextAsync(volume.Path, "{", Token);
        cluster.Shown.Clear();

        Assert.Equal(first.Printed, (await SucceedAsync(cluster, "first")).Printed);
        Assert.Equal(30, cluster.Executed.Count);
        Assert.Empty(cluster.Shown);
    }

    private static async Task<SimulatedCluster> NewClusterAsync(int samples, Func<string, string>? change = null)
    {
        var cluster = new SimulatedCluster(change?.Invoke(Script) ?? Script, seed: 0);
        for (var sample = 0; sample < samples; sample++)
        {
            await cluster.Files.WriteTextAsync(Bucket.Join($"in/s{sample}/reads.fq"), "acgt", Token);
        }

        return cluster;
    }

    private static async Task<SimulatedCluster.Evaluation> SucceedAsync(SimulatedCluster cluster, string launch)
    {
        var evaluation = await cluster.EvaluateAsync(launch: launch);
        Assert.True(evaluation.Outcome.Status == RunStatus.Succeeded, evaluation.Outcome.Message);
        return evaluation;
    }

    private static async Task<List<FileEntry>> PublishedAsync(SimulatedCluster cluster) =>
        [.. (await cluster.Files.WalkAsync(Bucket.Join("results"), Token)).Where(entry => !entry.IsDirectory)];
}
