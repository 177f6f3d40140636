using System.Diagnostics;
using System.Globalization;
using Sluice.Storage;

namespace Sluice.Benchmarks.Engine;

/// <summary>
/// Counts the HTTP requests that it takes to run tasks in a real bucket, to recover that launch, and to resume it. The store's keys come
/// from the environment. With <c>files</c>, each task also has an input in the bucket and publishes its output.
/// </summary>
internal sealed class BucketResume : IBenchmark
{
    public IReadOnlyList<string> Parameters => ["FOLDER", "TASKS", "values|files"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        var (folder, tasks) = (StorePath.Parse(arguments[0]), int.Parse(arguments[1], CultureInfo.InvariantCulture));
        var hasFiles = arguments[2] == "files";
        using var files = GivenStores.Open();
        await Parallel.ForAsync(0, hasFiles ? tasks : 0, FileTrees.InParallel(CancellationToken.None), async (number, token) =>
            await files.WriteTextAsync(folder.Join($"in/sample{number}.fq"), "acgt", token));

        var executor = await StoringExecutor.CreateAsync(files, folder);
        var pipeline = new HostedPipeline(files, folder, $$"""
            process COUNT {
                publishDir 'results', mode: 'copy', enabled: {{(hasFiles ? "true" : "false")}}
                input: val reads
                output: path "${task.index}.txt"
                script: "wc $reads"
            }
            workflow { COUNT({{(hasFiles ? "channel.fromPath('in/*.fq')" : $"channel.of(1..{tasks})")}}) }
            """);
        return
        [
            .. await MeasureAsync("run", () => pipeline.RunAsync(executor, new() { Succeeded = tasks })),
            .. await MeasureAsync("recovery", () => pipeline.RunAsync(executor, new() { Succeeded = tasks })),
            .. await MeasureAsync("resume", () => pipeline.RunAsync(executor, new() { Cached = tasks }, launch: "second")),
        ];
    }

    private static async Task<(string Name, double Value)[]> MeasureAsync(string phase, Func<Task> run)
    {
        using var requests = new HttpRequestCount();
        var clock = Stopwatch.StartNew();
        await run();
        return [($"{phase}_requests", requests.Total), ($"{phase}_seconds", clock.Elapsed.TotalSeconds)];
    }
}
