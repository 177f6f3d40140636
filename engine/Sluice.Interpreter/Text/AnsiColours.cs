using System.Text.RegularExpressions;

namespace Sluice.Interpreter.Text;

/// <summary>The escape sequences that set the colour and style of text in a terminal.</summary>
public static partial class AnsiColours
{
    public static string Strip(string text) => Sequence().Replace(text, "");

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex Sequence();
}
