using CsCheck;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Journaling;

public sealed class RecoveryTests
{
    private static readonly StorePath Inputs = StorePath.Parse("s3://bucket/in");

    // Each is a step from one channel of texts to another. Most depend on the order of results, on the time or on chance.
    private static readonly string[] Steps =
    [
        "ch",
        "ch.collect().map { it.join('+') }",
        "ch.first()",
        "ch.buffer(size: 2, remainder: true).map { it.join('&') }",
        "ch.map { [it.size() % 2, it] }.groupTuple().map { key, all -> all.join('/') }",
        "ch.collectFile(name: 'all.txt', sort: false).map { it.text }",
        "ch.map { \"$it ${new Date().time} ${System.nanoTime()}\" }",
        "ch.map { \"$it ${Math.random()} ${UUID.randomUUID()}\" }",
        "ch.map { \"$it ${file('s3://bucket/in/sheet').text}\" }",
        "ch.toList().map { all -> def log = file(\"log-${all.size()}\"); log << 'x'; \"$all ${log.text}\" }",
        "NATIVE_#(ch)",
        "FLAKY_#(ch)",
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_crash_at_any_write_repeats_no_task_and_changes_no_output() =>
        await Gen.Select(Gen.Shuffle(Steps), Gen.Int).Seeded().SampleAsync(
            async (steps, seed) =>
            {
                foreach (var script in steps.Chunk(3).Select(Pipeline))
                {
                    for (var write = 0; await CrashAndRecoverAsync(script, seed + write, write); write++)
                    {
                    }
                }
            },
            iter: 1,
            threads: 1);

    [Fact]
    public async Task A_run_gets_to_its_end_however_often_it_crashes()
    {
        using var cluster = await NewClusterAsync(Pipeline(Steps), seed: 1);
        var random = new Random(1);

        SimulatedCluster.Evaluation last;
        while ((last = await cluster.EvaluateAsync(crashAtWrite: random.Next(1, 12))).Outcome.Status == RunStatus.Cancelled)
        {
        }

        AssertWhole(cluster, last);
    }

    [Fact]
    public async Task A_crash_at_any_write_leaves_a_moved_output_in_the_folder_of_every_rule()
    {
        const string Script = """
            process MAKE {
                publishDir 'copied', mode: 'copy', overwrite: true
                publishDir 'moved', mode: 'move'
                output: tuple path('report'), path('table')
                script: 'made'
            }
            workflow { MAKE() }
            """;
        var hasCrashed = true;
        for (var write = 0; hasCrashed; write++)
        {
            using var cluster = new SimulatedCluster(Script, seed: write);
            hasCrashed = (await cluster.EvaluateAsync(crashAtWrite: write)).Outcome.Status == RunStatus.Cancelled;

            var recovered = await cluster.EvaluateAsync();

            Assert.True(recovered.Outcome.Status == RunStatus.Succeeded, recovered.Outcome.Message);
            var published = await cluster.Files.WalkAsync(recovered.LaunchDirectory, Token);
            Assert.Equal(
                ["copied/report/part", "copied/table", "moved/report/part", "moved/table"],
                published.Where(entry => !entry.IsDirectory).Select(entry => entry.Path.RelativeTo(recovered.LaunchDirectory)).Order());
            Assert.Null(await cluster.Files.StatAsync(recovered.Directories["made"].Join("table"), Token));
        }
    }

    // False once the run has fewer writes than that.
    private static async Task<bool> CrashAndRecoverAsync(string script, int seed, int write)
    {
        using var cluster = await NewClusterAsync(script, seed);
        var first = await cluster.EvaluateAsync(crashAtWrite: write);

        // Once a task has used the inputs, the run must keep to them as they were.
        var isCommitted = !cluster.Executed.IsEmpty;
        await cluster.Files.WriteTextAsync(Inputs.Join("late.fq"), "late", Token);
        await cluster.Files.WriteTextAsync(Inputs.Join("a.fq"), "rewritten", Token);
        await cluster.Files.WriteTextAsync(Inputs.Join("sheet"), "edited", Token);
        var recovered = await cluster.EvaluateAsync();

        AssertWhole(cluster, recovered);
        Assert.False(isCommitted && cluster.Executed.Any(task => task.Contains("late")), script);
        Assert.Equal(recovered.Printed, (await cluster.EvaluateAsync()).Printed);
        return first.Outcome.Status == RunStatus.Cancelled;
    }

    // Every pod that ever ran is a task of the final evaluation, once; and every line that was shown is one of its lines, once.
    private static void AssertWhole(SimulatedCluster cluster, SimulatedCluster.Evaluation last)
    {
        Assert.True(last.Outcome.Status == RunStatus.Succeeded, last.Outcome.Message);
        Assert.Equal(last.Consumed.Order(StringComparer.Ordinal), cluster.Executed.Order(StringComparer.Ordinal));
        Assert.NotEmpty(last.Printed);
        Assert.Equal(cluster.Shown, last.Printed.Where(cluster.Shown.Contains));
    }

    private static async Task<SimulatedCluster> NewClusterAsync(string script, int seed)
    {
        var cluster = new SimulatedCluster(script, seed);
        foreach (var name in new[] { "a.fq", "bb.fq", "ccc.fq", "sheet" })
        {
            await cluster.Files.WriteTextAsync(Inputs.Join(name), name, Token);
        }

        return cluster;
    }

    private static string Pipeline(string[] steps) => $$"""
        process READ {
            input: path reads
            output: stdout
            script: "read $reads"
        }
        {{string.Concat(steps.Select((_, index) => Processes.Replace("#", $"{index}")))}}
        workflow {
            ch = READ(channel.fromPath('{{Inputs}}/*.fq'))
            {{string.Join('\n', steps.Select((step, index) => $"ch = STEP_#({step}).view()".Replace("#", $"{index}")))}}
        }
        """;

    private const string Processes = """
        process STEP_# {
            input: val text
            output: stdout
            script: "step#($text)"
        }
        process NATIVE_# {
            input: val text
            output: val drawn
            exec: drawn = "$text ${Math.random()} ${System.nanoTime()}"
        }
        process FLAKY_# {
            errorStrategy 'retry'
            input: val text
            output: stdout
            script: "${task.attempt == 1 ? 'fail' : 'pass'}#($text)"
        }

        """;
}
