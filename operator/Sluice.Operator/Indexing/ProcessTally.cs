using Sluice.Api.Views;
using Sluice.Reports;

namespace Sluice.Operator.Indexing;

/// <summary>Counts attempts by process and status.</summary>
internal sealed class ProcessTally
{
    private readonly OrderedDictionary<string, ProcessCounts> processes = [];

    public IReadOnlyList<ProcessCounts> Processes => [.. processes.Values];

    public void Declare(string process) => processes.TryAdd(process, new(process, new()));

    public void Add(string process, string status, int count = 1, string? errorAction = null)
    {
        Declare(process);
        var (counts, tasks) = (processes[process], processes[process].Tasks);
        processes[process] = status switch
        {
            TaskStatuses.New => counts with { Tasks = tasks with { Pending = tasks.Pending + count } },
            TaskStatuses.Running => counts with { Tasks = tasks with { Running = tasks.Running + count } },
            TaskStatuses.Completed => counts with { Tasks = tasks with { Succeeded = tasks.Succeeded + count } },
            TaskStatuses.Cached => counts with { Tasks = tasks with { Cached = tasks.Cached + count } },
            TaskStatuses.Failed => counts with
            {
                Tasks = tasks with { Failed = tasks.Failed + count },
                Retried = counts.Retried + (errorAction == "retry" ? count : 0),
            },
            _ => counts with { Aborted = counts.Aborted + count },
        };
    }
}
