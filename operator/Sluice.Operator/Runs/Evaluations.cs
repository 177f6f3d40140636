using System.Collections.Concurrent;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;

namespace Sluice.Operator.Runs;

/// <summary>The evaluations that this process has, one per run at most.</summary>
internal sealed class Evaluations(EvaluationServices services, WorkQueue<ObjectKey> queue)
{
    private readonly ConcurrentDictionary<ObjectKey, Evaluation> active = [];

    public Evaluation? Find(ObjectKey key) => active.GetValueOrDefault(key);

    public Evaluation Start(WorkflowRun run, RunRecords.Stored stored)
    {
        var key = ObjectKey.Of(run);
        var evaluation = active[key] = new Evaluation(run, stored, services, () => queue.AddWithin(key, StatusWriter.Interval));
        _ = evaluation.Completion.ContinueWith(_ => queue.Add(key), TaskScheduler.Default);
        return evaluation;
    }

    public async Task StopAsync(ObjectKey key)
    {
        if (active.TryRemove(key, out var evaluation))
        {
            await evaluation.DisposeAsync();
        }
    }

    public Task StopAllAsync() => Task.WhenAll(active.Keys.Select(StopAsync));
}
