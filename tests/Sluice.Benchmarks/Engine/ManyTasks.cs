using System.Diagnostics;
using System.Globalization;
using Sluice.Storage;

namespace Sluice.Benchmarks.Engine;

/// <summary>What the engine alone spends on fresh tasks: its store keeps nothing, and its executor returns at once.</summary>
internal sealed class ManyTasks : IBenchmark
{
    public IReadOnlyList<string> Parameters => ["TASKS"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        var tasks = int.Parse(arguments[0], CultureInfo.InvariantCulture);
        var store = new DiscardingStore();
        using var files = new FileSystem().Add("s3", () => store);
        var pipeline = new HostedPipeline(files, StorePath.Parse("s3://bucket/run"), $$"""
            process COUNT {
                tag "$meta.id"
                input: tuple val(meta), val(number)
                output: tuple val(meta), path('count.txt')
                script: "seq $number > count.txt"
            }
            workflow { COUNT(channel.of(1..{{tasks}}).map { number -> [[id: "sample$number"], number] }).count().view() }
            """);

        var clock = Stopwatch.StartNew();
        await pipeline.RunAsync(new InstantExecutor(), expected: new() { Succeeded = tasks });
        using var process = Process.GetCurrentProcess();
        return
        [
            ("seconds", clock.Elapsed.TotalSeconds),
            ("cpu_seconds", process.TotalProcessorTime.TotalSeconds),
            ("peak_mib", process.PeakWorkingSet64 >> 20),
            ("requests", store.Requests),
        ];
    }
}
