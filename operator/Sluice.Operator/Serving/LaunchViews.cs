using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Runs;

namespace Sluice.Operator.Serving;

/// <summary>Finds a run's latest launch: in its evaluation while there is one, and afterwards by its record.</summary>
internal sealed class LaunchViews(
    Informer<WorkflowRun> runs,
    Evaluations evaluations,
    RunRecords records,
    RunStores stores,
    RunSecrets secrets,
    ViewCache cache,
    TimeProvider clock)
{
    private const int Looks = 40;
    private const long RecordBytes = 16 << 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public async Task<LaunchView> OpenAsync(WorkflowRun run, CancellationToken cancellation)
    {
        // Between an evaluation's end and the status that reports it, the run would look empty.
        var evaluation = EvaluationOf(run);
        for (var looks = 0; looks < Looks && evaluation is null && !run.IsSettled() && !run.AwaitsUpload(); looks++)
        {
            await Task.Delay(Pause, clock, cancellation);
            run = runs.Find(ObjectKey.Of(run)) is { } latest && latest.Uid() == run.Uid() ? latest : run;
            evaluation = EvaluationOf(run);
        }

        async Task<Func<string, string>> OpenMaskAsync() => (await secrets.MaskOfAsync(run, cancellation)).Apply;

        return new(run, () => stores.OpenAsync(run, _ => { }, cancellation), OpenMaskAsync, cache, cancellation)
        {
            Record = evaluation?.Stored.Record ?? (run.IsSettled() ? await RecordOfAsync(run, cancellation) : null),
            Recorder = evaluation?.Recorder,
        };
    }

    public Evaluation? EvaluationOf(WorkflowRun run) =>
        evaluations.Find(ObjectKey.Of(run)) is { } evaluation && Launches.IsCurrent(evaluation.Stored.Record, run) ? evaluation : null;

    // A record outlives its run, and may be that of an earlier run of this name, which this viewer has no right to.
    private Task<RunRecord?> RecordOfAsync(WorkflowRun run, CancellationToken cancellation) =>
        cache.GetAsync((run.Uid(), run.Generation(), run.Status!.ObservedRetry, nameof(RunRecord)), ViewCache.Long, async () =>
        {
            var record = (await records.FindAsync(ObjectKey.Of(run), cancellation))?.Record;
            return (record?.RunUid == run.Uid() ? record : null, RecordBytes);
        });
}
