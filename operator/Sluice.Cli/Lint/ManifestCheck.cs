using System.Text.RegularExpressions;
using Sluice.Api;
using Sluice.Syntax;
using Sluice.Workflow.Linting;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;
using static Sluice.Cli.Lint.YamlNodes;

namespace Sluice.Cli.Lint;

/// <summary>
/// Checks the WorkflowRuns in a YAML file against the schema that the cluster would use, and then the code that they hold.
/// </summary>
internal sealed partial class ManifestCheck(
    SourceText source, Func<SourceText, IEnumerable<Finding>> checkScript, Func<SourceText, IEnumerable<Finding>> checkConfig)
{
    [GeneratedRegex("""^kind: *["']?WorkflowRun\b""", RegexOptions.Multiline)]
    public static partial Regex KindLine { get; }

    /// <summary>Whether the text is meant for Kubernetes, even if it is of another kind or does not parse.</summary>
    public static bool IsManifest(string text)
    {
        try
        {
            return Load(text).Any(document => (At(document, "kind") ?? At(document, "apiVersion")) is not null);
        }
        catch (Exception error) when (error is YamlException or ArgumentException or InvalidOperationException)
        {
            return KindLine.IsMatch(text);
        }
    }

    public List<Finding> Run()
    {
        try
        {
            var runs = Load(source.Text).Where(document => TextAt(document, "kind") == WorkflowRun.KindName).ToList();
            return runs.Count == 0
                ? [Error(0, "there is no WorkflowRun in this file")]
                : [.. runs.SelectMany(CheckRun).OrderBy(finding => finding.Span.Line)];
        }
        catch (YamlException error)
        {
            return [Error(error.Start.Index, error.Message)];
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            return [Error(0, $"this is not valid YAML: {error.Message}")];
        }
    }

    private IEnumerable<Finding> CheckRun(YamlNode run)
    {
        var version = $"{WorkflowRun.Group}/{WorkflowRun.Version}";
        return
        [
            .. TextAt(run, "apiVersion") == version
                ? Array.Empty<Finding>()
                : [Error(At(run, "apiVersion") ?? run, $"apiVersion must be {version}")],
            .. (At(run, "metadata", "name") ?? At(run, "metadata", "generateName")) is null
                ? [Error(run, "metadata.name is required")]
                : Array.Empty<Finding>(),
            .. SchemaCheck.Of(run).Select(fault => Error(fault.Node, fault.Message)),
            .. At(run, "spec", "source", "inline") is YamlScalarNode script ? checkScript(Embedded(script)) : [],
            .. At(run, "spec", "config") is YamlScalarNode config ? checkConfig(Embedded(config)) : [],
        ];
    }

    /// <summary>The code in a string, placed so that its lines, and in a literal block its columns, are those of the file.</summary>
    private SourceText Embedded(YamlScalarNode code)
    {
        var line = (int)code.Start.Line;
        var text = code.Value ?? "";
        if (code.Style != ScalarStyle.Literal)
        {
            return new SourceText(source.Path, new string('\n', line - 1) + text);
        }

        var lines = source.Text.Split('\n').Skip(line).Take(text.TrimEnd('\n').Count('\n') + 1)
            .Select((kept, index) => index == 0 && text.StartsWith("#!", StringComparison.Ordinal) ? "" : kept);
        return new SourceText(source.Path, new string('\n', line) + string.Join('\n', lines));
    }

    private Finding Error(YamlNode node, string message) => Error(node.Start.Index, message);

    private Finding Error(long index, string message)
    {
        var offset = (int)Math.Min(index, source.Text.Length);
        return new Finding(Severity.Error, message, new SourceSpan(source, offset, offset));
    }
}
