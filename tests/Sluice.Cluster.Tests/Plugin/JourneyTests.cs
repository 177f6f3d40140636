using System.Text.Json.Nodes;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Plugin.Support;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Plugin;

/// <summary>What someone does who has the chart's edit role, local files, and no keys to the bucket.</summary>
public sealed class JourneyTests(TestCluster cluster) : RunTest(cluster)
{
    private const string Pipeline = """
        process COUNT {
            tag "$sample"
            publishDir params.outdir
            errorStrategy { task.attempt == 1 ? 'retry' : 'finish' }
            input:
            tuple val(sample), path(reads)
            output:
            path 'counts/*'
            script:
            "mkdir counts; count ${reads} > counts/${reads.baseName}.txt"
        }
        workflow {
            COUNT(channel.fromPath(params.input).splitCsv(header: true).map { row -> [row.sample, file(row.reads)] })
        }
        """;

    [Fact]
    public async Task A_local_pipeline_with_local_inputs_is_submitted_mended_resumed_and_fetched()
    {
        using var desk = new Desk(Cluster, Space);
        var plugin = desk.Plugin(await desk.Users.WithTokenAsync("ada", Users.Editor));
        desk.Folder.Write("pipeline/main.nf", Pipeline);
        desk.Folder.Write("pipeline/nextflow.config", InBash);
        desk.Folder.Write(
            "pipeline/bin/count", "#!/bin/bash\ngrep -c @ $1 || { echo \"no reads in $1\" >&2; exit 3; }\n", isExecutable: true);
        desk.Folder.Write("analysis/reads/liver.fq", "@a\n@b\n");
        var gut = desk.Folder.Write("elsewhere/gut.fq", "empty\n");
        desk.Folder.Write("analysis/samples.csv", $"sample,reads\nliver,reads/liver.fq\ngut\e[2J,{gut}\n");
        string[] submit = ["submit", "../pipeline", "--input", "samples.csv", "--outdir", "results", "--watch"];

        var failed = await plugin.TryAsync([.. submit, "-name", Demo]);

        Assert.Equal(1, failed.ExitCode);
        AssertHolds(failed.Output + failed.Error, "Uploading 3 inputs", "demo submitted", "COUNT  1 of 2  1 retried, 1 failed", "why demo");
        var why = await plugin.RunAsync("why", Demo);
        AssertHolds(why, @"COUNT (gut\x1b[2J)  Failed", "exit status 3", "no reads in gut.fq", "count gut.fq");
        Assert.DoesNotContain('\e', why + failed.Output + failed.Error + await plugin.RunAsync("logs", Demo));
        Assert.Equal("no reads in gut.fq\n", await plugin.RunAsync("logs", Demo, "gut", "--stderr"));
        var attempts = JsonNode.Parse(await plugin.RunAsync("get", Demo, "gut", "-o", "json"))!["attempts"]!.AsArray();
        Assert.Equal(["retry", "finish"], attempts.Select(attempt => (string?)attempt!["errorAction"]));
        AssertHolds((await plugin.TryAsync("debug", Demo)).Error, "must be allowed to create pods");
        await AssertDebuggableAsync(desk.Plugin(desk.Users.Administrator).With("-n", Space.Name));

        desk.Folder.Write("elsewhere/gut.fq", "@c\n");
        var resumed = await plugin.TryAsync([.. submit, "-resume"]);

        Assert.Equal(0, resumed.ExitCode);
        AssertHolds(resumed.Output + resumed.Error, "2 of them had not changed", "demo resumed", "COUNT  2 of 2  1 cached");
        var cached = await plugin.RunAsync("tasks", Demo, "--status", "cached", "--no-headers");
        Assert.Matches(@"^ *\d+ +\w\w/\w{6} +COUNT \(liver\) +Cached +0 [^\n]+\n$", cached);
        AssertHolds(await plugin.RunAsync("why", Demo, "gut"), "Changed: input");
        AssertHolds(await plugin.RunAsync("lineage", Demo, "counts/gut.txt"), TestCluster.BashImage, "elsewhere/gut.fq");
        await plugin.RunAsync("outputs", Demo, "--download", "fetched");
        Assert.Equal(["counts/gut.txt", "counts/liver.txt"], desk.Folder.FilesIn("analysis/fetched"));
        Assert.Equal("1\n2\n", desk.Folder.Read("analysis/fetched/counts/gut.txt") + desk.Folder.Read("analysis/fetched/counts/liver.txt"));
    }

    [Fact]
    public async Task A_live_run_is_followed_and_steered_and_its_secrets_stay_hidden()
    {
        using var desk = new Desk(Cluster, Space);
        var plugin = desk.Plugin(await desk.Users.WithCertificateAsync("grace", Users.Editor));
        await CreateAsync("secret generic", "private", "word=open-sesame");
        Checkpoints.Hold("one");
        await ApplyAsync(Inline($$"""
            process SAY {
                tag "${params.word}"
                script:
                {{Script($"echo the word is ${{params.word}}\n{Checkpoints.Call("one")}\necho goodbye")}}
            }
            workflow { SAY() }
            """) with { ParamsFrom = [new() { SecretRef = new() { Name = "private" } }] });
        await Checkpoints.AwaitAsync("one");

        AssertHolds((await plugin.TryAsync("retry", Demo)).Error, "has not ended");
        Assert.Equal("demo suspended\n", await plugin.RunAsync("suspend", Demo));
        await AwaitAsync(status => status.Phase == Api.RunPhase.Suspended);
        using (var watch = new StartedCommand(plugin.With("watch", Demo)))
        {
            await watch.AwaitLineAsync("SAY  0 of 1  1 running");
            await plugin.RunAsync("cancel", Demo);
            Assert.Equal(2, (await watch.EndAsync()).ExitCode);
        }

        await AwaitPodsAsync(0);
        await plugin.RunAsync("resume", Demo);
        await Checkpoints.AwaitAsync("one", "one");
        using var taskLog = new StartedCommand(plugin.With("logs", Demo, "SAY", "--follow"));
        using var runLog = new StartedCommand(plugin.With("logs", Demo, "--follow"));
        Assert.Equal("the word is [secret]", await taskLog.AwaitLineAsync("the word"));
        await runLog.AwaitLineAsync("Launch 2");
        Checkpoints.Release("one");

        Assert.Equal(new(0, "the word is [secret]\ngoodbye\n", ""), await taskLog.EndAsync());
        AssertHolds((await runLog.EndAsync()).Output, "Succeeded process > SAY ([secret])");
        var shown = await plugin.RunAsync("get", Demo, "-o", "yaml") + await plugin.RunAsync("get", Demo, "1");
        AssertHolds(shown, "word: \"[secret]\"", "echo the word is [secret]");
        Assert.DoesNotContain("open-sesame", shown, StringComparison.Ordinal);

        await Space.AwaitSuccessAsync(Demo);
        await plugin.RunAsync("retry", Demo);
        var last = (await plugin.RunAsync("watch", Demo, "-o", "json")).TrimEnd().Split('\n')[^1];
        Assert.Equal(1, (int?)JsonNode.Parse(last)!["tasks"]!["cached"]);
    }

    private async Task AssertDebuggableAsync(Command plugin)
    {
        var result = await plugin.TryAsync(
            "debug", Demo, "--", "bash", "-c", "cat gut.fq; echo @x >gut.fq; bash .command.run; cat counts/*; exit 7");

        Assert.Equal((7, "empty\n1\n"), (result.ExitCode, result.Output));
        await AwaitPodsAsync(0);
    }
}
