using System.Globalization;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Sluice.Cli.Lint;

/// <summary>Reads YAML as nodes that know their place in the file, with the types that Kubernetes would give them.</summary>
internal static class YamlNodes
{
    private const int DeepestNesting = 200;

    public static List<YamlNode> Load(string text)
    {
        // The library builds its tree by recursion, so the depth is measured first.
        var events = new Parser(new StringReader(text));
        for (var depth = 0; events.MoveNext() && events.Current is { } next;)
        {
            depth += next.NestingIncrease;
            if (depth > DeepestNesting)
            {
                throw new YamlException(next.Start, next.End, $"the document is nested more than {DeepestNesting} levels deep");
            }
        }

        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        return [.. stream.Documents.Select(document => document.RootNode)];
    }

    public static YamlNode? At(YamlNode? node, params string[] path) =>
        path.Aggregate(node, (parent, key) => parent is YamlMappingNode map && map.Children.TryGetValue(key, out var child) ? child : null);

    public static string? TextAt(YamlNode node, string key) => (At(node, key) as YamlScalarNode)?.Value;

    public static string TypeOf(YamlNode node) => node switch
    {
        YamlMappingNode => "object",
        YamlSequenceNode => "array",
        YamlScalarNode { Style: ScalarStyle.Plain, Value: { } text } => TypeOfPlain(text),
        _ => "string",
    };

    private static string TypeOfPlain(string text) => text switch
    {
        "" or "~" or "null" => "null",
        "true" or "false" or "True" or "False" or "yes" or "no" or "on" or "off" => "boolean",
        _ when long.TryParse(text, CultureInfo.InvariantCulture, out _) => "integer",
        _ when decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) => "number",
        _ => "string",
    };
}
