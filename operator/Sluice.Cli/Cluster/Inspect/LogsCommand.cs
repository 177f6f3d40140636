using System.CommandLine;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Inspect;

internal sealed class LogsCommand : ClusterVerb
{
    private const int Overlap = 2000;

    private readonly Option<bool> follow;
    private readonly Option<int?> tail;
    private readonly Option<bool> standardOutput;
    private readonly Option<bool> standardError;
    private readonly Option<bool> raw;

    public LogsCommand()
    {
        Take(OperandKind.RunAndTask, "run [task]", TaskChoice.Description, least: 1, most: 2);
        follow = Flag("Go on printing until the run or the task ends", "--follow", "-f");
        tail = Value<int?>("lines", "Start with only the last so many lines", "--tail");
        standardOutput = Flag("Only a finished task's standard output", "--stdout");
        standardError = Flag("Only a finished task's standard error", "--stderr");
        raw = Flag("Leave colours and other control codes as they are", "--raw");
    }

    private int? Tail => Given(tail) is >= 0 and var lines ? lines : null;

    /// <summary>What a log has gained. A long one loses its middle, and a new launch starts another.</summary>
    internal static string NewsIn(string log, string before)
    {
        var end = before[Math.Max(0, before.Length - Overlap)..];
        return log.StartsWith(before, StringComparison.Ordinal) ? log[before.Length..]
            : before.StartsWith(log, StringComparison.Ordinal) ? ""
            : log.LastIndexOf(end, StringComparison.Ordinal) is >= 0 and var found ? log[(found + end.Length)..]
            : log;
    }

    protected override async Task<int> RunAsync(Session session)
    {
        AllowOneOf(standardOutput, standardError);
        var run = await GetRunAsync(session);
        await (Operands is [_, var task] ? PrintTaskAsync(session, run, task) : PrintRunAsync(session, run));
        return 0;
    }

    private async Task PrintRunAsync(Session session, WorkflowRun run)
    {
        if (Given(standardOutput) || Given(standardError))
        {
            throw new CommandException("--stdout and --stderr are for a task's log. Name the task.");
        }

        var printed = await session.Operator.GetTextAsync(run, "/log", session.Cancellation);
        var lines = printed.Split('\n').SkipLast(1).TakeLast(Tail ?? int.MaxValue);
        Print(session, string.Concat(lines.Select(line => $"{line}\n")));
        while (Given(follow) && !run.IsSettled())
        {
            await Task.Delay(RunWatch.Interval, session.Cancellation);
            run = await RunWatch.RefreshAsync(session, run);
            try
            {
                var log = await session.Operator.GetTextAsync(run, "/log", session.Cancellation);
                if (NewsIn(log, printed) is { Length: > 0 } news)
                {
                    Print(session, news);
                    printed = log;
                }
            }
            catch (ClusterException refusal) when (refusal.IsPassing && !run.IsSettled())
            {
                // The operator is restarting.
            }
        }
    }

    private async Task PrintTaskAsync(Session session, WorkflowRun run, string name)
    {
        var stream = Given(standardOutput) ? LogStream.Out : Given(standardError) ? LogStream.Err : LogStream.All;
        var query = RunApi.Query(("stream", stream), ("tail", Tail), ("follow", Given(follow)));
        var id = await TaskChoice.FindAsync(session, run, name);
        using var response = await session.Operator.OpenAsync(run, $"/tasks/{id}/log{query}", session.Cancellation);
        await using var content = await response.Content.ReadAsStreamAsync(session.Cancellation);
        if (Given(raw))
        {
            await content.CopyToAsync(session.Invocation.OpenOutput(), session.Cancellation);
            return;
        }

        using var reader = new StreamReader(content);
        while (await reader.ReadLineAsync(session.Cancellation) is { } line)
        {
            Print(session, $"{line}\n");
        }
    }

    private void Print(Session session, string text)
    {
        if (Given(raw))
        {
            session.Invocation.Output.Write(text);
        }
        else
        {
            session.Screen.WriteText(text);
        }
    }
}
