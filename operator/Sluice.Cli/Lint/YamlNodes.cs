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

    /// <summary>The value of a scalar such as <c>1_000</c>, <c>0x10</c>, <c>017</c> or <c>1e3</c>; null if it is no number.</summary>
    public static double? NumberOf(string text)
    {
        if (text is [] or ['_', ..])
        {
            return null;
        }

        var plain = text.Replace("_", "");
        var magnitude = plain[(plain[0] is '+' or '-' ? 1 : 0)..].ToLowerInvariant() switch
        {
            ['0', 'x', .. var digits] => InRadix(digits, 16),
            ['0', 'o', .. var digits] => InRadix(digits, 8),
            ['0', 'b', .. var digits] => InRadix(digits, 2),
            ['0', .. var digits] => InRadix(digits, 8),
            _ => null,
        };
        if (magnitude is not null)
        {
            return plain[0] == '-' ? -magnitude : magnitude;
        }

        var isDecimal = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isDecimal && double.IsFinite(number) ? number : null;
    }

    // Kubernetes reads YAML 1.1, without numbers in base 60, and turns it into JSON, where 2.0 is written as 2.
    private static string TypeOfPlain(string text) => text switch
    {
        "" or "~" or "null" or "Null" or "NULL" => "null",
        "true" or "True" or "TRUE" or "y" or "Y" or "yes" or "Yes" or "YES" or "on" or "On" or "ON" => "boolean",
        "false" or "False" or "FALSE" or "n" or "N" or "no" or "No" or "NO" or "off" or "Off" or "OFF" => "boolean",
        ".nan" or ".NaN" or ".NAN" => "number",
        ".inf" or ".Inf" or ".INF" or "+.inf" or "+.Inf" or "+.INF" or "-.inf" or "-.Inf" or "-.INF" => "number",
        _ when NumberOf(text) is { } number => double.IsInteger(number) && Math.Abs(number) <= long.MaxValue ? "integer" : "number",
        _ => "string",
    };

    /// <summary>Null unless these are the digits of a number that fits in 64 bits.</summary>
    private static double? InRadix(string digits, int radix)
    {
        var places = digits.Select(digit => "0123456789abcdef".IndexOf(digit, 0, radix)).ToList();
        var value = places.Aggregate(0.0, (sum, place) => (sum * radix) + place);
        return places.Count > 0 && !places.Contains(-1) && value <= ulong.MaxValue ? value : null;
    }
}
