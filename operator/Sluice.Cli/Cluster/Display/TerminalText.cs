using System.Globalization;
using System.Text.RegularExpressions;
using Sluice.Interpreter.Text;
using Spectre.Console;

namespace Sluice.Cli.Cluster.Display;

/// <summary>Makes a pipeline's text harmless to a terminal: what would move the cursor, recolour or reorder is spelled out.</summary>
internal static partial class TerminalText
{
    /// <summary>Text that stays on one line.</summary>
    public static string Line(string? text) => Unsafe.Replace(text ?? "", match => Spell(match.ValueSpan[0]));

    /// <summary>Text of several lines. A tool's colours are dropped, and each state of its progress bar gets a line.</summary>
    public static string Block(string text) => Unsafe.Replace(
        AnsiColours.Strip(text).Replace("\r\n", "\n", StringComparison.Ordinal),
        match => match.ValueSpan[0] switch { '\n' or '\r' => "\n", '\t' => "\t", var other => Spell(other) });

    /// <summary>JSON with the same meaning, for a serializer that leaves these characters as they are.</summary>
    public static string Json(string json) =>
        Unsafe.Replace(json, match => match.Value == "\n" ? "\n" : $"\\u{(int)match.ValueSpan[0]:x4}");

    public static int Width(string text) => System.Text.Ascii.IsValid(text) ? text.Length : text.GetCellWidth();

    /// <summary>Cuts text to a width, from its start or from its end.</summary>
    public static string Fit(string text, int width, bool keepsEnd = false)
    {
        if (Width(text) <= width)
        {
            return text;
        }

        var starts = StringInfo.ParseCombiningCharacters(text);
        var letters = starts.Select((start, index) => text[start..(index + 1 < starts.Length ? starts[index + 1] : text.Length)]);
        var used = 0;
        var kept = (keepsEnd ? letters.Reverse() : letters).TakeWhile(letter => (used += Width(letter)) < width).ToList();
        return keepsEnd ? $"…{string.Concat(Enumerable.Reverse(kept))}" : $"{string.Concat(kept)}…";
    }

    private static string Spell(char character) => character switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        <= '\xff' => $@"\x{(int)character:x2}",
        _ => $@"\u{(int)character:x4}",
    };

    [GeneratedRegex(@"[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]")]
    private static partial Regex Unsafe { get; }
}
