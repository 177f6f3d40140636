using System.Text;
using System.Text.RegularExpressions;

namespace Sluice.Interpreter.Text;

/// <summary>The flags of <c>java.util.regex.Pattern</c>.</summary>
[Flags]
internal enum JavaRegexOptions
{
    None = 0,
    CaseInsensitive = 2,
    Comments = 4,
    Multiline = 8,
    Literal = 16,
    DotAll = 32,
}

/// <summary>Rewrites a regular expression from Java's syntax to .NET's, so that it matches the same texts.</summary>
internal sealed class JavaRegex
{
    private const int DeepestGroups = 1000;
    private const string Word = "a-zA-Z0-9_";
    private const string Space = @" \t\n\x0B\f\r";
    private const string LineEnds = @"\n\r\u0085\u2028\u2029";

    private readonly string source;
    private readonly StringBuilder output = new();
    private readonly Stack<(int Start, JavaRegexOptions Flags)> openGroups = new();
    private JavaRegexOptions flags;
    private int position;
    private int atomStart;

    public JavaRegex(string pattern, JavaRegexOptions initial)
    {
        source = initial.HasFlag(JavaRegexOptions.Literal) ? Quote(pattern) : pattern;
        flags = initial;
        while (position < source.Length)
        {
            TranslateNext();
        }

        Translated = output.ToString();
        Options = RegexOptions.CultureInvariant | (initial.HasFlag(JavaRegexOptions.CaseInsensitive) ? RegexOptions.IgnoreCase : 0);
    }

    public string Translated { get; }

    public RegexOptions Options { get; }

    public int GroupCount { get; private set; }

    /// <summary>.NET numbers named groups last and Java in order, so every group is written without its name.</summary>
    public Dictionary<string, int> GroupNames { get; } = [];

    public static string Quote(string text) => $@"\Q{text.Replace(@"\E", @"\E\\E\Q")}\E";

    private static string Literal(char character) => char.IsAsciiLetterOrDigit(character) ? $"{character}" : $@"\u{(int)character:X4}";

