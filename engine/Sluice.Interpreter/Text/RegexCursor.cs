namespace Sluice.Interpreter.Text;

/// <summary>A place in the text of a regular expression.</summary>
internal sealed class RegexCursor(string source)
{
    private int position;

    public bool AtEnd => position >= source.Length;

    public char Peek(int ahead = 0) => position + ahead < source.Length ? source[position + ahead] : '\0';

    public char Next() => AtEnd ? throw Invalid("Unexpected end") : source[position++];

    /// <summary>Moves past a text if it comes next.</summary>
    public bool Skip(string text)
    {
        var isThere = source.AsSpan(position).StartsWith(text, StringComparison.Ordinal);
        position += isThere ? text.Length : 0;
        return isThere;
    }

    /// <summary>Moves past white space and comments.</summary>
    public void SkipBlanks()
    {
        while (Peek() is ' ' or (>= '\t' and <= '\r') or '#')
        {
            if (Next() == '#')
            {
                ReadUntilOrToEnd("\n");
            }
        }
    }

    /// <summary>The text before a closing character, which must be there and is skipped.</summary>
    public string ReadUntil(char closing)
    {
        var end = source.IndexOf(closing, position);
        var content = end < 0 ? throw Invalid($"Missing '{closing}'") : source[position..end];
        position = end + 1;
        return content;
    }

    /// <summary>The text before a closing mark, which is skipped; without one, all the rest.</summary>
    public string ReadUntilOrToEnd(string closing)
    {
        var end = source.IndexOf(closing, position, StringComparison.Ordinal);
        var content = end < 0 ? source[position..] : source[position..end];
        position = end < 0 ? source.Length : end + closing.Length;
        return content;
    }

    public ScriptException Invalid(string reason) =>
        new("PatternSyntaxException", $"Invalid regular expression /{source}/: {reason} near index {position - 1}");
}
