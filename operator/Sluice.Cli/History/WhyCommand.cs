using System.CommandLine;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.History;

/// <summary>Says why a run did not take its tasks from the cache.</summary>
internal sealed class WhyCommand : Verb
{
    private readonly Option<string> workDirectory;
    private readonly Option<string> task;

    public WhyCommand()
    {
        TakeOperands("run", "The name of a run, a session id, or 'last' (the default)", least: 0, most: 1);
        workDirectory =
            Value<string>("dir", "Explain the last run of a session in this work directory, such as a WorkflowRun's", "-w", "-work-dir");
        task = Value<string>("text", "Only the tasks whose names hold this text", "-task");
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        using var host = invocation.OpenQuietHost();
        var (folder, session, launch) = await ChooseAsync(invocation, host.Files);
        var reruns = await RerunExplanation.ExplainAsync(host.Files, folder, session, launch, CancellationToken.None);
        var shown = reruns.Where(rerun => rerun.Name.Contains(Given(task) ?? "", StringComparison.Ordinal)).ToList();
        var lines = shown.SelectMany(RerunText.Describe).DefaultIfEmpty(RerunText.NoneRan).Select(TerminalText.Line);
        foreach (var line in lines)
        {
            await invocation.Output.WriteLineAsync(line);
        }

        return 0;
    }

    private async Task<(StorePath WorkDirectory, Guid Session, string? Launch)> ChooseAsync(Invocation invocation, FileSystem files)
    {
        if (Given(workDirectory) is not { } given)
        {
            var run = new RunHistory(invocation).Find(Operands.Count > 0 ? Operands[0] : RunHistory.Last)[^1];
            return (StorePath.Parse(run.WorkDirectory), run.Session, run.Launch);
        }

        var folder = invocation.Resolve(given);
        var sessions = await RerunExplanation.SessionsAsync(files, folder, CancellationToken.None);
        var start = Operands.Count > 0 ? Operands[0] : "";
        return sessions.Where(session => session.ToString().StartsWith(start, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            [var only] => (folder, only, null),
            _ when sessions.Count == 0 => throw new CommandException($"No run has used the work directory {folder}."),
            _ => throw new CommandException($"Name one of the sessions of {folder}: {string.Join(", ", sessions)}"),
        };
    }
}
