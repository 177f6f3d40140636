using k8s.Models;
using Prometheus;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;

namespace Sluice.Operator.Monitoring;

internal static class MetricsEndpoint
{
    public static void MapOperatorMetrics(this WebApplication application)
    {
        application.MapMetrics();

        // The meters of the HTTP client are labelled with the hosts that runs name, which have no bound.
        Metrics.SuppressDefaultMetrics(new() { SuppressMeters = true, SuppressEventCounters = true, SuppressDebugMetrics = true });
        var services = application.Services;
        var census = services.GetRequiredService<OperatorMetrics>().Census;
        var runs = services.GetRequiredService<Informer<WorkflowRun>>();
        var pods = services.GetRequiredService<Informer<V1Pod>>();
        var queue = services.GetRequiredService<WorkQueue<ObjectKey>>();
        var mostPods = services.GetRequiredService<OperatorSettings>().MaxParallelTasks;
        Metrics.DefaultRegistry.AddBeforeCollectCallback(() => census.Take(runs.Items, pods.Items.Count(), mostPods, queue.Length));
    }
}
