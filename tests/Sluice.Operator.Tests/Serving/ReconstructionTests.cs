using System.Text.Json.Nodes;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Serving;
using Sluice.Storage;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Serving;

public sealed class ReconstructionTests
{
    [Fact]
    public async Task A_launch_that_the_first_release_finished_shows_its_tasks_scripts_and_logs()
    {
        using var launch = new RecordedLaunch();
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

        var table = await launch.TableAsync();

        Assert.Equal([new("READ", new() { Succeeded = 2 }), new("SUMMARIZE", new() { Succeeded = 1 })], table.Index.Processes);
        var task = await table.FindAsync(Assert.Single((await table.PageAsync(new() { Search = "85/7d23" })).Tasks).Id);
        Assert.Contains("read in/a.fq", task.Script);
        Assert.StartsWith("read in/a.fq", await TaskLogs.StoredAsync(launch.View(), task, LogStream.All).SingleAsync(Cancellation));
    }
}
