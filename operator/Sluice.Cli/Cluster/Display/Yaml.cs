using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Cli.Cluster.Display;

/// <summary>Writes JSON as YAML that kubectl reads back to the same values.</summary>
internal static partial class Yaml
{
    public static string Of(string json)
    {
        using var document = JsonDocument.Parse(json);
        using var text = new StringWriter();
        var emitter = new Emitter(text, new EmitterSettings().WithBestWidth(int.MaxValue));
        ParsingEvent[] events =
            [new StreamStart(), new DocumentStart(), .. EventsOf(document.RootElement), new DocumentEnd(true), new StreamEnd()];
        Array.ForEach(events, emitter.Emit);

        // The emitter escapes control characters, but not those that reorder text. Such text is in double quotes, as in JSON.
        return TerminalText.Json(text.ToString());
    }

    private static IEnumerable<ParsingEvent> EventsOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object =>
        [
            new MappingStart(),
            .. value.EnumerateObject().SelectMany(field => EventsOf(field.Value).Prepend(Text(field.Name))),
            new MappingEnd(),
        ],
        JsonValueKind.Array =>
        [
            new SequenceStart(default, default, isImplicit: true, SequenceStyle.Block),
            .. value.EnumerateArray().SelectMany(EventsOf),
            new SequenceEnd(),
        ],
        JsonValueKind.String => [Text(value.GetString()!)],
        _ => [new Scalar(value.GetRawText())],
    };

    private static Scalar Text(string text)
    {
        var style = TerminalText.Json(text) != text ? ScalarStyle.DoubleQuoted
            : text.Contains('\n') ? (char.IsWhiteSpace(text[0]) ? ScalarStyle.DoubleQuoted : ScalarStyle.Literal)
            : SurelyText.IsMatch(text) ? ScalarStyle.Any
            : ScalarStyle.DoubleQuoted;
        return new(default, default, text, style, isPlainImplicit: true, isQuotedImplicit: true);
    }

    // kubectl reads YAML 1.1, in which y, no and 1_000 are not text.
    [GeneratedRegex(@"^(?!(y|n|yes|no|on|off|true|false|null)\z)[a-z/]", RegexOptions.IgnoreCase)]
    private static partial Regex SurelyText { get; }
}
