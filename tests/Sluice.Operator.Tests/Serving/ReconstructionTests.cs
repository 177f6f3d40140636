using System.Text.Json.Nodes;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Indexing;
using Sluice.Operator.Serving;
using Sluice.Staging.Documents;
using Sluice.Storage;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Serving;

public sealed class ReconstructionTests
{
    [Fact]
    public async Task A_launch_that_the_first_release_finished_shows_its_tasks_scripts_and_logs()
    {
        using var launch = new RecordedLaunch();
        await StoreFirstReleaseAsync(launch);

        var table = await launch.TableAsync();

        Assert.Equal([new("READ", new() { Succeeded = 2 }), new("SUMMARIZE", new() { Succeeded = 1 })], table.Index.Processes);
        var task = await table.FindAsync(Assert.Single((await table.PageAsync(new() { Search = "85/7d23" })).Tasks).Id);
        Assert.Contains("read in/a.fq", task.Script);
        Assert.StartsWith("read in/a.fq", await TaskLogs.StoredAsync(launch.View(), task, LogStream.All).SingleAsync(Cancellation));
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, null)]
    public async Task Stubs_lead_to_no_suggestion(bool isStub, int? suggestedCpus)
    {
        using var launch = new RecordedLaunch();
        await StoreFirstReleaseAsync(launch);
        var stored = await launch.Files.ListAsync(launch.Locations.WorkDirectory, 3, Cancellation).ToListAsync(Cancellation);
        foreach (var directory in stored.Where(entry => entry.Path.Name == TaskFiles.Result).Select(entry => entry.Path.Parent!))
        {
            var result = (await launch.Files.ReadResultAsync(directory, Cancellation))!;
            await launch.Files.WriteResultAsync(directory, result with { Usage = new() { Seconds = 10, CpuSeconds = 20 } }, Cancellation);
        }

        var run = Run(PlainSpec with { Stub = isStub });
        var index = await new Reconstruction(run, launch.Record, launch.Locations, launch.Files, text => text).BuildAsync(Cancellation);

        Assert.Equal(suggestedCpus, index.Resources.Processes[0].Suggested?.Cpus);
    }

    private static async Task StoreFirstReleaseAsync(RecordedLaunch launch)
    {
        launch.Record = launch.Record with
        {
            Session = Guid.Parse("6f1d3a52-8c47-4b0e-9a15-2d7e5c90b3f4"),
            Ending = new(RunPhase.Succeeded, "", "", Noon),
        };
        var bucket = JsonNode.Parse(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "format-1.json"), Cancellation))!;
        foreach (var (address, text) in bucket["Objects"]!.AsObject())
        {
            var ofThisLaunch = ((string)text!).Replace("\"first\"", $"\"{launch.Record.Launch}\"", StringComparison.Ordinal);
            await launch.Files.WriteTextAsync(StorePath.Parse(address), ofThisLaunch, Cancellation);
        }
    }
}
