using Sluice.Interpreter.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Interpreter.Text;

/// <summary>Builds the value of one YAML document from the parser's events, following its aliases and merge keys.</summary>
internal sealed class YamlDocumentReader(Parser parser, bool keepsText)
{
    private const int MostAliasedValues = 1_000_000;
    private const int DeepestNesting = 1000;

    private readonly Dictionary<AnchorName, object?> anchors = [];
    private int aliasedValues;
    private int depth;

    public object? Read()
    {
        StackGuard.Check();
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return Follow(alias);
        }

        var node = parser.Consume<NodeEvent>();
        if (++depth > DeepestNesting)
        {
            throw new YamlException(node.Start, node.End, $"it is nested more than {DeepestNesting} levels deep");
        }

        var value = node switch
        {
            Scalar { Tag.IsEmpty: true, Style: not ScalarStyle.Plain } quoted => quoted.Value,
            Scalar scalar => keepsText || scalar.Tag == "tag:yaml.org,2002:str" ? scalar.Value : YamlScalars.Resolve(scalar.Value),
            SequenceStart => ReadList(),
            _ => ReadMap(),
        };
        depth--;
        anchors[node.Anchor] = value;
        return value;
    }

    private object? Follow(AnchorAlias alias)
    {
        if (!anchors.TryGetValue(alias.Value, out var value))
        {
            throw new YamlException(alias.Start, alias.End, $"no anchor is named {alias.Value}");
        }

        // A few aliases of aliases can stand for more data than any machine holds.
        aliasedValues += CountValues(value, MostAliasedValues);
        return aliasedValues <= MostAliasedValues
            ? value
            : throw new YamlException(alias.Start, alias.End, "its aliases stand for more than a million values");
    }

    // Counts a value and all that it holds, but stops once past the limit.
    private static int CountValues(object? value, int limit)
    {
        StackGuard.Check();
        var count = 1;
        foreach (var item in ((value as MapValue)?.Values ?? value as List<object?> ?? []).TakeWhile(_ => count <= limit))
        {
            count += CountValues(item, limit - count);
        }

        return count;
    }

    private List<object?> ReadList()
    {
        var items = new List<object?>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read());
        }

        return items;
    }

    private MapValue ReadMap()
    {
        var map = new MapValue();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Read(), Read());
            if (key is "<<" && value is MapValue or List<object?>)
            {
                var merged = (value as List<object?> ?? [value]).OfType<MapValue>().SelectMany(entries => entries);
                map.SetAll(merged.Where(entry => !map.ContainsKey(entry.Key)));
            }
            else
            {
                map[key] = value;
            }
        }

        return map;
    }
}
