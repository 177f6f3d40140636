using k8s.Models;
using Sluice.Api;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Hosting;
using Sluice.Operator.Cluster;
using Sluice.Operator.Indexing;
using Sluice.Operator.Pods;
using Sluice.Operator.Sandbox;
using Sluice.Reports;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>One launch being evaluated by this process. It can be dropped at any moment, since all it knows is also stored.</summary>
internal sealed partial class Evaluation : IAsyncDisposable
{
    // What `kubectl apply` creates along with a run may arrive a moment after it.
    private static readonly TimeSpan ArrivalGrace = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan JournalHeadInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(5);

    private readonly EvaluationServices services;
    private readonly Action changed;
    private readonly RunLog log;
    private readonly LaunchObserver observer;
    private readonly CancellationTokenSource stopping = new();
    private volatile WorkflowRun run;
    private volatile PodExecutor? executor;
    private volatile LaunchRecorder? recorder;
    private volatile string? obstacle;
    private long journalNotedAt;

    public Evaluation(WorkflowRun run, RunRecords.Stored stored, EvaluationServices services, Action changed)
    {
        (this.run, Stored, this.services, this.changed) = (run, stored, services, changed);
        log = new RunLog(ObjectKey.Of(run), services.Logger);
        observer = new LaunchObserver(log, services.Metrics, services.Clock, changed);
        Completion = Task.Run(EvaluateAsync);
    }

    public RunRecords.Stored Stored { get; }

    /// <summary>How the launch ended; null if this evaluation gave up and another must carry on.</summary>
    public Task<RunEnding?> Completion { get; }

    /// <summary>Null until the pipeline starts.</summary>
    public LaunchRecorder? Recorder => recorder;

    public string LogText => log.Text;

    public RunProgress Progress => executor is { } running
        ? new(observer.Counts, observer.Outage ?? (running.Obstacle is { } cause ? log.Mask(cause) : null))
        : new(null, observer.Outage ?? obstacle);

    /// <summary>Whether time alone can change what it shows or has to store. It reports every other change as it happens.</summary>
    public bool HasLooseEnds => executor is not { HasUnclaimedPods: false } || observer.Outage is not null || IsJournalHeadStale;

    /// <summary>A launch that was under way has pods to lose, so it waits for whatever is missing and does not fail.</summary>
    private bool IsRecovering => Stored.Record.SourceDigest is not null;

    private bool IsJournalHeadStale => observer.JournalHead > Stored.Record.JournalHead;

    private RunLocations Locations => Stored.Record.LocationsOf(ObjectKey.Of(run))!;

    /// <summary>Passes on the resource's latest state, and brings the record's journal head up to date now and then.</summary>
    public async Task SteerAsync(WorkflowRun latest, CancellationToken cancellation)
    {
        run = latest;
        if (executor is { } running)
        {
            await running.SteerAsync(latest.Spec, cancellation);
        }

        if (IsJournalHeadStale && services.Clock.GetElapsedTime(journalNotedAt) >= JournalHeadInterval)
        {
            journalNotedAt = services.Clock.GetTimestamp();
            await Stored.UpdateAsync(WithJournalHead, cancellation);
        }
    }

    public RunRecord WithJournalHead(RunRecord record) => record with { JournalHead = Math.Max(record.JournalHead, observer.JournalHead) };

