using Sluice.Cli.CommandLine;
using Sluice.Cli.History;
using Sluice.Cli.Projects;
using Sluice.Interpreter.Hosting;
using Sluice.Reports;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Local;
using Sluice.Workflow.Publishing;

namespace Sluice.Cli.Run;

/// <summary>One run on this machine, with all that surrounds it: log, progress, history, reports and clean-up.</summary>
internal sealed class LocalRun : IRunObserver, IDisposable
{
    private readonly TimeProvider clock = TimeProvider.System;
    private readonly TaskTally tally = new();
    private readonly Invocation invocation;
    private readonly RunHistory history;
    private readonly RunLog log;
    private readonly RunConsole console;
    private readonly LocalHost host;
    private readonly string pipeline;
    private readonly TaggedReport? tagged;
    private RunRequest request;
    private bool mayResumeByConfig;
    private string? resumedByConfig;
    private bool cleansUp;

    public LocalRun(Invocation invocation, string pipeline, RunRequest request, RunHistory history, ConsoleStyle style)
    {
        (this.invocation, this.pipeline, this.request, this.history) = (invocation, pipeline, request, history);
        tagged = style == ConsoleStyle.Tagged ? new TaggedReport(invocation.Output, pipeline) : null;
        log = new RunLog(invocation, clock);
        console = new RunConsole(invocation, style, log, tally, clock);
        host = new LocalHost(invocation.LaunchDirectory, invocation.Environment, console.Write);
    }

    /// <param name="resumed">The run or session to resume, if the command line names one.</param>
    /// <param name="cancellation">Stops the tasks and leaves the run resumable.</param>
    public async Task<int> RunAsync(string? resumed, CancellationToken cancellation)
    {
        var started = clock.GetTimestamp();
        log.Write(OutputKind.Debug, $"$> {request.CommandLine}");
        console.Write(OutputKind.Info, Product.VersionLine);
        console.Write(OutputKind.Info, $"Launching `{pipeline}` [{request.RunName}]{DescribeRevision(request.Source)}");
        mayResumeByConfig = resumed is null;
        var outcome = await LaunchAsync(resumed, cancellation);
        if (resumedByConfig is not null)
        {
            mayResumeByConfig = false;
            outcome = await LaunchAsync(resumedByConfig, cancellation);
        }

        console.EndProgress();
        Conclude(outcome, clock.GetElapsedTime(started));
        tagged?.Finish(outcome, tally.Total);
        return outcome.ExitCode;
    }

    public void OnConfigured(ResolvedConfig config)
    {
        if (mayResumeByConfig && config.GetString("resume") is { } resume and not "false")
        {
            // The session is chosen before the config is read, so this launch ends here and another takes its place.
            resumedByConfig = resume == "true" ? RunHistory.Last : resume;
            throw new RunFailedException("The config asks to resume.");
        }

        log.Write(OutputKind.Debug,
            $"Session: {request.Session}; work directory: {config.WorkDirectory}; config files: {string.Join(", ", config.Files)}");
        cleansUp = config.GetBoolean("cleanup") ?? false;
    }

    public void Dispose()
    {
        host.Dispose();
        console.Dispose();
        log.Dispose();
    }

    private static string DescribeRevision(SourceRevision? source) =>
        source is null ? "" : $" - revision: {source.CommitId[..10]}{(source.Revision is { } name ? $" [{name}]" : "")}";

    private async Task<RunOutcome> LaunchAsync(string? resumed, CancellationToken cancellation)
    {
        if (resumed is not null && SessionOf(resumed) is { } session)
        {
            request = request with { Session = session, Resume = true };
        }

        using var claim = history.Lock(request.Session);
        using var recorder = new RunRecorder(history, request, clock, () => Checkout.DescribeAsync(invocation, request.ProjectDirectory));
        using var reports = new RunReports(host, request);

        // A preview in the history would be the run that the next -resume continues.
        IRunObserver?[] observers = [this, reports, request.Preview ? null : recorder, tally, console, tagged];
        var executor = new LocalExecutor(host, request.Secrets.GetValueOrDefault);
        using var trial = BudgetTrial.From(host);
        var metered = request with { Meter = trial?.Meter };
        var outcome = await PipelineRun.RunAsync(metered, host, executor, [.. observers.OfType<IRunObserver>()], cancellation);
        await recorder.FinishAsync(outcome);
        await reports.FinishAsync(outcome, CancellationToken.None);
        if (cleansUp && outcome.Status == RunStatus.Succeeded && recorder.Record is { } record)
        {
            foreach (var directory in TaskDirectories.Of(history, [record]).Where(directory => PublishedLinks.FindInto(directory) is null))
            {
                await host.Files.DeleteAsync(directory, CancellationToken.None);
            }
        }

        return outcome;
    }

    private Guid? SessionOf(string resumed)
    {
        if (resumed == RunHistory.Last && history.Runs.Count == 0)
        {
            console.Write(OutputKind.Warning, "No pipeline has been run from this folder, so there is nothing to resume");
            return null;
        }

        return Guid.TryParse(resumed, out var session) ? session : history.Find(resumed)[^1].Session;
    }

    private void Conclude(RunOutcome outcome, TimeSpan elapsed)
    {
        var total = tally.Total;
        switch (outcome.Status)
        {
            case RunStatus.Failed:
                console.Write(OutputKind.Error, $"{outcome.Message.TrimEnd()}\n\n -- See {log.Name} for more");
                break;
            case RunStatus.Cancelled:
                console.Write(OutputKind.Warning, "The run was stopped. Add -resume to go on from the tasks that had finished");
                break;
            case RunStatus.Succeeded when total != default:
                var counts = $"{total.Succeeded} succeeded, {total.Cached} cached, {total.Failed} failed";
                console.Write(OutputKind.Info, $"Completed in {TaskFields.Format(elapsed)}. Tasks: {counts}");
                break;
        }
    }
}
