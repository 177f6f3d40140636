using System.CommandLine;
using System.Globalization;
using Sluice.Cli.CommandLine;
using Sluice.Interpreter.Values;
using Sluice.Reports;
using Sluice.Reports.Resources;

namespace Sluice.Cli.History;

/// <summary>Sets what a run's processes used against what they asked for.</summary>
internal sealed class ResourcesCommand : Verb
{
    private readonly Option<bool> printsConfig;

    public ResourcesCommand()
    {
        TakeOperands("run", "The name of a run, a session id, or 'last' (the default)", least: 0, most: 1);
        printsConfig = Flag("Print only the suggested config, for use with -c", "-config");
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        var history = new RunHistory(invocation);
        var run = history.Find(Operands.Count > 0 ? Operands[0] : RunHistory.Last)[^1];
        var tally = new ResourceTally();
        foreach (var task in history.TasksOf(run))
        {
            tally.Add(task);
        }

        var advice = tally.Advise();
        var config = (run.IsStub ? null : advice.Config) ?? throw new CommandException(run.IsStub
            ? $"The run {run.Name} ran stubs, which say nothing of what the tools use."
            : $"No successful task of {run.Name} was measured. Run with -with-trace, -with-report or -with-timeline.");
        string[] heading = ["PROCESS", "TASKS", "CPUS USED", "REQUESTED", "MEMORY USED", "REQUESTED", "TIME USED", "REQUESTED"];
        var table = string.Join('\n', Columns.Align([heading, .. advice.Processes.Select(RowOf)], "   "));
        await invocation.Output.WriteAsync(
            Given(printsConfig) ? config : $"{table}\n\nEach figure is the most of any task. For inputs like these, consider:\n\n{config}");
        return 0;
    }

    private static string[] RowOf(ProcessResources process) =>
    [
        process.Name,
        Printing.ToText(process.Tasks),
        process.Cpus?.Most.ToString("0.0", CultureInfo.InvariantCulture) ?? TaskFields.Unknown,
        Printing.ToText(process.Requested.Cpus),
        Size(process.MemoryBytes?.Most),
        Size(process.Requested.MemoryBytes),
        Time(process.Seconds?.Most),
        Time(process.Requested.Seconds),
    ];

    private static string Size(double? bytes) => bytes is null ? TaskFields.Unknown : new MemoryUnit((long)bytes).ToString();

    private static string Time(double? seconds) =>
        seconds is null ? TaskFields.Unknown : TaskFields.Format(TimeSpan.FromSeconds(seconds.Value));
}
