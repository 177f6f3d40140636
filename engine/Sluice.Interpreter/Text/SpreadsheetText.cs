using System.Text.RegularExpressions;

namespace Sluice.Interpreter.Text;

/// <summary>Writes users' text into a table so that it stays one cell, and no spreadsheet takes it for a formula.</summary>
public static partial class SpreadsheetText
{
    /// <summary>One line, with control characters spelled out, and in quotes if it holds a quote or the separator.</summary>
    public static string Cell(string text, string separator)
    {
        var cell = WithoutFormulas(ControlCharacter().Replace(text, match => Spell(match.Value[0])));
        var needsQuotes = cell.Contains('"') || (separator.Length > 0 && cell.Contains(separator, StringComparison.Ordinal));
        return needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }

    /// <summary>
    /// Puts an apostrophe where a formula could start. That is also after a comma or a semicolon, where a spreadsheet that guesses
    /// the wrong separator begins a cell. A lone dash and a negative number are no formulas.
    /// </summary>
    public static string WithoutFormulas(string text) => FormulaStart().Replace(text, "'");

    private static string Spell(char control) => control switch
    {
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        _ => $@"\u{(int)control:x4}",
    };

    [GeneratedRegex(@"[\p{Cc}\u2028\u2029]")]
    private static partial Regex ControlCharacter();

    [GeneratedRegex("""(?<=^|[,;\t])(?=[\s"]*[=+@-])(?!-[0-9.]*\z)""")]
    private static partial Regex FormulaStart();
}
