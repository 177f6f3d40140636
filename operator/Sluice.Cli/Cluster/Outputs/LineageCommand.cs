using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Reports.Provenance;

namespace Sluice.Cli.Cluster.Outputs;

internal sealed class LineageCommand : ClusterVerb
{
    public LineageCommand()
    {
        Take(OperandKind.RunAndOutput, "run file", "The run's name, and a file as 'outputs' lists it", least: 2, most: 2);
        Offer(DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var run = await GetRunAsync(session);
        var matches = OutputsCommand.Matching(await OutputsCommand.ListAsync(session, run), Operands[1]);
        if (matches is not [var file])
        {
            throw new CommandException(
                $"{matches.Count} files are like '{Operands[1]}'. Name one, such as {TerminalText.Line(matches[0].Name)}.");
        }

        var lineage = await session.AskAsync<FileLineage>(run, $"/lineage{RunApi.Query(("name", file.Name))}");
        session.Screen.Answer(lineage, Format, () => LineageText.Lines(lineage).Select(line => new Phrase(line)));
        return 0;
    }
}
