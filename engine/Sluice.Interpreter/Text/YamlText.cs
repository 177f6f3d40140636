using System.Globalization;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Interpreter.Text;

/// <summary>Which collections are written on one line, in brackets.</summary>
internal enum YamlFlow
{
    None,
    Innermost,
    All,
}

internal sealed record YamlLayout(YamlFlow Flow = YamlFlow.None, int Indent = 2, int Width = 80)
{
    public bool MarksStart { get; init; }

    public bool QuotesStrings { get; init; }

    public bool IndentsLists { get; init; }
}

/// <summary>Reads and writes YAML 1.1 as SnakeYAML does.</summary>
public static class YamlText
{
    private const int MostAliasedValues = 1_000_000;
    private const int DeepestNesting = 1000;

    /// <summary>The first document; null if there is none.</summary>
    public static object? Parse(string text) => ParseAll(text).FirstOrDefault();

    /// <summary>The first document with every scalar as the text that was written, so that <c>007</c> and <c>1.10</c> stay.</summary>
    public static object? ParseAsText(string text) => ParseAll(text, keepsText: true).FirstOrDefault();

    /// <summary>Writes in block style.</summary>
    public static string Write(object? value) => Write(value, new YamlLayout());

    internal static List<object?> ParseAll(string text, bool keepsText = false)
    {
        var parser = new Parser(new StringReader(text.TrimStart('\uFEFF')));
        var documents = new List<object?>();
        try
        {
            parser.Consume<StreamStart>();
            while (parser.TryConsume<DocumentStart>(out _))
            {
                documents.Add(new DocumentReader(parser, keepsText).Read());
                parser.Consume<DocumentEnd>();
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var place = (error as YamlException)?.Start ?? parser.Current?.End ?? Mark.Empty;
            var reason = error is InvalidOperationException ? "a bracket or quote is not closed" : error.Message;
            throw new ScriptException("YAMLException", $"Invalid YAML at line {place.Line}, column {place.Column}: {reason}");
        }

        return documents;
    }

    internal static string Write(object? value, YamlLayout layout)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var settings = new EmitterSettings().WithBestIndent(layout.Indent).WithBestWidth(layout.Width).WithNewLine("\n");
        var emitter = new Emitter(output, layout.IndentsLists ? settings.WithIndentedSequences() : settings);
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart(null, null, isImplicit: !layout.MarksStart));
        Emit(emitter, value, layout, depth: 0);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return output.ToString();
    }

    private static void Emit(Emitter emitter, object? value, YamlLayout layout, int depth)
    {
        StackGuard.CheckIndented(depth);
        switch (JsonText.AsData(value))
        {
            case MapValue map:
                emitter.Emit(new MappingStart(default, default, true, IsFlow(map.Values, layout) ? MappingStyle.Flow : MappingStyle.Block));
                foreach (var (key, item) in map)
                {
                    Emit(emitter, key, layout with { QuotesStrings = false }, depth + 1);
                    Emit(emitter, item, layout, depth + 1);
                }

                emitter.Emit(new MappingEnd());
                break;
            case IReadOnlyCollection<object?> items:
                emitter.Emit(new SequenceStart(default, default, true, IsFlow(items, layout) ? SequenceStyle.Flow : SequenceStyle.Block));
                foreach (var item in items)
                {
                    Emit(emitter, item, layout, depth + 1);
                }

                emitter.Emit(new SequenceEnd());
                break;
            case string text:
                Meter.Check();
                emitter.Emit(new Scalar(default, default, text, StyleOf(text, layout), isPlainImplicit: true, isQuotedImplicit: true));
                break;
            case var scalar:
                emitter.Emit(new Scalar(Printing.ToText(scalar).Replace("Infinity", ".inf").Replace("NaN", ".nan")));
                break;
        }
    }

    private static bool IsFlow(IEnumerable<object?> items, YamlLayout layout) => layout.Flow == YamlFlow.All
        || (layout.Flow == YamlFlow.Innermost && !items.Any(item => Conversions.Unwrap(item) is MapValue or IReadOnlyCollection<object?>));

    private static ScalarStyle StyleOf(string text, YamlLayout layout) =>
        layout.QuotesStrings || text.Contains('\t') || (text.Contains('\n') && char.IsWhiteSpace(text[0])) ? ScalarStyle.DoubleQuoted
        : text.Contains('\n') ? ScalarStyle.Literal
        : IsSafeWithoutQuotes(text) ? ScalarStyle.Any
        : ScalarStyle.SingleQuoted;

    // YamlDotNet writes a key with a star after a space without quotes, and then reads the star as an alias.
    private static bool IsSafeWithoutQuotes(string text) =>
        Resolve(text) is string && text != "<<" && !StartsWithDate(text) && !text.Contains(" *", StringComparison.Ordinal);

    private static bool StartsWithDate(string text) =>
        DateOnly.TryParseExact(text.Split('T', ' ')[0], "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);

    // What a scalar without quotes or tag means.
    private static object? Resolve(string text) => text switch
    {
        "" or "~" or "null" or "Null" or "NULL" => null,
        "true" or "True" or "TRUE" or "yes" or "Yes" or "YES" or "on" or "On" or "ON" => true,
        "false" or "False" or "FALSE" or "no" or "No" or "NO" or "off" or "Off" or "OFF" => false,
        ".inf" or "+.inf" or ".Inf" or ".INF" => double.PositiveInfinity,
        "-.inf" or "-.Inf" or "-.INF" => double.NegativeInfinity,
        ".nan" or ".NaN" or ".NAN" => double.NaN,
        [(>= '0' and <= '9') or '+' or '-' or '.', ..] => ResolveNumber(text.Replace("_", "")) ?? text,
        _ => text,
    };

    private static object? ResolveNumber(string text)
    {
        var unsigned = text is ['+' or '-', .. var rest] ? rest : text;
        var (digits, radix) = unsigned switch
        {
            ['0', 'x', .. var hexadecimal] when hexadecimal.All(char.IsAsciiHexDigit) => (hexadecimal, 16),
            ['0', 'b', .. var binary] when binary.All(digit => digit is '0' or '1') => (binary, 2),
            ['0', ..] when unsigned.All(digit => digit is >= '0' and <= '7') => (unsigned, 8),
            [not '0', ..] when unsigned.All(char.IsAsciiDigit) => (unsigned, 10),
            _ => ("", 0),
        };
        return digits.Length > 0 ? Conversions.Narrow(NumberText.ParseRadix(digits, radix) * (text[0] == '-' ? -1 : 1))
            : text.AsSpan().ContainsAny('.', 'e', 'E') ? NumberText.TryDecimal(text)?.ToDouble()
            : null;
    }

    private sealed class DocumentReader(Parser parser, bool keepsText)
    {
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
                Scalar scalar => keepsText || scalar.Tag == "tag:yaml.org,2002:str" ? scalar.Value : Resolve(scalar.Value),
                SequenceStart => ReadList(),
                _ => ReadMap(),
            };
            depth--;
            anchors[node.Anchor] = value;
            return value;
        }

        // A few aliases of aliases can stand for more data than any machine holds.
        private object? Follow(AnchorAlias alias) =>
            !anchors.TryGetValue(alias.Value, out var value) ? throw new YamlException(
                alias.Start, alias.End, $"no anchor is named {alias.Value}")
            : (aliasedValues += Weigh(value, MostAliasedValues)) > MostAliasedValues
                ? throw new YamlException(alias.Start, alias.End, "its aliases stand for more than a million values")
            : value;

        private static int Weigh(object? value, int limit)
        {
            StackGuard.Check();
            var weight = 1;
            foreach (var item in ((value as MapValue)?.Values ?? value as List<object?> ?? []).TakeWhile(_ => weight <= limit))
            {
                weight += Weigh(item, limit - weight);
            }

            return weight;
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
}
