using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Sluice.Benchmarks.Cluster;

/// <summary>
/// The floor: pods with a spec that is given as JSON. The steps after creating one are any of <c>await</c>, for its success,
/// and <c>delete</c>.
/// </summary>
internal sealed class BarePods : IBenchmark
{
    private readonly ConcurrentDictionary<string, TaskCompletionSource> successes = [];

    public IReadOnlyList<string> Parameters => ["NAMESPACE", "PODS", "AT_ONCE", "SPEC", "STEPS"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        var count = int.Parse(arguments[1], CultureInfo.InvariantCulture);
        var atOnce = int.Parse(arguments[2], CultureInfo.InvariantCulture);
        var steps = arguments[4].Split(',');
        using var client = new BareClient(arguments[0]);
        using var finished = new CancellationTokenSource();
        var watching = steps.Contains("await") ? WatchAsync(client, finished.Token) : Task.Delay(Timeout.Infinite, finished.Token);

        var clock = Stopwatch.StartNew();
        var working = Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = atOnce }, async (_, _) =>
        {
            var name = $"bare-{Guid.NewGuid():N}";
            var success = successes[name] = new(TaskCreationOptions.RunContinuationsAsynchronously);
            await client.SendAsync(HttpMethod.Post, client.Pods, Manifest(name, arguments[3]));
            await (steps.Contains("await") ? success.Task : Task.CompletedTask);
            await (steps.Contains("delete") ? client.SendAsync(HttpMethod.Delete, $"{client.Pods}/{name}") : Task.CompletedTask);
        });
        await await Task.WhenAny(working, watching);
        await finished.CancelAsync();
        return [("seconds", clock.Elapsed.TotalSeconds)];
    }

    private async Task WatchAsync(BareClient client, CancellationToken cancellation)
    {
        await foreach (var (_, pod) in client.WatchAsync(client.Pods, BareClient.LongestSilence, cancellation))
        {
            if (BareClient.PhaseOf(pod) == "Succeeded" && successes.TryRemove(BareClient.NameOf(pod), out var success))
            {
                success.SetResult();
            }
        }
    }

    private static string Manifest(string name, string spec) =>
        $$"""{"apiVersion": "v1", "kind": "Pod", "metadata": {"name": "{{name}}"}, "spec": {{spec}} }""";
}
