using Prometheus;
using Sluice.Api;
using Sluice.Operator.Runs;

namespace Sluice.Operator.Monitoring;

/// <summary>What exists just now, counted from the operator's caches at each scrape, so that it costs an idle operator nothing.</summary>
internal sealed class Census(IMetricFactory factory)
{
    private readonly Gauge runs = factory.CreateGauge("sluice_runs", "WorkflowRuns by phase.", ["phase"]);
    private readonly Gauge quarantined = factory.CreateGauge("sluice_runs_quarantined", "Runs that were ended for crashing the operator.");
    private readonly Gauge tasks = factory.CreateGauge("sluice_tasks", "Unfinished tasks by state.", ["state"]);
    private readonly Gauge pods = factory.CreateGauge("sluice_task_pods", "Task pods that exist.");
    private readonly Gauge podLimit = factory.CreateGauge("sluice_task_pods_limit", "The most task pods that the operator makes.");
    private readonly Gauge backlog = factory.CreateGauge("sluice_reconcile_queue", "Runs that wait to be reconciled.");

    public void Take(IEnumerable<WorkflowRun> allRuns, int podCount, int mostPods, int unreconciled)
    {
        var statuses = allRuns.Select(run => run.Status ?? new()).ToList();
        foreach (var phase in Enum.GetValues<RunPhase>())
        {
            runs.WithLabels(phase.ToString()).Set(statuses.Count(status => (status.Phase ?? RunPhase.Pending) == phase));
        }

        quarantined.Set(statuses.Count(status => status.Conditions?.Any(condition => condition.Reason == Reasons.Quarantined) == true));
        tasks.WithLabels("Pending").Set(statuses.Sum(status => (double)(status.Tasks?.Pending ?? 0)));
        tasks.WithLabels("Running").Set(statuses.Sum(status => (double)(status.Tasks?.Running ?? 0)));
        pods.Set(podCount);
        podLimit.Set(mostPods);
        backlog.Set(unreconciled);
    }
}
