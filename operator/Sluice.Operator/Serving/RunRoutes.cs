using System.Text;
using Sluice.Api.Views;
using Sluice.Operator.Pods;
using Sluice.Reports;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Serving;

/// <summary>Something to read of a run.</summary>
/// <param name="Path">Below the run's.</param>
/// <param name="AnswerAsync">Writes the answer.</param>
/// <param name="IsStream">Whether it takes as long as its content is, in little memory.</param>
internal sealed record RunRoute(string Path, Func<LaunchView, Exchange, Task> AnswerAsync, bool IsStream = false);

/// <summary>What the API tells of a run to someone who may read it.</summary>
internal sealed class RunRoutes(LaunchViews views, TaskLogs logs, OperatorSettings settings, TimeProvider clock)
{
    private const int UsualOutputs = 1000;
    private const int UsualTimeline = 2000;
    private const int LongestTimeline = 5000;

    public IReadOnlyList<RunRoute> All =>
    [
        new("", RunAsync),
        new("/log", RunLogAsync, IsStream: true),
        new("/tasks", async (view, exchange) => await exchange.JsonAsync(await (await TableAsync(view)).PageAsync(QueryOf(exchange)))),
        new("/tasks/{id}", Explaining((explanations, exchange) => explanations.DetailAsync(exchange.TaskId))),
        new("/tasks/{id}/log", TaskLogAsync, IsStream: true),
        new("/tasks/{id}/pod", PodAsync),
        new("/timeline", TimelineAsync),
        new("/resources", async (view, exchange) => await exchange.JsonAsync((await view.ReadAsync()).Index.Resources)),
        new("/why", Explaining((explanations, _) => explanations.WhyAsync())),
        new("/reruns", Explaining((explanations, exchange) => explanations.RerunsAsync(exchange.Text("search")))),
        new("/outputs", OutputsAsync),
        new("/outputs/file", DownloadAsync, IsStream: true),
        new("/lineage", Explaining((explanations, exchange) => explanations.LineageAsync(exchange.Required("name")))),
    ];

    private static TaskQuery QueryOf(Exchange exchange) => new()
    {
        Process = exchange.Text("process"),
        Status = exchange.Text("status"),
        Search = exchange.Text("search"),
        Sort = exchange.Choice<TaskSort>("sort"),
        Descending = exchange.Flag("descending") ?? false,
        Offset = exchange.Number("offset") ?? 0,
        Limit = exchange.Number("limit", TaskQuery.LongestPage) ?? new TaskQuery().Limit,
    };

    private static async Task RunAsync(LaunchView view, Exchange exchange)
    {
        var (index, _) = await view.ReadAsync(withDetails: false);
        var isWhole = exchange.Flag("graph") ?? true;
        await exchange.JsonAsync(new RunDetail(RunBrief.Of(view.Run))
        {
            Processes = index.Processes,
            Summary = isWhole ? index.Summary : null,
            Graph = isWhole ? index.Graph : null,
            Notice = index.Notice,
        });
    }

    private static async Task OutputsAsync(LaunchView view, Exchange exchange)
    {
        var search = exchange.Text("search") ?? "";
        var files = (await (await PublishedAsync(view)).ListAsync()).Values.Select(output => output.Shown)
            .Where(file => file.Name.Contains(search, StringComparison.OrdinalIgnoreCase)).ToList();
        var page = files.Skip(exchange.Number("offset") ?? 0).Take(exchange.Number("limit", OutputPage.LongestPage) ?? UsualOutputs);
        await exchange.JsonAsync(new OutputPage(files.Count, files.Sum(file => file.Size), [.. page]));
    }

    private static async Task DownloadAsync(LaunchView view, Exchange exchange)
    {
        var (shown, path) = await (await PublishedAsync(view)).RequireAsync(exchange.Required("name"));
        var files = await view.Files;
        var entry = await files.StatAsync(path, view.Cancellation) ?? throw Refusal.NotFound($"{shown.Address} has been deleted.");
        await using var content = await files.OpenReadAsync(path, view.Cancellation);
        await exchange.FileAsync(Path.GetFileName(shown.Name), entry.Size, content);
    }

    private static async Task<PublishedFiles> PublishedAsync(LaunchView view) => new(view, (await view.ReadAsync()).Index);

    private Task<TaskTable> TableAsync(LaunchView view) => TaskTable.OpenAsync(view, clock);

    private Func<LaunchView, Exchange, Task> Explaining<T>(Func<Explanations, Exchange, Task<T>> ask) =>
        async (view, exchange) => await exchange.JsonAsync(await ask(new(view, await TableAsync(view)), exchange));

    private async Task TimelineAsync(LaunchView view, Exchange exchange)
    {
        var limit = exchange.Number("limit", LongestTimeline) ?? UsualTimeline;
        await exchange.JsonAsync(await (await TableAsync(view)).TimelineAsync(exchange.Text("process"), limit));
    }

    // The run's code can overwrite the stored log, so that is masked again.
    private async Task RunLogAsync(LaunchView view, Exchange exchange)
    {
        var lines = views.EvaluationOf(view.Run) is { } evaluation
            ? LogLines.OfAsync(new MemoryStream(Encoding.UTF8.GetBytes(evaluation.LogText)), view.Cancellation)
            : view.Record?.SourceDigest is null ? AsyncEnumerable.Empty<string>()
            : LogLines.OfAsync(await view.Files, view.Locations.Log, view.Cancellation).Select(await view.MaskAsync());
        await exchange.TextAsync(lines.Tail(exchange.Number("tail")));
    }

    private async Task TaskLogAsync(LaunchView view, Exchange exchange)
    {
        var (task, follows) = (await (await TableAsync(view)).FindAsync(exchange.TaskId), exchange.Flag("follow") ?? false);
        var lines = logs.ReadAsync(view, task, exchange.Choice<LogStream>("stream"), exchange.Number("tail"), follows);
        await exchange.TextAsync(lines.Select(await view.MaskAsync()), isLive: follows && TaskStatuses.IsOpen(task.Status));
    }

    private async Task PodAsync(LaunchView view, Exchange exchange)
    {
        var table = await TableAsync(view);
        var task = await table.FindAsync(exchange.TaskId);
        var hash = task.Hash ?? throw Refusal.NotFound("The task has no directory yet.");
        var directory = SessionTasks.DirectoryOf(view.Locations.WorkDirectory, hash);
        await exchange.JsonAsync(DebugPods.For(view.Run, settings, table.Index.Pods, task, directory));
    }
}
