using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Pods;
using Sluice.Operator.Runs;

namespace Sluice.Operator;

/// <summary>The operator's life: win the election, fill the caches, reconcile, and let go of every run on the way out.</summary>
internal sealed partial class OperatorService(
    OperatorSettings settings,
    Election election,
    Informer<WorkflowRun> runs,
    Informer<V1Pod> pods,
    WorkQueue<ObjectKey> queue,
    ReconcileLoop<WorkflowRun> loop,
    Evaluations evaluations,
    OperatorMetrics metrics,
    IHostApplicationLifetime lifetime,
    ILogger<OperatorService> logger) : BackgroundService
{
    private volatile bool isLeading;

    /// <summary>A standby is ready as it is; the leader, once it has listed what it watches.</summary>
    public bool IsReady => !isLeading || (runs.Synced.IsCompleted && pods.Synced.IsCompleted);

    /// <summary>Whether this replica knows the runs, and so can answer for them.</summary>
    public bool IsServing => isLeading && IsReady;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await (settings.Lease is { } lease ? election.LeadAsync(lease, LeadAsync, stoppingToken) : LeadAsync(stoppingToken));
        }
        catch (OperationCanceledException) when (!stoppingToken.IsCancellationRequested)
        {
            LogDeposed();
        }
        finally
        {
            // Starting afresh is the one way of recovery, so a deposed leader takes it too.
            Environment.ExitCode = stoppingToken.IsCancellationRequested ? 0 : 1;
            lifetime.StopApplication();
        }
    }

    private async Task LeadAsync(CancellationToken term)
    {
        isLeading = true;
        metrics.Leading(true);
        pods.Changed += pod =>
        {
            if (TaskPods.RunOf(pod) is { } run)
            {
                queue.AddWithin(run, StatusWriter.Interval);
            }
        };
        try
        {
            await await Task.WhenAny(runs.RunAsync(term), pods.RunAsync(term), ReconcileAsync(term));
        }
        finally
        {
            metrics.Leading(false);
            await evaluations.StopAllAsync();
        }
    }

    // A run that started before the pods were listed would not adopt its own.
    private async Task ReconcileAsync(CancellationToken term)
    {
        await pods.Synced.WaitAsync(term);
        await loop.RunAsync(term);
    }

    [LoggerMessage(LogLevel.Error, "The Lease could not be renewed in time, so this replica stops. Task pods go on")]
    private partial void LogDeposed();
}
