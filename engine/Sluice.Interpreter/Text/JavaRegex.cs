using System.Text;
using System.Text.RegularExpressions;

namespace Sluice.Interpreter.Text;

/// <summary>Rewrites a regular expression from Java's syntax to .NET's, so that it matches the same texts.</summary>
internal sealed class JavaRegex
{
    private const int DeepestGroups = 1000;

    private readonly RegexCursor cursor;
    private readonly RegexCharacters characters;
    private readonly StringBuilder output = new();
    private readonly Stack<(int Start, JavaRegexOptions Flags)> openGroups = new();
    private JavaRegexOptions flags;
    private int atomStart;

    public JavaRegex(string pattern, JavaRegexOptions initial)
    {
        cursor = new RegexCursor(initial.HasFlag(JavaRegexOptions.Literal) ? Quote(pattern) : pattern);
        characters = new RegexCharacters(cursor);
        flags = initial;
        while (!cursor.AtEnd)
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

    private void TranslateNext()
    {
        var character = cursor.Next();
        var allowsComments = flags.HasFlag(JavaRegexOptions.Comments);
        switch (character)
        {
            case '#' when allowsComments:
                cursor.ReadUntilOrToEnd("\n");
                break;
            case var _ when allowsComments && char.IsWhiteSpace(character):
                break;
            case '(':
                OpenGroup();
                break;
            case ')':
                (atomStart, flags) = openGroups.TryPop(out var group) ? group : throw cursor.Invalid("Unmatched closing ')'");
                output.Append(')');
                break;
            case '*' or '+' or '?':
                Quantify($"{character}");
                break;
            case '{':
                Quantify(char.IsAsciiDigit(cursor.Peek()) ? $"{{{cursor.ReadUntil('}')}}}" : throw cursor.Invalid("Illegal repetition"));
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
        '[' => characters.ReadClass(flags.HasFlag(JavaRegexOptions.Comments)),
        '.' => flags.HasFlag(JavaRegexOptions.DotAll) ? @"[\s\S]" : $"[^{RegexCharacters.LineEnds}]",
        '^' when flags.HasFlag(JavaRegexOptions.Multiline) => @"(?:(?:\A|(?<=\n)|(?<=\r)(?!\n))(?!\z))",
        '$' when flags.HasFlag(JavaRegexOptions.Multiline) => @"(?:(?=\r|\z)|(?<!\r)(?=\n))",
        '$' => @"(?:(?=\r\n?\z|\z)|(?<!\r)(?=\n\z))",
        _ => $"{character}",
    };

    private void Quantify(string quantifier)
    {
        output.Append(quantifier);
        if (cursor.Skip("+"))
        {
            output.Insert(atomStart, "(?>").Append(')');
        }
        else if (cursor.Skip("?"))
        {
            output.Append('?');
        }
    }

    private void OpenGroup()
    {
        if (openGroups.Count == DeepestGroups)
        {
            throw cursor.Invalid($"Groups are nested more than {DeepestGroups} deep");
        }

        openGroups.Push((output.Length, flags));
        output.Append('(');
        if (!cursor.Skip("?"))
        {
            GroupCount++;
        }
        else if (Array.Find([":", "=", "!", ">", "<=", "<!"], cursor.Skip) is { } kind)
        {
            output.Append('?').Append(kind);
        }
        else if (cursor.Skip("<"))
        {
            GroupNames[cursor.ReadUntil('>')] = ++GroupCount;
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
        var letter = cursor.Next();
        for (; letter is not (')' or ':'); letter = cursor.Next())
        {
            isOn &= letter != '-';
            var flag = letter switch
            {
                'i' => JavaRegexOptions.CaseInsensitive,
                'm' => JavaRegexOptions.Multiline,
                's' => JavaRegexOptions.DotAll,
                'x' => JavaRegexOptions.Comments,
                '-' or 'u' or 'U' or 'd' => JavaRegexOptions.None,
                _ => throw cursor.Invalid("Unknown inline modifier"),
            };
            flags = isOn ? flags | flag : flags & ~flag;
        }

        output.Append(flags.HasFlag(JavaRegexOptions.CaseInsensitive) ? "?i" : "?-i").Append(letter);
        if (letter == ')')
        {
            openGroups.Pop();
        }
    }

    private string Escape()
    {
        if (characters.TryReadClassEscape() is { } escapedClass)
        {
            return escapedClass;
        }

        var letter = cursor.Next();
        return letter switch
        {
            'Q' => characters.ReadQuoted(),
            'R' => $@"(?:\r\n|[{RegexCharacters.LineEnds}\x0B\f])",
            'k' when cursor.Skip("<") =>
                GroupNames.TryGetValue(cursor.ReadUntil('>'), out var number) ? $@"(?:\{number})" : throw cursor.Invalid("Unknown group"),
            'b' or 'B' or 'A' or 'z' or 'Z' or 'G' or (>= '1' and <= '9') => $@"\{letter}",
            _ => characters.ReadEscape(letter),
        };
    }
}
