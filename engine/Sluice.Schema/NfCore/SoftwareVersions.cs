using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using static Sluice.Schema.NfCore.UtilitiesPlugin;

namespace Sluice.Schema.NfCore;

/// <summary>Gathers tool versions, from <c>versions.yml</c> files and from the topic's tuples, into one YAML document.</summary>
internal static class SoftwareVersions
{
    public static string OfWorkflow(PluginContext context, object? version, object? commit)
    {
        var number = Conversions.AsString(version ?? Fact(context, "manifest.version")) ?? "";
        var revision = Conversions.AsString(commit ?? Fact(context, "commitId")) ?? "";
        return (number is "" or ['v', ..] ? number : $"v{number}") + (revision.Length > 0 ? $"-g{string.Concat(revision.Take(7))}" : "");
    }

    public static List<object?> WorkflowEntries(PluginContext context, object? nextflowVersion) =>
    [
        new List<object?> { "Workflow", Fact(context, "manifest.name") ?? "Workflow", OfWorkflow(context, null, null) },
        new List<object?> { "Workflow", "Nextflow", Printing.ToText(nextflowVersion ?? Fact(context, "nextflow.version")) },
    ];

    /// <summary>The document for a list, or a channel of the document for a channel.</summary>
    public static object? ToYaml(PluginContext context, Call call)
    {
        var options = SchemaPlugin.OptionsOf(call);
        var sources = options["softwareVersions"] ?? call.Arguments.FirstOrDefault(argument => argument is not MapValue);
        var merge = Closure.From(1, items => Merge(context, Iteration.Items(items[0]), options["nextflowVersion"]));
        return sources is null or IReadOnlyCollection<object?>
            ? merge.Call(sources)
            : context.Runtime.CallMethod(context.Runtime.CallMethod(sources, "toList"), "map", merge);
    }

    public static string Merge(PluginContext context, IEnumerable<object?> sources, object? nextflowVersion = null)
    {
        var tools = sources.SelectMany(source => Entries(context, source))
            .OrderBy(entry => entry.Process, StringComparer.Ordinal)
            .ThenBy(entry => entry.Tool, StringComparer.Ordinal);
        var document = new MapValue();
        foreach (var (process, tool, version) in tools.Concat(Entries(context, WorkflowEntries(context, nextflowVersion))))
        {
            ((MapValue)(document[process] ??= new MapValue()))[tool] = version;
        }

        return YamlText.Write(document).Trim();
    }

    private static IEnumerable<ToolVersion> Entries(PluginContext context, object? source)
    {
        StackGuard.Check();
        return source switch
        {
            null => [],
            IReadOnlyList<object?> and [string or GString, string or GString, var version] and var tuple when !IsDocument(tuple[0]) =>
                [new(SimpleName(tuple[0]), Printing.ToText(tuple[1]), Printing.ToText(version).Trim())],
            IReadOnlyCollection<object?> several => several.SelectMany(each => Entries(context, each)),
            MapValue processes =>
                from process in processes
                from tool in process.Value as MapValue ?? []
                select new ToolVersion(SimpleName(process.Key), Printing.ToText(tool.Key), tool.Value),

            // A version such as 1.10 is text, not a number.
            _ => Entries(context, YamlText.ParseAsText(TextOf(context, source)) as MapValue),
        };
    }

    private static bool IsDocument(object? value) => Printing.ToText(value) is var text && (text.Contains('\n') || text.Contains('/'));

    private static string SimpleName(object? process) => Printing.ToText(process).Split(':')[^1];

    private static string TextOf(PluginContext context, object source) => Conversions.AsString(source) is { } text && text.Contains('\n')
        ? text
        : context.Runtime.Wait(token => context.Runtime.Host.Files.ReadTextAsync(context.Runtime.ToPath(source).Location, token));

    private sealed record ToolVersion(string Process, string Tool, object? Version);
}
