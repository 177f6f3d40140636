using System.Globalization;
using System.Text;
using System.Text.Json;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Classes;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Text;

/// <summary>Reads JSON as Groovy's <c>JsonSlurper</c> does, and writes it as its <c>JsonOutput</c> does.</summary>
public static class JsonText
{
    private const int DeepestNesting = 1000;
    private const string Indentation = "    ";

    public static object? Parse(string text)
    {
        var options =
            new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip, MaxDepth = DeepestNesting };
        try
        {
            using var document = JsonDocument.Parse(text.TrimStart('\uFEFF'), options);
            return ToValue(document.RootElement);
        }
        catch (JsonException error)
        {
            var reason = string.IsNullOrWhiteSpace(text) ? "The text is empty." : error.Message.Split(" LineNumber:")[0];
            throw new ScriptException(
                "JsonException", $"Invalid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: {reason}");
        }
        catch (InvalidOperationException error)
        {
            throw new ScriptException("JsonException", $"Invalid JSON: {error.Message}");
        }
    }

    public static string Write(object? value, bool pretty = false) => Write(value, pretty, escapesUnicode: true);

    internal static string Write(object? value, bool pretty, bool escapesUnicode)
    {
        var output = new StringBuilder();
        Write(output, value, pretty ? "\n" : "", escapesUnicode);
        return output.ToString();
    }

    /// <summary>What stands for a value in a data file: maps, lists, numbers, booleans, null and strings.</summary>
    internal static object? AsData(object? value) => Conversions.Unwrap(value) switch
    {
        var plain and (null or bool or string or MapValue or IReadOnlyCollection<object?>) => plain,
        var number when Conversions.IsNumber(number) => number,
        PathValue path => path.StagedName ?? path.Location.ToString(),
        EnumObject constant => constant.Name,
        UserObject instance => instance.Properties,
        EntryValue entry => new MapValue { ["key"] = entry.Key, ["value"] = entry.Value },
        IteratorValue items => items.ToList(),
        IFormattableTime time => time.DataText,
        _ => Printing.ToText(value),
    };

    private static object? ToValue(JsonElement element)
    {
        StackGuard.Check();
        return element.ValueKind switch
        {
            JsonValueKind.Object => new MapValue(element.EnumerateObject().Select(
                member => new KeyValuePair<object?, object?>(member.Name, ToValue(member.Value)))),
            JsonValueKind.Array => element.EnumerateArray().Select(ToValue).ToList(),
            JsonValueKind.String => element.GetString(),
            JsonValueKind.Number => NumberText.TryBigInteger(element.GetRawText()) is { } whole
                ? Conversions.Narrow(whole)
                : BigDecimal.Parse(element.GetRawText()),
            JsonValueKind.Null => null,
            _ => element.GetBoolean(),
        };
    }

    // The margin is what starts a line at this depth, and is empty in compact output.
    private static void Write(StringBuilder output, object? value, string margin, bool escapesUnicode)
    {
        StackGuard.CheckIndented(margin.Length / Indentation.Length);
        output.Checked();
        var inner = margin.Length == 0 ? "" : margin + Indentation;
        switch (AsData(value))
        {
            case string text:
                WriteString(output, text, escapesUnicode);
                break;
            case MapValue map:
                output.Append('{').Append(inner);
                foreach (var (index, (key, item)) in map.Index())
                {
                    WriteString(output.Append(index == 0 ? "" : "," + inner), Printing.ToText(key), escapesUnicode);
                    Write(output.Append(margin.Length == 0 ? ":" : ": "), item, inner, escapesUnicode);
                }

                output.Append(margin).Append('}');
                break;
            case IReadOnlyCollection<object?> items:
                output.Append('[').Append(inner);
                foreach (var (index, item) in items.Index())
                {
                    Write(output.Append(index == 0 ? "" : "," + inner), item, inner, escapesUnicode);
                }

                output.Append(margin).Append(']');
                break;
            case double or float when !double.IsFinite(Conversions.ToDouble(value)):
                throw new ScriptException("JsonException", $"JSON has no way to write the number {Printing.ToText(value)}");
            case var scalar:
                output.Append(Printing.ToText(scalar));
                break;
        }
    }

    private static void WriteString(StringBuilder output, string text, bool escapesUnicode)
    {
        output.Append('"');
        foreach (var character in text)
        {
            if ("\"\\\b\f\n\r\t".IndexOf(character) is >= 0 and var named)
            {
                output.Append('\\').Append("\"\\bfnrt"[named]);
            }
            else if (character < ' ' || (escapesUnicode && character > '~'))
            {
                output.Append(CultureInfo.InvariantCulture, $@"\u{(int)character:x4}");
            }
            else
            {
                output.Append(character);
            }
        }

        output.Append('"');
    }
}
