using System.Globalization;
using System.Text.RegularExpressions;
using Sluice.Api.Schema;
using Sluice.Interpreter.Dispatch;
using YamlDotNet.RepresentationModel;
using static Sluice.Cli.Lint.YamlNodes;

namespace Sluice.Cli.Lint;

internal sealed record SchemaFault(YamlNode Node, string Message);

/// <summary>Finds what the schema of a WorkflowRun refuses. It knows only the keywords that this schema uses.</summary>
internal static class SchemaCheck
{
    private static readonly Lazy<YamlNode> RunSchema = new(
        () => Load(ResourceDefinition.ToYaml())[0]["spec"]["versions"][0]["schema"]["openAPIV3Schema"]);

    public static IEnumerable<SchemaFault> Of(YamlNode run) => Check(run, RunSchema.Value, path: "");

    private static IEnumerable<SchemaFault> Check(YamlNode node, YamlNode schema, string path)
    {
        var (actual, expected) = (TypeOf(node), TextAt(schema, "type"));
        var advice = expected == "string" && node is YamlScalarNode ? "; quote it" : "";
        return node switch
        {
            _ when actual == "null" => [],
            _ when actual != expected => [new SchemaFault(node, $"{path} must be of type {expected}, not {actual}{advice}")],
            YamlMappingNode map => CheckObject(map, schema, path),
            YamlSequenceNode list => list.SelectMany((item, index) => Check(item, schema["items"], $"{path}[{index}]")),
            _ => ScalarFault(node.ToString(), schema) is { } fault ? [new SchemaFault(node, $"{path} {fault}")] : [],
        };
    }

    private static string? ScalarFault(string value, YamlNode schema)
    {
        long? Limit(string name) => TextAt(schema, name) is { } text ? long.Parse(text, CultureInfo.InvariantCulture) : null;
        var number = NumberOf(value);
        var choices = (At(schema, "enum") as YamlSequenceNode)?.Select(choice => choice.ToString()).ToList();
        var pattern = TextAt(schema, "pattern");
        return value switch
        {
            _ when pattern is not null && !Regex.IsMatch(value, pattern, RegexOptions.NonBacktracking) => $"must match {pattern}",
            _ when choices is not null && !choices.Contains(value) => $"must be one of {string.Join(", ", choices)}",
            _ when value.Length < Limit("minLength") => "must not be empty",
            _ when number < Limit("minimum") || number > Limit("maximum") => $"must be from {Limit("minimum")} to {Limit("maximum")}",
            _ => null,
        };
    }

    private static IEnumerable<SchemaFault> CheckObject(YamlMappingNode map, YamlNode schema, string path)
    {
        if (At(schema, "properties") is not YamlMappingNode properties)
        {
            yield break;
        }

        var names = properties.Select(property => property.Key.ToString()).ToList();
        var prefix = path.Length == 0 ? "" : $"{path}.";
        foreach (var (key, value) in map)
        {
            var name = (key as YamlScalarNode)?.Value ?? "";
            var faults = At(properties, name) is { } inner
                ? Check(value, inner, prefix + name)
                : [new SchemaFault(key, $"there is no field {prefix}{name}{Spelling.Suggest(name, names)}")];
            foreach (var fault in faults)
            {
                yield return fault;
            }
        }

        var required = At(schema, "required") as YamlSequenceNode ?? [];
        foreach (var missing in required.Where(name => At(map, name.ToString()) is not { } value || TypeOf(value) == "null"))
        {
            yield return new SchemaFault(map, $"{prefix}{missing} is required");
        }

        if (TextAt(schema, "maxProperties") == "1" && map.Children.Count != 1)
        {
            yield return new SchemaFault(map, $"{path} must have exactly one of {string.Join(", ", names)}");
        }
    }
}
