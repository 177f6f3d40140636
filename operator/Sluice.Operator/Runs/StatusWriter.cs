using System.Collections.Concurrent;
using k8s;
using Sluice.Api;
using Sluice.Operator.Cluster;

namespace Sluice.Operator.Runs;

/// <summary>The one place where a status is written: only if it has changed, and once a second at most until the end.</summary>
internal sealed class StatusWriter(
    Resources<WorkflowRun> runs, RunEvents events, OperatorMetrics metrics, OperatorSettings settings, TimeProvider clock)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<ObjectKey, long> lastWritten = [];

    /// <returns>Null, unless the status came too soon and was dropped: then how soon to come back with the next.</returns>
    public async Task<TimeSpan?> WriteAsync(WorkflowRun run, WorkflowRunStatus status, CancellationToken cancellation)
    {
        status = status with { Operator = settings.ApiService };
        if (KubernetesJson.Serialize(status) == KubernetesJson.Serialize(run.Status ?? new()))
        {
            return null;
        }

        var key = ObjectKey.Of(run);
        var isFinal = status.Phase.IsFinal();
        if (!isFinal && lastWritten.TryGetValue(key, out var last) && clock.GetElapsedTime(last) is var age && age < Interval)
        {
            return Interval - age;
        }

        await runs.ReplaceStatusAsync(run with { Status = status }, cancellation);
        lastWritten[key] = clock.GetTimestamp();

        // Events follow the stored status, so a restart of the operator repeats none.
        if (status.Phase != run.Status?.Phase || status.StartTime != run.Status?.StartTime)
        {
            if (isFinal)
            {
                metrics.RunFinished(status.Phase!.Value);
            }

            await events.AnnounceAsync(run, status, cancellation);
        }

        return null;
    }

    /// <summary>
    /// Says on a finished run which operator serves it, for one that an earlier version or another release finished. It does so once,
    /// so that two releases that watch the same run do not take turns for ever.
    /// </summary>
    public Task ClaimAsync(WorkflowRun run, CancellationToken cancellation) =>
        settings.ApiService is null || lastWritten.ContainsKey(ObjectKey.Of(run))
            ? Task.CompletedTask
            : WriteAsync(run, run.Status!, cancellation);

    public void Forget(ObjectKey key) => lastWritten.TryRemove(key, out _);
}
