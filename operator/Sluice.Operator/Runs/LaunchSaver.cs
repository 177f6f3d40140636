using Sluice.Operator.Cluster;
using Sluice.Operator.Indexing;
using Sluice.Operator.Sandbox;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>Stores a launch's log and index. They are for its viewers, so the run's outcome does not depend on it.</summary>
internal sealed partial class LaunchSaver(
    ObjectKey run, RunLog log, FileSystem files, StorePath logPath, TimeProvider clock, ILogger logger)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    /// <summary>Stores the log as it grows, until the pipeline ends.</summary>
    public async Task KeepLogSavedAsync(Task pipeline)
    {
        while (await Task.WhenAny(pipeline, log.Unsaved) != pipeline
            && await Task.WhenAny(pipeline, Task.Delay(Interval, clock)) != pipeline)
        {
            await SaveLogAsync();
        }
    }

    public Task SaveLogAsync() => SaveAsync("log", patience => log.SaveAsync(files, logPath, patience));

    public Task SaveIndexAsync(LaunchRecorder index, RunOutcome outcome) =>
        SaveAsync("index", patience => index.FinishAsync(outcome, patience));

    private async Task SaveAsync(string what, Func<CancellationToken, Task> save)
    {
        using var patience = new CancellationTokenSource(Patience, clock);
        try
        {
            await save(patience.Token);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            LogUnsaved(logger, what, run, error.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The {What} of {Run} could not be stored: {Cause}")]
    private static partial void LogUnsaved(ILogger logger, string what, ObjectKey run, string cause);
}
