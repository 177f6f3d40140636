using System.Globalization;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Interpreter.Text;

/// <summary>Writes a value as one YAML document.</summary>
internal static class YamlWriter
{
    public static string Write(object? value, YamlLayout layout)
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
        YamlScalars.Resolve(text) is string && text != "<<" && !StartsWithDate(text) && !text.Contains(" *", StringComparison.Ordinal);

    private static bool StartsWithDate(string text) =>
        DateOnly.TryParseExact(text.Split('T', ' ')[0], "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out _);
}
