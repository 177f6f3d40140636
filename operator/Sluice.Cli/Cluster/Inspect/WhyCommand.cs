using System.CommandLine;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.History;

namespace Sluice.Cli.Cluster.Inspect;

internal sealed class WhyCommand : ClusterVerb
{
    private readonly Option<bool> reruns;

    public WhyCommand()
    {
        Take(OperandKind.RunAndTask, "run [task]", "The run's name, then perhaps text in the names of tasks that ran again", 1, 2);
        reruns = Flag("Explain why tasks were not taken from the cache (the default for a run that succeeded)", "--reruns");
        Offer(DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var run = await GetRunAsync(session);
        if (Given(reruns) || Operands.Count > 1)
        {
            var list = await session.AskAsync<RerunList>(run, $"/reruns{RunApi.Query(("search", Operands.ElementAtOrDefault(1)))}");
            session.Screen.Answer(list, Format, () => Describe(list));
            return 0;
        }

        var explanation = await ExplainAsync(session, run);
        session.Screen.Answer(explanation, Format, () => Describe(session, explanation));
        if (Format == DisplayFormat.Text && explanation.Run.Phase == RunPhase.Succeeded)
        {
            await AddRerunsAsync(session, run);
        }

        return 0;
    }

    private static async Task AddRerunsAsync(Session session, WorkflowRun run)
    {
        try
        {
            var list = await session.AskAsync<RerunList>(run, "/reruns");
            session.Screen.Write(TaskLines.Section("Why tasks ran", Describe(list).Select(line => "  " + line)));
        }
        catch (ClusterException refusal)
        {
            session.Screen.Remark(refusal.Message);
        }
    }

    private static async Task<RunExplanation> ExplainAsync(Session session, WorkflowRun run)
    {
        try
        {
            return await session.AskAsync<RunExplanation>(run, "/why");
        }
        catch (ClusterException refusal) when (run.Status?.Message is not null)
        {
            // What stopped the run, such as a missing Secret, may also keep its files from being read.
            session.Screen.Remark(refusal.Message == run.Status.Message ? null : refusal.Message);
            return new(RunBrief.Of(run), []);
        }
    }

    private static List<Phrase> Describe(Session session, RunExplanation explanation)
    {
        var (run, failures) = explanation;
        var fatal = run.Phase == RunPhase.Failed
            ? failures.FirstOrDefault(failure => failure.Task.ErrorAction is "terminate" or "finish")
            : null;

        // The message of a failed task says less than its own section below.
        var message = fatal is not null && fatal.Task.ExitStatus is not (0 or null) ? null : run.Message ?? Situation(run);
        return
        [
            RunBoard.Headline(run),
            .. message is null ? [] : Screen.Indent(message, "").Prepend(""),
            .. failures.SelectMany(failure => Describe(failure, isFatal: failure == fatal)),
            .. TaskLines.Section("Next", NextSteps(session, run, failures) is { Length: > 0 } steps ? Table.Pairs(steps) : null),
        ];
    }

    private static string? Situation(RunBrief run) => run.Phase switch
    {
        RunPhase.Pending => "It is about to start.",
        RunPhase.Running => $"Nothing holds it up: {Wording.Of(run.Tasks).Render(inColour: false)}.",
        RunPhase.Suspended => "It starts no tasks until it is resumed.",
        _ => null,
    };

    private static IEnumerable<Phrase> Describe(TaskFailure failure, bool isFatal)
    {
        var task = failure.Task;
        (string Title, string? Text)[] texts =
        [
            ("Script", isFatal ? task.Script : null),
            ("Standard output", isFatal || failure.Error.Length == 0 ? failure.Output : null),
            ("Standard error", failure.Error),
        ];
        var cause = task.Failure ?? Meaning(task.ExitStatus);
        return
        [
            "",
            TaskLines.Headline(task),
            .. cause is null ? [] : Screen.Indent(cause),
            .. texts.Where(part => !string.IsNullOrWhiteSpace(part.Text))
                .SelectMany(part => Screen.Indent(part.Text!, "  │ ").Prepend(Phrase.Faint($"  {part.Title}"))),
            .. failure is { Output: "", Error: "" } ? [Phrase.Faint("  It printed nothing.")] : Array.Empty<Phrase>(),
        ];
    }

    private static string? Meaning(int? exitStatus) => exitStatus switch
    {
        126 => "A program could not be started. If it is in the pipeline's bin folder, make it executable.",
        127 => "A command was not found. Check that the process's container has it.",
        137 => "It was killed, most often for using more than its memory directive allows.",
        139 => "A program crashed with a segmentation fault.",
        _ => null,
    };

    private static (string, string?)[] NextSteps(Session session, RunBrief run, IReadOnlyList<TaskFailure> failures) =>
    [
        .. failures.Take(1).SelectMany(failure => new (string, string?)[]
        {
            ("  Read its whole log", session.Suggest($"logs {run.Name} {failure.Task.Id}")),
            ("  Try it in a shell", session.Suggest($"debug {run.Name} {failure.Task.Id}")),
        }),
        .. run.Phase switch
        {
            RunPhase.Failed => [("  Run what is left", session.Suggest($"retry {run.Name}"))],
            RunPhase.Suspended or RunPhase.Cancelled => [("  Go on", session.Suggest($"resume {run.Name}"))],
            _ => Array.Empty<(string, string?)>(),
        },
    ];

    private static IEnumerable<Phrase> Describe(RerunList list) =>
    [
        .. list.Reruns.GroupBy(rerun => rerun.Changes.Count == 0 ? rerun.Reason : rerun.Hash)
            .SelectMany(alike => alike.Count() == 1 ? RerunText.Describe(alike.First()) : [$"{alike.Count()} tasks: {alike.Key}"])
            .DefaultIfEmpty(RerunText.NoneRan).Select(line => new Phrase(line)),
        .. list.Total - list.Reruns.Count is > 0 and var hidden ? [Phrase.Faint($"and {hidden} more")] : Array.Empty<Phrase>(),
    ];
}
