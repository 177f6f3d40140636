using System.Diagnostics;
using System.Text;

namespace Sluice.Benchmarks.Cluster;

/// <summary>Times a WorkflowRun, given as a JSON file, from its creation until its status says that it has succeeded.</summary>
internal sealed class ClusterRun : IBenchmark
{
    public IReadOnlyList<string> Parameters => ["NAMESPACE", "NAME", "MANIFEST"];

    public async Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments)
    {
        using var client = new BareClient(arguments[0]);
        var manifest = await File.ReadAllTextAsync(arguments[2]);
        var (clock, largestStatus) = (Stopwatch.StartNew(), 0);
        await client.SendAsync(HttpMethod.Post, client.Runs, manifest);
        await foreach (var (_, run) in client.WatchAsync(client.Runs, BareClient.LongestSilence, CancellationToken.None))
        {
            if (BareClient.NameOf(run) != arguments[1] || !run.TryGetProperty("status", out var status))
            {
                continue;
            }

            largestStatus = Math.Max(largestStatus, Encoding.UTF8.GetByteCount(status.GetRawText()));
            if (status.TryGetProperty("completionTime", out _))
            {
                var succeeded = BareClient.PhaseOf(run) == "Succeeded"
                    ? status.GetProperty("tasks").GetProperty("succeeded").GetInt32()
                    : throw new InvalidOperationException($"The run did not succeed: {status}");
                return [("seconds", clock.Elapsed.TotalSeconds), ("tasks", succeeded), ("status_bytes", largestStatus)];
            }
        }

        throw new UnreachableException();
    }
}
