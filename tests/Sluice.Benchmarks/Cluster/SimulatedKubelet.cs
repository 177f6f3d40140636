using System.Text.Json;
using Sluice.Api;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Benchmarks.Cluster;

/// <summary>
/// Stands in for the nodes, for pods that no scheduler takes, until it is stopped. It reports each pod as <c>Running</c> for ever or
/// as <c>Succeeded</c>, in one write. A task that succeeds has its result stored first, as a stager would have it.
/// </summary>
internal sealed class SimulatedKubelet : IBenchmark
{
    private const string Launch = WellKnown.LaunchAnnotation;

    public IReadOnlyList<string> Parameters => ["NAMESPACE", "PHASE"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        using var files = GivenStores.Open();
        using var client = new BareClient(arguments[0]);
        var (succeeds, status) = (arguments[1] == "Succeeded", StatusFor(arguments[1]));

        var arrivals = client.WatchAsync(client.Pods, Timeout.InfiniteTimeSpan, CancellationToken.None)
            .Where(change => change.Type == "ADDED")
            .Select(change => change.Item.GetProperty("metadata").Clone());
        await Parallel.ForEachAsync(arrivals, new ParallelOptions { MaxDegreeOfParallelism = 100 }, async (metadata, cancellation) =>
        {
            if (succeeds && metadata.TryGetProperty("annotations", out var annotations) && annotations.TryGetProperty(Launch, out _))
            {
                await StoreResultAsync(files, annotations, cancellation);
            }

            await client.SendAsync(HttpMethod.Patch, $"{client.Pods}/{metadata.GetProperty("name")}/status", status);
        });
        return [];
    }

    private static Task StoreResultAsync(FileSystem files, JsonElement annotations, CancellationToken cancellation)
    {
        var result = new TaskResult { Launch = annotations.GetProperty(Launch).GetString()!, Attempt = 1, ExitStatus = 0 };
        var directory = StorePath.Parse(annotations.GetProperty(WellKnown.WorkDirAnnotation).GetString()!);
        return files.WriteResultAsync(directory, result, cancellation);
    }

    private static string StatusFor(string phase)
    {
        var state = phase == "Succeeded" ? """{"terminated": {"exitCode": 0, "reason": "Completed"}}""" : """{"running": {}}""";
        return $$"""
            {"status": {
              "phase": "{{phase}}", "containerStatuses": [{"name": "task", "state": {{state}} }, {"name": "stager", "state": {{state}} }]
            } }
            """;
    }
}
