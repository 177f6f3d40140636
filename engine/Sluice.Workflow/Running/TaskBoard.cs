using Sluice.Interpreter.Budgeting;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Running;

/// <summary>Keeps the state of every open attempt, and tells the observers of each change.</summary>
internal sealed class TaskBoard(IReadOnlyList<IRunObserver> observers, TimeProvider clock)
{
    private readonly Dictionary<long, TaskReport> open = [];
    private readonly HashSet<string> openProcesses = [];
    private long lastId;

    public TaskCounts Counts { get; private set; }

    public int Ignored { get; private set; }

    public int Retried { get; private set; }

    /// <summary>The processes that have not closed their outputs.</summary>
    public IReadOnlyCollection<string> OpenProcesses => openProcesses;

    public void OpenProcess(string process)
    {
        openProcesses.Add(process);
        foreach (var observer in observers)
        {
            observer.OnProcessCreated(process);
        }
    }

    public void CloseProcess(string process) => openProcesses.Remove(process);

    /// <summary>Enters a new attempt as pending, and returns its id.</summary>
    public long Add(string process, string name)
    {
        Totals.CountTask();
        Record(new(++lastId, process, name, TaskState.Pending) { Submitted = clock.GetUtcNow() }, null);
        return lastId;
    }

    public void Update(long id, Func<TaskReport, TaskReport> change)
    {
        if (open.TryGetValue(id, out var report))
        {
            Record(change(report), report.State);
        }
    }

    public void AbortAll() => open.Keys.ToList().ForEach(id => Update(id, report => report with { State = TaskState.Aborted }));

    private void Record(TaskReport report, TaskState? previous)
    {
        if (report.State is TaskState.Pending or TaskState.Running)
        {
            open[report.Id] = report;
        }
        else
        {
            open.Remove(report.Id);
        }

        Counts = Counts.Add(previous, -1).Add(report.State, 1);
        Ignored += report.ErrorAction == "ignore" ? 1 : 0;
        Retried += report.ErrorAction == "retry" ? 1 : 0;
        foreach (var observer in observers)
        {
            observer.OnTask(report, previous);
        }
    }
}
