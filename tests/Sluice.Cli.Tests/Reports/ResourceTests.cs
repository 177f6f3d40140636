using CsCheck;
using Sluice.Reports;
using Sluice.Reports.Resources;

namespace Sluice.Cli.Tests.Reports;

public sealed class ResourceTests
{
    private const long Gibibyte = 1 << 30;

    [Fact]
    public async Task The_suggested_config_is_what_the_next_run_asks_for()
    {
        using var terminal = new Terminal();
        terminal.Folder.Write("main.nf", """
            process IDLE {
                memory '2 GB'
                time '8h'
                script: 'until grep -q VmHWM .command.trace; do sleep 0.05; done'
            }
            workflow INNER { IDLE() }
            workflow { INNER() }
            """);
        await terminal.OutputOfAsync("run", "main.nf", "-with-report");
        Assert.Matches(@"\nINNER:IDLE +1 +[0-9.]+ +1 +[0-9.]+ MB +2 GB +[0-9.]+m?s +8h\n", await terminal.OutputOfAsync("resources"));

        terminal.Folder.Write("fitted.config", await terminal.OutputOfAsync("resources", "-config"));
        await terminal.OutputOfAsync("run", "main.nf", "-with-trace", "-c", "fitted.config");

        Assert.Equal("256 MB\t15m\n", await terminal.OutputOfAsync("log", "-f", "memory,time"));
    }

    [Fact]
    public void A_suggestion_is_above_what_a_killed_attempt_had()
    {
        var tally = new ResourceTally();
        tally.Add(Ran(cpus: 1, memory: Gibibyte, seconds: 60) with { Time = null });
        tally.Add(new(2, "P", "P", "FAILED", 1, default) { ExitStatus = 137, MemoryBytes = 8 * Gibibyte });

        Assert.Equal(new Allowance(1, 10 * Gibibyte, null), tally.Advise().Processes.Single().Suggested);
    }

    [Fact]
    public void Rounding_raises_no_request_that_was_enough()
    {
        var tally = new ResourceTally();
        tally.Add(Ran(cpus: 1, memory: 5 << 20, seconds: 1) with { MemoryBytes = 100 << 20, Time = TimeSpan.FromMinutes(2) });

        Assert.Contains("memory = { 100.MB * task.attempt }\n        time = { 2.min * task.attempt }", tally.Advise().Config);
    }

    [Fact]
    public void Every_task_fits_the_suggestion_and_the_extremes_are_exact() =>
        Gen.Select(Gen.Double[0, 64], Gen.Long[1, 500 * Gibibyte], Gen.Double[0.01, 1e6], Ran).Array[1, 1500].Seeded().Sample(tasks =>
        {
            var tally = new ResourceTally();
            Array.ForEach(tasks, tally.Add);
            var process = tally.Advise().Processes.Single();
            var ((cpus, memory, seconds), spread) = (process.Suggested!, process.MemoryBytes!);
            double[] quantiles = [spread.Least, spread.LowerQuartile, spread.Median, spread.UpperQuartile, spread.Most];
            var peaks = tasks.Select(task => (double)task.Usage!.PeakRssBytes!).ToList();

            Assert.All(tasks, task =>
                Assert.True(task.CpusUsed() <= cpus + 0.11 && task.Usage!.PeakRssBytes < memory && task.Usage.Seconds < seconds));
            Assert.Equal(quantiles.Order(), quantiles);
            Assert.Equal((peaks.Min(), peaks.Max()), (spread.Least, spread.Most));
        }, iter: 50);

    private static TaskRecord Ran(double cpus, long memory, double seconds) => new(1, "P", "P", "COMPLETED", 1, default)
    {
        Time = TimeSpan.FromHours(1),
        Usage = new() { Seconds = seconds, CpuSeconds = cpus * seconds, PeakRssBytes = memory },
    };
}
