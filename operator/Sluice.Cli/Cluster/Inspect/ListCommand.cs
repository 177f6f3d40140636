using System.CommandLine;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;

namespace Sluice.Cli.Cluster.Inspect;

internal sealed class ListCommand : ClusterVerb
{
    private readonly Option<bool> everywhere;
    private readonly Option<string> selector;
    private readonly Option<bool> noHeaders;

    public ListCommand()
    {
        everywhere = Flag("List the runs of every namespace", "--all-namespaces", "-A");
        selector = Value<string>("labels", "Only the runs with these labels, such as team=rna", "--selector", "-l");
        noHeaders = Flag("Leave out the headings", "--no-headers");
        Offer(DisplayFormat.Wide, DisplayFormat.Name, DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var scope = Given(everywhere) ? null : session.Namespace;
        var found = await session.Resources.ListRunsAsync(scope, Given(selector), session.Cancellation);
        var runs = found.ConvertAll(RunBrief.Of);
        if (session.Screen.TryWriteData(new RunList(runs), Format))
        {
            return 0;
        }

        if (runs.Count == 0)
        {
            session.Screen.Remark(Given(everywhere) ? "There are no runs." : $"There are no runs in the namespace '{session.Namespace}'.");
            return 0;
        }

        session.Screen.Write(Format == DisplayFormat.Name ? runs.Select(run => new Phrase(run.Name)) : Lines(runs, session.Screen.Width));
        return 0;
    }

    private IEnumerable<Phrase> Lines(List<RunBrief> runs, int width)
    {
        (Column Column, Func<RunBrief, Phrase> Cell)[] all =
        [
            (new("NAMESPACE"), run => run.Namespace),
            (new("NAME"), run => run.Name),
            (new("PHASE"), run => Wording.Of(run.Phase)),
            (new("TASKS"), run => Wording.Of(run.Tasks)),
            (new("DURATION", IsNumber: true), run => Wording.DurationOf(run)),
            (new("AGE", IsNumber: true), run => Wording.Between(run.CreationTime, null)),
            (new("SOURCE", Shrinks: true), run => run.Source),
            (new("MESSAGE"), run => run.Message?.Split('\n')[0]),
        ];
        var shown = Array.FindAll(all, pair => pair.Column.Title switch
        {
            "NAMESPACE" => Given(everywhere),
            "SOURCE" or "MESSAGE" => Format == DisplayFormat.Wide,
            _ => true,
        });
        return Table.Render(shown, runs, width).Skip(Given(noHeaders) ? 1 : 0);
    }
}