    private static string? PosixClass(string name) => name switch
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
        _ => null,
    };

    private void TranslateNext()
    {
        var character = source[position++];
        if (flags.HasFlag(JavaRegexOptions.Comments) && (char.IsWhiteSpace(character) || character == '#'))
        {
            position = character != '#' ? position : source.IndexOf('\n', position) is >= 0 and var end ? end : source.Length;
            return;
        }

        switch (character)
        {
            case '(':
                OpenGroup();
                break;
            case ')':
                (atomStart, flags) = openGroups.TryPop(out var group) ? group : throw Invalid("Unmatched closing ')'");
                output.Append(')');
                break;
            case '*' or '+' or '?':
                Quantify($"{character}");
                break;
            case '{':
                Quantify(char.IsAsciiDigit(Peek()) ? $"{{{ReadUntil('}')}}}" : throw Invalid("Illegal repetition"));
                break;
            default:
                atomStart = output.Length;
                output.Append(Atom(character));
                break;
        }
    }

    private string Atom(char character) => character switch
    {
        '\\' => Escape(),
        '[' => CharacterClass(),
        '.' => flags.HasFlag(JavaRegexOptions.DotAll) ? @"[\s\S]" : $"[^{LineEnds}]",
        '^' when flags.HasFlag(JavaRegexOptions.Multiline) => @"(?:(?:\A|(?<=\n)|(?<=\r)(?!\n))(?!\z))",
        '$' when flags.HasFlag(JavaRegexOptions.Multiline) => @"(?:(?=\r|\z)|(?<!\r)(?=\n))",
        '$' => @"(?:(?=\r\n?\z|\z)|(?<!\r)(?=\n\z))",
        _ => $"{character}",
    };

    private void Quantify(string quantifier)
    {
        output.Append(quantifier);
        if (Skip("+"))
        {
            output.Insert(atomStart, "(?>").Append(')');
        }
        else if (Skip("?"))
        {
            output.Append('?');
        }
    }

    private void OpenGroup()
    {
        if (openGroups.Count == DeepestGroups)
        {
            throw Invalid($"Groups are nested more than {DeepestGroups} deep");
        }

        openGroups.Push((output.Length, flags));
        output.Append('(');
        if (!Skip("?"))
        {
            GroupCount++;
        }
        else if (Array.Find([":", "=", "!", ">", "<=", "<!"], Skip) is { } kind)
        {
            output.Append('?').Append(kind);
        }
        else if (Skip("<"))
        {
            GroupNames[ReadUntil('>')] = ++GroupCount;
        }
        else
        {
            InlineFlags();
        }
    }

    // Only case is left to .NET; the other flags change how the rest is translated.
    private void InlineFlags()
    {
        var isOn = true;
        for (var letter = Next(); letter is not (')' or ':'); letter = Next())
        {
            isOn &= letter != '-';
            var flag = letter switch
            {
                'i' => JavaRegexOptions.CaseInsensitive,
                'm' => JavaRegexOptions.Multiline,
                's' => JavaRegexOptions.DotAll,
                'x' => JavaRegexOptions.Comments,
                '-' or 'u' or 'U' or 'd' => JavaRegexOptions.None,
                _ => throw Invalid("Unknown inline modifier"),
            };
            flags = isOn ? flags | flag : flags & ~flag;
        }

        output.Append(flags.HasFlag(JavaRegexOptions.CaseInsensitive) ? "?i" : "?-i").Append(source[position - 1]);
        if (source[position - 1] == ')')
        {
            openGroups.Pop();
        }
    }

    private string Escape()
    {
        if (ClassEscape() is var (members, isNegated))
        {
            return $"[{(isNegated ? "^" : "")}{members}]";
        }

        var letter = Next();
        return letter switch
        {
            'Q' => ReadQuoted(),
            'R' => $@"(?:\r\n|[{LineEnds}\x0B\f])",
            'k' when Skip("<") =>
                GroupNames.TryGetValue(ReadUntil('>'), out var number) ? $@"(?:\{number})" : throw Invalid("Unknown group"),
            'b' or 'B' or 'A' or 'z' or 'Z' or 'G' or (>= '1' and <= '9') => $@"\{letter}",
            _ => CharacterEscape(letter),
        };
    }

    private (string Members, bool IsNegated)? ClassEscape()
    {
        var letter = Peek();
        if (!"dDwWsShHvVpP".Contains(letter))
        {
            return null;
        }

        position++;
        var members = char.ToLowerInvariant(letter) switch
        {
            'd' => "0-9",
            'w' => Word,
            's' => Space,
            'h' => @" \t\xA0",
            'v' => LineEnds + @"\x0B\f",
            _ => NamedClass(Skip("{") ? ReadUntil('}') : $"{Next()}"),
        };
        return (members, char.IsUpper(letter));

        static string NamedClass(string name) => PosixClass(name) ?? name switch
        {
            ['I', 'n', .. var block] => $@"\p{{Is{block}}}",
            ['I', 's', .. var category] => $@"\p{{{category}}}",
            _ => $@"\p{{{name}}}",
        };
    }

    private string CharacterEscape(char letter) => letter switch
    {
        't' or 'n' or 'r' or 'f' or 'a' or 'e' or 'u' or 'c' or '0' => $@"\{letter}",
        'x' => Skip("{") ? $@"\u{ReadUntil('}').PadLeft(4, '0')}" : @"\x",
        _ => char.IsAsciiLetter(letter) ? throw Invalid($@"Illegal escape sequence \{letter}") : Literal(letter),
    };

    // .NET has neither nested classes nor intersection, so they become alternatives and look-aheads.
    private string CharacterClass()
    {
        StackGuard.Check();
        var isNegated = Skip("^");
        var operands = new List<string>();
        var (members, nested) = (new StringBuilder(), new List<string>());
        for (var isFirst = true; isFirst || !Skip("]"); isFirst = false)
        {
            if (Skip("&&"))
            {
                operands.Add(Union(members, nested));
                (members, nested) = (new(), []);
            }
            else
            {
                ReadMember(members, nested);
            }
        }

        if (operands.Count == 0 && nested.Count == 0)
        {
            return $"[{(isNegated ? "^" : "")}{members}]";
        }

        var whole = string.Concat(operands.Select(operand => $"(?={operand})")) + Union(members, nested);
        return isNegated ? $@"(?:(?!{whole})[\s\S])" : $"(?:{whole})";

        static string Union(StringBuilder members, List<string> nested) =>
            $"(?>{string.Join('|', members.Length == 0 ? nested : nested.Prepend($"[{members}]"))})";
    }

    private void ReadMember(StringBuilder members, List<string> nested)
    {
        if (Skip("["))
        {
            nested.Add(CharacterClass());
            return;
        }

        var isEscape = Skip(@"\");
        if (isEscape && ClassEscape() is var (set, isNegated))
        {
            nested.Add($"[{(isNegated ? "^" : "")}{set}]");
            return;
        }

        members.Append(!isEscape ? Literal(Next()) : Skip("Q") ? ReadQuoted() : CharacterEscape(Next()));
        if (Peek() == '-' && Peek(1) is not (']' or '['))
        {
            position++;
            members.Append('-').Append(Skip(@"\") ? CharacterEscape(Next()) : Literal(Next()));
        }
    }

    private string ReadQuoted()
    {
        var end = source.IndexOf(@"\E", position, StringComparison.Ordinal);
        var quoted = end < 0 ? source[position..] : source[position..end];
        position = end < 0 ? source.Length : end + 2;
        return string.Concat(quoted.Select(Literal));
    }

    private string ReadUntil(char closing)
    {
        var end = source.IndexOf(closing, position);
        var content = end < 0 ? throw Invalid($"Missing '{closing}'") : source[position..end];
        position = end + 1;
        return content;
    }

    private char Peek(int ahead = 0) => position + ahead < source.Length ? source[position + ahead] : '\0';

    private char Next() => position < source.Length ? source[position++] : throw Invalid("Unexpected end");

    private bool Skip(string text)
    {
        var isThere = source.AsSpan(position).StartsWith(text, StringComparison.Ordinal);
        position += isThere ? text.Length : 0;
        return isThere;
    }

    private ScriptException Invalid(string reason) =>
        new("PatternSyntaxException", $"Invalid regular expression /{source}/: {reason} near index {position - 1}");
}
