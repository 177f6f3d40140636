using System.Globalization;
using System.Text;

namespace Sluice.Interpreter.Text;

/// <summary>Translates the parts of a Java regular expression that stand for characters: classes, escapes and quoted text.</summary>
internal sealed class RegexCharacters(RegexCursor cursor)
{
    public const string LineEnds = @"\n\r\u0085\u2028\u2029";

    private const string Word = "a-zA-Z0-9_";
    private const string Space = @" \t\n\x0B\f\r";

    /// <summary>Reads what follows <c>[</c>. .NET lacks nested classes and intersection, so they become choices and look-aheads.</summary>
    /// <param name="allowsComments">Whether blanks and comments are ignored, which in Java they are inside a class too.</param>
    public string ReadClass(bool allowsComments)
    {
        StackGuard.Check();
        var isNegated = cursor.Skip("^");
        var operands = new List<string>();
        var (members, nested) = (new StringBuilder(), new List<string>());
        SkipBlanksIf(allowsComments);
        for (var isFirst = true; isFirst || !cursor.Skip("]"); isFirst = false)
        {
            if (cursor.Skip("&&"))
            {
                operands.Add(Union(members, nested));
                (members, nested) = (new(), []);
            }
            else
            {
                ReadMember(members, nested, allowsComments);
            }

            SkipBlanksIf(allowsComments);
        }

        if (operands.Count == 0 && nested.Count == 0)
        {
            return Bracketed(members.ToString(), isNegated);
        }

        var whole = string.Concat(operands.Select(operand => $"(?={operand})")) + Union(members, nested);
        return isNegated ? $@"(?:(?!{whole})[\s\S])" : $"(?:{whole})";
    }

    /// <summary>After a backslash, reads a class such as <c>d</c> or <c>p{Alpha}</c>, or else consumes nothing.</summary>
    public string? TryReadClassEscape()
    {
        if (!"dDwWsShHvVpP".Contains(cursor.Peek()))
        {
            return null;
        }

        var letter = cursor.Next();
        var members = char.ToLowerInvariant(letter) switch
        {
            'd' => "0-9",
            'w' => Word,
            's' => Space,
            'h' => @" \t\xA0",
            'v' => LineEnds + @"\x0B\f",
            _ => NamedClass(cursor.Skip("{") ? cursor.ReadUntil('}') : $"{cursor.Next()}"),
        };
        return Bracketed(members, isNegated: char.IsUpper(letter));
    }

    /// <summary>Translates the escape of one character, given the letter after its backslash.</summary>
    public string ReadEscape(char letter) => letter switch
    {
        't' or 'n' or 'r' or 'f' or 'a' or 'e' or 'u' or 'c' => $@"\{letter}",
        '0' => Literal(ReadOctal()),
        'x' => cursor.Skip("{") ? Literal(ReadHexadecimal()) : @"\x",
        _ => char.IsAsciiLetter(letter) ? throw cursor.Invalid($@"Illegal escape sequence \{letter}") : Literal(letter),
    };

    /// <summary>Reads what follows <c>\Q</c>.</summary>
    public string ReadQuoted() => string.Concat(cursor.ReadUntilOrToEnd(@"\E").Select(Literal));

    private static string Literal(char character) => char.IsAsciiLetterOrDigit(character) ? $"{character}" : $@"\u{(int)character:X4}";

    private static string Bracketed(string members, bool isNegated) => isNegated ? $"[^{members}]" : $"[{members}]";

    private static string Union(StringBuilder members, List<string> nested) =>
        $"(?>{string.Join('|', members.Length == 0 ? nested : nested.Prepend($"[{members}]"))})";

    private static string NamedClass(string name) => name switch
    {
        "Lower" or "javaLowerCase" => "a-z",
        "Upper" or "javaUpperCase" => "A-Z",
        "ASCII" => @"\x00-\x7F",
        "Alpha" => "a-zA-Z",
        "Digit" => "0-9",
        "Alnum" => "a-zA-Z0-9",
        "Punct" => @"!-/:-@\[-`{-~",
        "Graph" => "!-~",
        "Print" => " -~",
        "Blank" => @" \t",
        "Cntrl" => @"\x00-\x1F\x7F",
        "XDigit" => "0-9a-fA-F",
        "Space" or "javaWhitespace" => Space,
        "IsAlphabetic" or "IsLetter" => @"\p{L}",
        ['I', 'n', .. var block] => $@"\p{{Is{block}}}",
        ['I', 's', .. var category] => $@"\p{{{category}}}",
        _ => $@"\p{{{name}}}",
    };

    private char ReadOctal()
    {
        var (code, digits) = (0, 0);
        for (; digits < 3 && code < 32 && cursor.Peek() is >= '0' and <= '7'; digits++)
        {
            code = (code * 8) + (cursor.Next() - '0');
        }

        return digits > 0 ? (char)code : throw cursor.Invalid("Illegal octal escape sequence");
    }

    private char ReadHexadecimal() =>
        ushort.TryParse(cursor.ReadUntil('}'), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code)
            ? (char)code
            : throw cursor.Invalid(@"Only a hexadecimal number up to FFFF is supported in \x{...}");

    private void SkipBlanksIf(bool allowsComments)
    {
        if (allowsComments)
        {
            cursor.SkipBlanks();
        }
    }

    private void ReadMember(StringBuilder members, List<string> nested, bool allowsComments)
    {
        if (cursor.Skip("["))
        {
            nested.Add(ReadClass(allowsComments));
            return;
        }

        if (!cursor.Skip(@"\"))
        {
            members.Append(Literal(cursor.Next()));
        }
        else if (TryReadClassEscape() is { } escapedClass)
        {
            nested.Add(escapedClass);
            return;
        }
        else
        {
            members.Append(cursor.Skip("Q") ? ReadQuoted() : ReadEscape(cursor.Next()));
        }

        SkipBlanksIf(allowsComments);
        if (cursor.Peek(1) is not (']' or '[') && cursor.Skip("-"))
        {
            SkipBlanksIf(allowsComments);
            members.Append('-').Append(cursor.Skip(@"\") ? ReadEscape(cursor.Next()) : Literal(cursor.Next()));
        }
    }
}