    /// <summary>
    /// Stops evaluating and leaves the pods as they are. A pipeline that does not stop in time can start no more of them.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await ((Task)Completion).WaitAsync(StopPatience, services.Clock).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        executor?.Dispose();
    }

    private async Task<RunEnding?> EvaluateAsync()
    {
        var discharge = Task.CompletedTask;
        try
        {
            obstacle = Stored.Record.Crashes > 0 ? "The operator crashed while this run was being evaluated, so it recovers alone." : null;
            discharge = await services.Quarantine.AdmitAsync(Stored, observer.CaughtUp, stopping.Token);

            // A suspect has a turn of its own already.
            await (Stored.Record.Crashes > 0 ? Task.CompletedTask : PassGateAsync());
            using var meter = services.Watchdog.Watch(run.Namespace());
            var prepared = await PrepareAsync(meter);
            using var files = prepared.Host.Files;
            return await RunPipelineAsync(prepared);
        }
        catch (Exception error) when (stopping.IsCancellationRequested || error is ApiException)
        {
            LogAbandoned(services.Logger, ObjectKey.Of(run), log.Mask(error.Message));
            return null;
        }
        catch (Exception error) when (error is RunFailedException or IOException or BudgetException)
        {
            return Ending(RunPhase.Failed, Reasons.PreparationFailed, error.Message);
        }
        catch (Exception error)
        {
            LogFault(services.Logger, ObjectKey.Of(run), log.Mask(error.ToString()));
            return Ending(
                RunPhase.Failed, Reasons.InternalError, $"Sluice met a fault of its own; the operator's log has more. {error.Message}");
        }
        finally
        {
            observer.OnEvaluationEnded(wasStopped: stopping.IsCancellationRequested);
            await discharge;
        }
    }

    private async Task PassGateAsync()
    {
        var passage = services.Gate.PassAsync(run, observer.CaughtUp, stopping.Token);
        if (!passage.IsCompleted)
        {
            // Its pods go on meanwhile, and so count against the operator's limit.
            using var slots = services.Slots.Occupy(run.Namespace(), services.Pods.Of(run).Count);
            obstacle = "Other runs of this namespace are starting, and this one waits for its turn.";
            await passage;
            obstacle = null;
        }
    }

    private async Task<PreparedRun> PrepareAsync(Meter meter)
    {
        var since = services.Clock.GetTimestamp();
        for (var failures = 1; ; failures++)
        {
            try
            {
                return await services.Preparation.PrepareAsync(run, Stored, log, meter, observer.NoteOutage, stopping.Token);
            }
            catch (Exception error) when (error is IOException or RunFailedException && (IsRecovering || IsEarly()))
            {
                obstacle = log.Mask(error.Message);
                if (IsRecovering)
                {
                    observer.OnIdle();
                }

                await Task.Delay(Backoff.After(failures), services.Clock, stopping.Token);
            }
        }

        bool IsEarly() => services.Clock.GetElapsedTime(since) < ArrivalGrace;
    }

    private async Task<RunEnding?> RunPipelineAsync(PreparedRun prepared)
    {
        var (request, host) = prepared;
        var index = recorder = new(request, host, Locations.Index, Stored.Record.StartTime, stopping.Token);
        var context = new PodContext(services.Pods, services.Door, host.Files, log, services.Metrics, services.Clock, changed)
        {
            Recorder = index,
        };
        var manifests = new PodManifests(run, services.Settings) { Mask = log.Mask };
        using var pods = new PodExecutor(manifests, request.Launch, context, services.Slots, stopping.Token);
        await pods.DeleteUnstartedPodsAsync();
        executor = pods;
        changed();
        log.Write(OutputKind.Info, $"Launch {request.Launch} of session {request.Session}, in {request.WorkDirectory}");

        using var reports = new RunReports(host, request) { AlwaysReplaces = true, OnWritten = index.OnFile };
        var pipeline = PipelineRun.RunAsync(request, host, pods, [observer.Tally, reports, index, observer], stopping.Token);
        var saver = new LaunchSaver(ObjectKey.Of(run), log, host.Files, Locations.Log, services.Clock, services.Logger);
        await saver.KeepLogSavedAsync(pipeline);
        var outcome = await pipeline;
        await (stopping.IsCancellationRequested ? Task.CompletedTask : reports.FinishAsync(outcome, stopping.Token));
        var ending = outcome.Status switch
        {
            RunStatus.Succeeded => Ending(RunPhase.Succeeded, Reasons.Succeeded, ""),
            _ when stopping.IsCancellationRequested => null,
            _ => Ending(RunPhase.Failed, Reasons.PipelineFailed, outcome.Message),
        };
        if (ending?.Phase == RunPhase.Failed)
        {
            log.Write(OutputKind.Error, outcome.Message);
        }

        await Task.WhenAll(saver.SaveLogAsync(), saver.SaveIndexAsync(index, outcome));
        return ending;
    }

    private RunEnding Ending(RunPhase phase, string reason, string message) =>
        new(phase, reason, RunStatuses.Shorten(log.Mask(message), RunStatuses.LongestMessage), services.Clock.WholeSeconds());

    [LoggerMessage(LogLevel.Information, "The evaluation of {Run} was given up: {Cause}")]
    private static partial void LogAbandoned(ILogger logger, ObjectKey run, string cause);

    [LoggerMessage(LogLevel.Error, "The evaluation of {Run} met a fault: {Fault}")]
    private static partial void LogFault(ILogger logger, ObjectKey run, string fault);
}
