using System.Text.Json.Nodes;
using Sluice.Interpreter.Hosting;
using Sluice.Reports.Graphs;
using Sluice.Reports.Pages;
using Sluice.Reports.Resources;
using Sluice.Storage;
using Sluice.Storage.Secrets;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>
/// Writes the trace, the report, the timeline and the graph that a run's config asks for. One that is off costs nothing, and those
/// that are on take bounded memory for the pages however many tasks there are.
/// </summary>
public sealed class RunReports(IHost host, RunRequest request) : IRunObserver, IDisposable
{
    /// <summary>The <see cref="FileOrigin.Step"/> of these files.</summary>
    public const string Step = "report";

    private readonly DateTimeOffset started = host.Clock.GetUtcNow();
    private readonly ResourceTally resources = new();
    private readonly ShownTasks tasks = new();
    private readonly SecretMask secrets = new();
    private TraceFile? trace;
    private ReportTarget? report;
    private ReportTarget? timeline;
    private GraphFile? graphFile;
    private RunSummary? summary;
    private WorkflowGraph? graph;

    /// <inheritdoc cref="TraceFile.AlwaysReplaces"/>
    public bool AlwaysReplaces { get; init; }

    public Action<FileOrigin>? OnWritten { get; init; }

    public void OnConfigured(ResolvedConfig config)
    {
        secrets.Add(request.Secrets.Values);
        graphFile = Claim("dag", config) is { } target ? new GraphFile(target, config, host) : null;
        if (!request.Preview)
        {
            trace = new TraceFile(host) { AlwaysReplaces = AlwaysReplaces, Mask = Mask };
            trace.OnConfigured(config);
            (report, timeline) = (Claim("report", config), Claim("timeline", config));
        }

        summary = graphFile is null && report is null && timeline is null ? null : RunSummary.Of(request, config, started);
    }

    public void OnWired(WorkflowGraph graph, JsonObject parameters)
    {
        if (summary is not null)
        {
            (this.graph, summary) = (graph.Masked(Mask), summary with { Params = parameters });
        }
    }

    public void OnTask(TaskReport task, TaskState? previous)
    {
        trace?.OnTask(task, previous);
        if ((report ?? timeline) is not null && task is { Hash: not null, State: not (TaskState.Pending or TaskState.Running) })
        {
            var record = TaskRecord.Of(task);
            resources.Add(record);
            tasks.Add(record);
        }
    }

    /// <summary>A file that cannot be written gives a warning, since the run's results are there all the same.</summary>
    public async Task FinishAsync(RunOutcome outcome, CancellationToken cancellation)
    {
        await WriteAsync(trace?.Target, _ => trace!.FinishAsync(cancellation));
        if (summary?.Ended(outcome, host.Clock.GetUtcNow()).Masked(Mask) is not { } run)
        {
            return;
        }

        var shown = tasks.ToList(Mask);
        var page = new PageContent(PageKind.Report, run) { Counts = tasks.Counts, Tasks = shown };
        await WriteAsync(report, file => host.Files.WriteTextAsync(file, ReportOf(page), cancellation));
        await WriteAsync(timeline, file => host.Files.WriteTextAsync(file, TimelineOf(page), cancellation));
        if (graphFile is not null && graph is not null)
        {
            await WriteAsync(graphFile.Target, _ => graphFile.WriteAsync(graph, run, cancellation));
        }
    }

    public void Dispose() => trace?.Dispose();

    private static string TimelineOf(PageContent page) =>
        ReportPage.Html(page with { Kind = PageKind.Timeline, Run = page.Run with { Params = null } });

    private string Mask(string text) => host.Mask(secrets.Apply(text));

    private string ReportOf(PageContent page) => ReportPage.Html(page with { Resources = resources.Advise(request.Stub) });

    // As in Nextflow, a page that is in the way does not stop the run.
    private ReportTarget? Claim(string scope, ResolvedConfig config)
    {
        var target = ReportTarget.Of(scope, "html", config, host);
        if (target is not null && !AlwaysReplaces && target.IsTaken(host.Files))
        {
            host.Write(OutputKind.Warning, target.Refusal);
            return null;
        }

        return target;
    }

    private async Task WriteAsync(ReportTarget? target, Func<StorePath, Task> write)
    {
        if (target is null)
        {
            return;
        }

        try
        {
            await write(target.File);
            OnWritten?.Invoke(new(host.Files.Locate(target.File).Shown, Step, []));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            host.Write(OutputKind.Warning, $"The {target.Scope} file {target.File.Shown} was not written. {error.Message}");
        }
    }
}
