using System.Globalization;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Reports;

namespace Sluice.Cli.Cluster.Inspect;

/// <summary>Finds the task that a user means.</summary>
internal static class TaskChoice
{
    public const string Description = "The run's name, then perhaps a task: its id, the start of its hash, or a part of its name";

    private const int CandidatesShown = 10;

    /// <summary>A number is an id. A name leads to the task's latest attempt.</summary>
    public static async Task<long> FindAsync(Session session, WorkflowRun run, string text)
    {
        if (text is not ['0', ..] && text.Length < 8 && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var id))
        {
            return id;
        }

        var query = new TaskQuery { Search = text, Descending = true, Limit = TaskQuery.LongestPage };
        var page = await session.AskAsync<TaskPage>(run, $"/tasks{query.ToQueryString()}");
        var exact = page.Tasks.Where(task => task.Name == text || task.Name.EndsWith($":{text}", StringComparison.Ordinal)).ToList();
        var matches = exact.Count > 0 ? exact : page.Tasks;
        var latest = matches.Where(task => task.ErrorAction != "retry").ToList();
        return (latest.Count > 0 ? latest : matches) switch
        {
            [] => throw new CommandException(
                $"The run has no task like '{text}'. '{session.Suggest($"tasks {run.Metadata.Name}")}' lists its tasks."),
            [var only] => only.Id,
            var several => throw new CommandException($"Several tasks are like '{text}'. Name one by its id:{Candidates(several)}"),
        };
    }

    /// <summary>The attempt that failed last.</summary>
    public static async Task<long> FindFailedAsync(Session session, WorkflowRun run) =>
        (await session.AskAsync<RunExplanation>(run, "/why")).Failures is [var first, ..]
            ? first.Task.Id
            : throw new CommandException($"No task has failed, so name one. '{session.Suggest($"tasks {run.Metadata.Name}")}' lists them.");

    private static string Candidates(IReadOnlyList<TaskRecord> tasks) =>
        string.Concat(tasks.OrderBy(task => task.Id).Take(CandidatesShown)
            .Select(task => $"\n{task.Id,6}  {TerminalText.Line(task.Name)}"))
        + (tasks.Count > CandidatesShown ? "\n        and more" : "");
}
