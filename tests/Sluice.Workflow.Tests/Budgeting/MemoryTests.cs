using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Budgeting;

/// <summary>These tests weigh the real heap, so no others may fill it meanwhile.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public sealed class MemoryTests
{
    // It makes garbage as fast as it can until its neighbour has ended.
    private const string Churner = """
        workflow {
            def kept = (1..20_000).collect { "item $it" }
            file('started').text = ''
            while (!file('stop').exists()) { 5000.times { [it, 'y' * 200] } }
        }
        """;

    [Theory]
    [InlineData("def all = []; while (true) { all << 'x' * 1_000_000 }")]
    [InlineData("(1..2_000_000_000).collect { [it, 'x' * 100] }")]
    [InlineData("channel.of(1..2_000_000_000).map { [it, 'x' * 100] }.groupTuple()")]
    public async Task When_memory_is_short_the_run_that_hoards_fails_and_its_busy_neighbour_does_not(string code)
    {
        using var watchdog = new Watchdog(Budgets.Shared, heapBytes: (GC.GetTotalMemory(forceFullCollection: true) * 2) + (160 << 20));
        using var hoarder = new TestPipeline($"workflow {{\n{code}\n}}");
        using var neighbour = new TestPipeline(Churner);
        var churning = RunAsync(neighbour, watchdog, "neighbour");
        while (!File.Exists(neighbour.Folder.Root.Join("started").Path) && !churning.IsCompleted)
        {
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        var hoarded = await RunAsync(hoarder, watchdog, "hoarder");
        neighbour.Folder.Write("stop", "");

        Assert.Matches(@"main\.nf:2:\d+: .*\(budget: memory\)", hoarded.Message);
        Assert.Equal(new(RunStatus.Succeeded, "", 0), await churning);
    }

    private static async Task<RunOutcome> RunAsync(TestPipeline pipeline, Watchdog watchdog, string tenant)
    {
        using var meter = watchdog.Watch(tenant);
        return (await pipeline.RunAsync(request => request with { Meter = meter })).Outcome;
    }
}
