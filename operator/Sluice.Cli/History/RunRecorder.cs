using System.Text.Json;
using Sluice.Reports;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.History;

/// <summary>
/// Enters a run in the history before its first task, and each task as it goes, so that a killed run can be resumed and cleaned.
/// </summary>
internal sealed class RunRecorder(RunHistory history, RunRequest request, TimeProvider clock, Func<Task<string?>> describeCheckout)
    : IRunObserver, IDisposable
{
    private StreamWriter? tasks;
    private StreamWriter? origins;
    private Task<string?>? checkout;

    /// <summary>Null until the config has been read.</summary>
    public RunRecord? Record { get; private set; }

    public void OnConfigured(ResolvedConfig config)
    {
        Record = new RunRecord
        {
            Launch = request.Launch,
            Name = request.RunName,
            Session = request.Session,
            Started = clock.GetUtcNow(),
            CommandLine = request.CommandLine,
            WorkDirectory = config.WorkDirectory.ToString(),
            CommitId = request.Source?.CommitId,
            Repository = RunSummary.RepositoryOf(request.Source),
            IsStub = request.Stub,
        };
        history.Save(Record);
        tasks = history.AppendTasks(Record);
    }

    public void OnTask(TaskReport task, TaskState? previous)
    {
        if (task.Hash is not null && task.State != TaskState.Pending)
        {
            checkout ??= request.Source is null ? Task.Run(describeCheckout) : null;
            tasks?.WriteLine(JsonSerializer.Serialize(TaskRecord.Of(task), HistoryJson.Default.TaskRecord));
        }
    }

    public void OnFile(FileOrigin file) =>
        (origins ??= history.AppendOrigins(Record!)).WriteLine(JsonSerializer.Serialize(file, ReportJson.Default.FileOrigin));

    public async Task FinishAsync(RunOutcome outcome)
    {
        if (Record is not null)
        {
            Record = Record with { Checkout = checkout is null ? null : await checkout };
            history.Save(Record with { Finished = clock.GetUtcNow(), Succeeded = outcome.Status == RunStatus.Succeeded });
        }
    }

    public void Dispose()
    {
        tasks?.Dispose();
        origins?.Dispose();
    }
}
