using System.CommandLine;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Reports;

namespace Sluice.Cli.Cluster.Inspect;

internal sealed class TasksCommand : ClusterVerb
{
    private const int TerminalLimit = 100;

    private readonly Option<string> process;
    private readonly Option<string> status;
    private readonly Option<string> search;
    private readonly Option<string> sort;
    private readonly Option<bool> reverse;
    private readonly Option<int?> limit;
    private readonly Option<bool> noHeaders;

    public TasksCommand()
    {
        TakeRun();
        process = Value<string>("name", "Only the tasks of this process", "--process", "-p");
        status = Value<string>("states", "Only those that are pending, running, succeeded, cached, failed or aborted", "--status");
        search = Value<string>("text", "Only those with this text in their names", "--search");
        sort = Value<string>("column", $"Sort by {string.Join(", ", Enum.GetValues<TaskSort>().Select(Lower))}", "--sort-by");
        reverse = Flag("Put the greatest first", "--reverse", "-r");
        limit = Value<int?>("count", $"Show so many; 0 for all (default: {TerminalLimit} on a terminal, otherwise all)", "--limit");
        noHeaders = Flag("Leave out the headings", "--no-headers");
        Offer(DisplayFormat.Wide, DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var isGlance = session.Invocation.IsTerminal && Format is DisplayFormat.Text or DisplayFormat.Wide;
        var wanted = (Given(limit) ?? (isGlance ? TerminalLimit : 0)) is > 0 and var count ? count : int.MaxValue;
        var query = new TaskQuery
        {
            Process = Given(process),
            Status = Given(status) is { } states ? string.Join(',', states.Split(',').Select(StatusOf)) : null,
            Search = Given(search),
            Sort = Choose(sort.Name, Given(sort) ?? "id", Enum.GetValues<TaskSort>()),
            Descending = Given(reverse),
        };
        var page = await ReadAsync(session, await GetRunAsync(session), query, wanted);
        if (session.Screen.TryWriteData(page, Format))
        {
            return 0;
        }

        if (page.Total == 0)
        {
            session.Screen.Remark("There are no such tasks.");
            return 0;
        }

        var lines = TaskLines.Table(page.Tasks, Format == DisplayFormat.Wide, session.Screen.Width);
        session.Screen.Write(lines.Skip(Given(noHeaders) ? 1 : 0));
        if (page.Tasks.Count < page.Total)
        {
            session.Screen.Remark($"These are {page.Tasks.Count} of {Wording.Count(page.Total, "task")}; --limit 0 shows all.");
        }

        return 0;
    }

    private static async Task<TaskPage> ReadAsync(Session session, WorkflowRun run, TaskQuery query, int wanted)
    {
        List<TaskRecord> tasks = [];
        while (true)
        {
            query = query with { Offset = tasks.Count, Limit = Math.Min(TaskQuery.LongestPage, wanted - tasks.Count) };
            var page = await session.AskAsync<TaskPage>(run, $"/tasks{query.ToQueryString()}");
            tasks.AddRange(page.Tasks);
            if (page.Tasks.Count == 0 || tasks.Count >= Math.Min(wanted, page.Total))
            {
                // In a live run, a task can move from one page to the next.
                return new(page.Total, [.. tasks.DistinctBy(task => task.Id)]);
            }
        }
    }

    private static string StatusOf(string word) => word.Trim().ToUpperInvariant() switch
    {
        "PENDING" => TaskStatuses.New,
        "SUCCEEDED" => TaskStatuses.Completed,
        var known when TaskStatuses.All.Contains(known) => known,
        _ => throw new CommandException($"--status takes pending, running, succeeded, cached, failed and aborted, not '{word}'."),
    };
}
