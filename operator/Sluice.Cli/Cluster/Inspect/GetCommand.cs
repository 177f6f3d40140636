using System.Text.Json;
using System.Text.Json.Nodes;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;

namespace Sluice.Cli.Cluster.Inspect;

internal sealed class GetCommand : ClusterVerb
{
    public GetCommand()
    {
        Take(OperandKind.RunAndTask, "run [task]", TaskChoice.Description, least: 1, most: 2);
        Offer(DisplayFormat.Wide, DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var run = await GetRunAsync(session);
        if (Operands is [_, var name])
        {
            var task = await session.AskAsync<TaskDetail>(run, $"/tasks/{await TaskChoice.FindAsync(session, run, name)}");
            session.Screen.Answer(task, Format, () => TaskLines.Describe(task, session.Screen.Width));
            return 0;
        }

        var detail = await session.DescribeAsync(run, withGraph: true);

        // An nf-core pipeline has hundreds of parameters, of which the user gave a few.
        var parameters = detail.Summary?.Params
            ?.Where(entry => Format == DisplayFormat.Wide || run.Spec.Params?.ContainsKey(entry.Key) == true);
        session.Screen.Answer(detail, Format, () => Describe(detail, [.. parameters ?? []], session.Screen.Width));
        session.Screen.Remark(detail.Notice);
        return 0;
    }

    private static List<Phrase> Describe(RunDetail run, List<KeyValuePair<string, JsonNode?>> parameters, int width) =>
    [
        RunBoard.Headline(run),
        "",
        .. Table.Pairs(
            ("Namespace", run.Namespace),
            ("Source", run.Source),
            ("Commit", run.Commit),
            ("Profiles", run.Summary?.Profiles),
            ("Tasks", Wording.Of(run.Tasks).Render(inColour: false)),
            ("Work directory", run.WorkDir),
            ("Launch directory", run.LaunchDir)),
        .. TaskLines.Section(
            "Parameters",
            parameters.Count == 0 ? null : Table.Pairs([.. parameters.Select(entry => ($"  {entry.Key}", TextOf(entry.Value)))])),
        .. run.Processes.Count == 0 ? [] : RunBoard.Processes(run.Processes, width).Prepend(""),
        .. TaskLines.Section("Message", run.Message is null ? null : Screen.Indent(run.Message)),
    ];

    private static string? TextOf(JsonNode? value) =>
        value?.GetValueKind() == JsonValueKind.String ? (string?)value : value?.ToJsonString(RunApi.Json);
}
