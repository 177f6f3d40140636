using System.Diagnostics;
using System.Net;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Inspect;

/// <summary>Shows a run's progress until it ends: redrawn on a terminal, and elsewhere as a line for each change.</summary>
internal sealed class RunWatch(Session session, bool asJson)
{
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private const int Cancelled = 2;
    private const int TimedOut = 3;

    private volatile RunDetail? shown;

    /// <summary>The run as it is now, or as it was if the API server is away. A watch of days must outlast that.</summary>
    public static async Task<WorkflowRun> RefreshAsync(Session session, WorkflowRun run)
    {
        try
        {
            var found = await session.Resources.FindRunAsync(run.Namespace(), run.Name(), session.Cancellation);
            return found is not null && found.Uid() == run.Uid()
                ? found
                : throw new ClusterException(HttpStatusCode.NotFound, $"The run '{run.Name()}' was deleted.");
        }
        catch (Exception error) when (error is ClusterException { IsPassing: true } or HttpRequestException or HttpIOException)
        {
            return run;
        }
    }

    /// <returns>The exit status, by the run's outcome.</returns>
    public async Task<int> FollowAsync(WorkflowRun run, TimeSpan? timeout)
    {
        var waited = Stopwatch.StartNew();
        using (var live = OpenLiveScreen())
        {
            for (; ; run = await RefreshAsync(session, run))
            {
                Show(await LookAsync(run), isLive: live is not null);
                if (run.IsSettled() || (timeout > TimeSpan.Zero && waited.Elapsed > timeout))
                {
                    break;
                }

                await Task.Delay(Interval, session.Cancellation);
            }
        }

        var (status, remark) = RunBrief.Of(run) switch
        {
            { Phase: RunPhase.Succeeded } => (0, $"Fetch the results:  {session.Suggest($"outputs {run.Name()} --download results")}"),
            { Phase: RunPhase.Failed } failed =>
                (1, $"{failed.Message?.Split('\n')[0]}\nFind out more:  {session.Suggest($"why {run.Name()}")}"),
            { Phase: RunPhase.Cancelled } => (Cancelled, $"Go on with it:  {session.Suggest($"resume {run.Name()}")}"),
            _ => (TimedOut, "The time is up. The run goes on."),
        };
        session.Screen.Remark(asJson ? null : $"\n{remark}");
        return status;
    }

    private LiveScreen? OpenLiveScreen() => asJson || !session.Screen.IsLive ? null : new(
        session.Invocation.Output,
        session.Invocation.MeasureScreen,
        size => shown is { } run
            ? RunBoard.Live(run, size.Columns - 1, size.Rows).ConvertAll(line => line.Render(session.Screen.HasColour))
            : [],
        TimeProvider.System);

    // The phase is the resource's, which the exit status follows too. An operator that restarts has no processes for a moment.
    private async Task<RunDetail> LookAsync(WorkflowRun run)
    {
        var detail = await session.DescribeAsync(run, withGraph: false);
        var isSameLaunch = shown?.StartTime == RunBrief.Of(run).StartTime;
        var processes = detail.Processes.Count == 0 && isSameLaunch ? shown?.Processes ?? [] : detail.Processes;
        var isNew = run.Status?.Operator is null && DateTime.UtcNow - run.CreationTimestamp() < 5 * Interval;
        return new(RunBrief.Of(run)) { Processes = processes, Notice = isNew ? null : detail.Notice };
    }

    private void Show(RunDetail run, bool isLive)
    {
        var before = shown;
        shown = run;
        var changed = run.Processes.Except(before?.Processes ?? []).ToList();
        var remark = RunBoard.RemarkOn(run);
        var hasNews = (run.Phase, run.Message, run.Notice) != (before?.Phase, before?.Message, before?.Notice);
        if (asJson && (hasNews || changed.Count > 0))
        {
            session.Screen.WriteJsonLine(run);
        }
        else if (!asJson && !isLive)
        {
            var processes = changed.Where(process => process.Tasks != new TaskCounts())
                .Select(process => "  " + RunBoard.Sentence(process));
            Phrase[] news = hasNews ? [RunBoard.Headline(run) + (remark is null ? "" : $"  {remark}")] : [];
            session.Screen.Write(run.CompletionTime is null ? news.Concat(processes) : processes.Concat(news));
        }
    }
}
