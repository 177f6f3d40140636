using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Sluice.Api;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Benchmarks.Cluster;

/// <summary>
/// The floor: pods with a spec that is given as JSON. The steps besides creating one are any of <c>await</c>, for its success,
/// <c>store</c>, for an order before it and a look at its result after it, and <c>delete</c>.
/// </summary>
internal sealed class BarePods : IBenchmark
{
    private static readonly TaskOrder Order = new() { Name = "bare", Launch = "bare", Attempt = 1, Script = "true" };

    private readonly ConcurrentDictionary<string, TaskCompletionSource> successes = [];

    public IReadOnlyList<string> Parameters => ["NAMESPACE", "PODS", "AT_ONCE", "SPEC", "STEPS"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        var count = int.Parse(arguments[1], CultureInfo.InvariantCulture);
        var atOnce = int.Parse(arguments[2], CultureInfo.InvariantCulture);
        var steps = arguments[4].Split(',');
        using var client = new BareClient(arguments[0]);
        using var files = GivenStores.Open();
        using var finished = new CancellationTokenSource();
        var watching = steps.Contains("await") ? WatchAsync(client, finished.Token) : Task.Delay(Timeout.Infinite, finished.Token);

        var clock = Stopwatch.StartNew();
        var working = Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = atOnce }, async (_, cancellation) =>
        {
            var name = $"bare-{Guid.NewGuid():N}";
            var success = successes[name] = new(TaskCreationOptions.RunContinuationsAsynchronously);
            var directory = steps.Contains("store") ? StorePath.Parse($"s3://sluice/{arguments[0]}/{name}") : null;
            await (directory is null ? Task.CompletedTask : files.TryPlaceOrderAsync(directory, Order, cancellation));
            await client.SendAsync(HttpMethod.Post, client.Pods, Manifest(name, directory, arguments[3]));
            await (steps.Contains("await") ? success.Task : Task.CompletedTask);
            await (directory is null ? Task.CompletedTask : files.ReadBytesAsync(directory.Join(TaskFiles.Result), cancellation));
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

    private static string Manifest(string name, StorePath? directory, string spec)
    {
        var annotations = directory is null ? null : new Dictionary<string, string>
        {
            [WellKnown.LaunchAnnotation] = Order.Launch,
            [WellKnown.WorkDirAnnotation] = $"{directory}",
        };
        var metadata = JsonSerializer.Serialize(new { name, annotations });
        return $$"""{"apiVersion": "v1", "kind": "Pod", "metadata": {{metadata}}, "spec": {{spec}} }""";
    }
}
