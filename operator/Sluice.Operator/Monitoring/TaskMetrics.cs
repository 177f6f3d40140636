using Prometheus;
using Sluice.Staging.Documents;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Monitoring;

/// <summary>How tasks wait, stage, run and end.</summary>
internal sealed class TaskMetrics(IMetricFactory factory)
{
    private readonly Counter ended = factory.CreateCounter("sluice_tasks_total", "Task attempts that ended, by outcome.", ["outcome"])
        .Starting(nameof(TaskState.Succeeded), nameof(TaskState.Cached), nameof(TaskState.Failed));

    private readonly Counter lostPods = factory.CreateCounter("sluice_task_pods_lost_total", "Pods that were lost before their result.");

    private readonly Counter stagedBytes = factory.CreateCounter(
        "sluice_staging_bytes_total", "Bytes that stagers moved into and out of pods.", ["direction"]).Starting("in", "out");

    private readonly Counter stagingTime = factory.CreateCounter(
        "sluice_staging_seconds_total", "Time that stagers spent moving them.", ["direction"]).Starting("in", "out");

    private readonly Histogram queueTime = factory.CreateDurations(
        "sluice_task_queue_seconds", "Time from the pipeline's making a task to its pod's running.", shortest: 0.5, doublings: 16);

    private readonly Histogram podStart = factory.CreateDurations(
        "sluice_task_pod_start_seconds", "Time from creating a task's pod to seeing it run.", shortest: 0.5, doublings: 12);

    private readonly Histogram runTime = factory.CreateDurations(
        "sluice_task_run_seconds", "Time that a task's script ran.", shortest: 1, doublings: 18);

    /// <summary>Takes each change of a task's state. What a recovery reports again is not counted again.</summary>
    public void Note(TaskReport task, TaskState? previous, DateTimeOffset now)
    {
        if (task.State == TaskState.Running && previous == TaskState.Pending)
        {
            queueTime.Observe((now - task.Submitted).TotalSeconds);
        }

        if (task is not { IsRepeat: false, State: TaskState.Succeeded or TaskState.Cached or TaskState.Failed })
        {
            return;
        }

        ended.WithLabels(task.State.ToString()).Inc();
        if (task is { State: not TaskState.Cached, Result: { } result })
        {
            NoteStaging("in", result.StageIn);
            NoteStaging("out", result.StageOut);
            if (result.Finished - result.Started is { Ticks: >= 0 } time)
            {
                runTime.Observe(time.TotalSeconds);
            }
        }
    }

    public void PodStarted(TimeSpan wait) => podStart.Observe(wait.TotalSeconds);

    public void PodLost() => lostPods.Inc();

    // A result comes from a run's own bucket, and a counter takes nothing negative.
    private void NoteStaging(string direction, Transfer? transfer)
    {
        if (transfer is { Bytes: >= 0, Seconds: >= 0 and < int.MaxValue })
        {
            stagedBytes.WithLabels(direction).Inc(transfer.Bytes);
            stagingTime.WithLabels(direction).Inc(transfer.Seconds);
        }
    }
}
