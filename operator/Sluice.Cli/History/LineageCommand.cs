using System.CommandLine;
using System.Text.Json;
using Sluice.Cli.CommandLine;
using Sluice.Reports;
using Sluice.Reports.Provenance;
using Sluice.Storage;
using Sluice.Storage.Local;

namespace Sluice.Cli.History;

/// <summary>Says which tasks, containers, inputs and commit made a file.</summary>
internal sealed class LineageCommand : Verb
{
    private readonly Option<string> run;
    private readonly Option<bool> json;

    public LineageCommand()
    {
        TakeOperands("file", "A published file, or one in a task's directory", least: 1, most: 1);
        run = Value<string>("run", "Ask this run (default: the last that published the file)", "-run");
        json = Flag("Print JSON, with each task's inputs", "-json");
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        var history = new RunHistory(invocation);
        var runs = Given(run) is { } name ? history.Find(name) : history.Runs;
        var file = invocation.Resolve(Operands[0]);
        var lineage = await new HistoryLineage(history).TraceAsync([.. AddressesOf(file)], runs) ?? throw new CommandException(
            $"{(Given(run) is null ? "No run from this folder" : $"No run named {Given(run)}")} made {file.Shown}. "
            + "Name a file that a pipeline published, in the folder from which it was launched.");
        var lines = Given(json) ? [JsonSerializer.Serialize(lineage, ReportJson.Default.FileLineage)] : LineageText.Lines(lineage);
        foreach (var line in lines)
        {
            await invocation.Output.WriteLineAsync(line);
        }

        return 0;
    }

    // The file may be named through a link to its folder, or be a link into the work directory.
    private static IEnumerable<string> AddressesOf(StorePath file)
    {
        yield return file.Shown;
        if (file is { IsLocal: true, Parent: { } folder } && Links.RealPath(folder.Path) is { } realFolder)
        {
            yield return Path.Join(realFolder, file.Name);
            yield return Links.RealPath(file.Path) ?? file.Path;
        }
    }
}
