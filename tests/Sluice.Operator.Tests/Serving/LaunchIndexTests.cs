using System.Text;
using Sluice.Api.Views;
using Sluice.Operator.Indexing;
using Sluice.Operator.Serving;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Serving;

public sealed class LaunchIndexTests : IDisposable
{
    private readonly RecordedLaunch launch = new();

    public void Dispose() => launch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Tasks_are_filtered_sorted_and_paged_across_batches_both_live_and_from_the_store(bool hasEnded)
    {
        var ids = Enumerable.Range(1, 3000).ToList();
        ids.ForEach(id => launch.Report(id, TaskState.Running));
        ids.ForEach(id => launch.Report(id, id % 5 == 0 ? TaskState.Failed : TaskState.Succeeded));
        launch.Report(3001, hasEnded ? TaskState.Aborted : TaskState.Pending);
        await (hasEnded ? launch.EndAsync() : Task.CompletedTask);
        var table = await launch.TableAsync();

        var page = await table.PageAsync(
            new() { Process = "ALIGN", Status = "FAILED", Sort = TaskSort.Duration, Descending = true, Offset = 7, Limit = 20 });

        Assert.Equal(300, page.Total);
        Assert.Equal(
            ids.Where(id => id % 10 == 0).OrderByDescending(id => (id % 97, id)).Skip(7).Take(20), page.Tasks.Select(task => (int)task.Id));
        Assert.Equal(hasEnded ? "ABORTED" : "NEW", Assert.Single((await table.PageAsync(new() { Search = "trim (3001" })).Tasks).Status);
        Assert.Equal(new("RNA:ALIGN", new() { Succeeded = 1200, Failed = 300 }), table.Index.Processes[1]);
        Assert.Equal(50, (await table.TimelineAsync(null, 50)).Tasks.DistinctBy(task => task.Id).Count());
        Assert.InRange(await launch.Files.ListAsync(launch.Locations.Index, 1, Cancellation).CountAsync(Cancellation), 0, 15);
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, null)]
    public void Stubs_are_measured_but_lead_to_no_suggestion(bool isStub, int? suggestedCpus)
    {
        using var measured = new RecordedLaunch(isStub);
        var result = new TaskResult { Launch = measured.Record.Launch, Attempt = 1, Usage = new() { Seconds = 10, CpuSeconds = 20 } };
        measured.Recorder.OnTask(new(1, "ALIGN", "ALIGN", TaskState.Succeeded) { Result = result }, null);

        var process = Assert.Single(measured.Recorder.Read(withDetails: true).Index.Resources.Processes);

        Assert.NotNull(process.Cpus);
        Assert.Equal(suggestedCpus, process.Suggested?.Cpus);
    }

    [Fact]
    public async Task A_secret_is_neither_stored_nor_found_by_a_search()
    {
        launch.Report(1, TaskState.Succeeded, RecordedLaunch.Secret);
        launch.Report(2, TaskState.Running, RecordedLaunch.Secret);
        var table = await launch.TableAsync();

        Assert.Equal(0, (await table.PageAsync(new() { Search = "open-ses" })).Total);
        Assert.StartsWith("[secret]#", (await table.FindAsync(2)).Script);
        Assert.DoesNotContain(RecordedLaunch.Secret, Encoding.UTF8.GetString(Batch.LinesOf(table.Index.Tasks[0].Content!)[0].Span));
    }

    [Fact]
    public async Task A_batch_that_the_run_has_replaced_is_not_believed()
    {
        launch.Recorder.OnFile(new("s3://bucket/results/a", FileOrigin.Publishing, []));
        await launch.EndAsync();
        var stored = (await launch.View().ReadAsync()).Index.Files[0];
        var forged = Batch.Of("""{"path":"s3://bucket/private/a","step":"publish","sources":[]}"""u8);
        await (forged with { Digest = stored.Digest }).SaveAsync(launch.Files, launch.Locations.Index, Cancellation);

        var refusal = await Assert.ThrowsAsync<Refusal>(async () => await (await launch.PublishedAsync()).ListAsync());

        Assert.Contains("deleted or changed", refusal.Message);
    }

    [Fact]
    public async Task Outputs_are_the_published_files_and_the_contents_of_published_folders()
    {
        var results = launch.Locations.Prefix.Join("results");
        string[] published = [$"{results}/a", $"{results}/b", $"{results}/gone", $"{results}/qc", $"s3://other/{RecordedLaunch.Secret}"];
        foreach (var address in published.Except([$"{results}/gone", $"{results}/qc"]).Concat([$"{results}/qc/deep/c", $"{results}/stray"]))
        {
            await launch.Files.WriteTextAsync(StorePath.Parse(address), "x", Cancellation);
        }

        Array.ForEach([.. published, "/etc/passwd"], address => launch.Recorder.OnFile(new(address, FileOrigin.Publishing, [])));
        launch.Recorder.OnFile(new($"{results}/stray", "storeDir", []));

        Assert.Equal(["a", "b", "other/[secret]", "qc/deep/c"], (await (await launch.PublishedAsync()).ListAsync()).Keys);
    }

    [Fact]
    public async Task An_index_of_format_1_opens_whole()
    {
        var lines = await File.ReadAllLinesAsync(Path.Combine(AppContext.BaseDirectory, "Serving/index-format-1.jsonl"), Cancellation);
        var batches = Array.ConvertAll(lines, line => Batch.Of(Encoding.UTF8.GetBytes(line)));
        var index = LaunchIndex.Parse(batches[0].Content!, launch.Locations.Index) with { Tasks = [batches[1]], Files = [batches[2]] };

        var task = await new TaskTable(launch.View(), index, [], Noon).FindAsync(1);

        Assert.Equal(("GREET (world)", "COMPLETED", "lab.invalid/bash:1"), (task.Name, task.Status, task.Container));
        Assert.NotNull(task.Usage?.CpuSeconds);
        Assert.Equal(new("GREET", new() { Succeeded = 1 }), Assert.Single(index.Processes));
        Assert.Equal("world", (string?)index.Summary!.Params!["who"]);
        Assert.Contains(index.Graph!.Nodes, node => node is { Kind: NodeKind.Process, Name: "GREET" });
        Assert.Equal("""{"env":"MOOD","value":"good"}""", index.Pods.Processes["GREET"].Pod[0].ToJsonString());
        Assert.Equal(1, Assert.Single(index.Resources.Processes).Tasks);
        var origin = await new PublishedFiles(launch.View(), index).OriginsAsync().SingleAsync(Cancellation);
        Assert.Equal($"{task.Directory}/greeting.txt", Assert.Single(origin.Sources));
    }
}
