using System.Text;
using System.Text.RegularExpressions;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Collections;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Strings;

/// <summary>The methods of a string that take a regular expression.</summary>
internal static class StringPatterns
{
    public static MethodTable<string> Table { get; } = new MethodTable<string>()
        .Add("bitwiseNegate", 0, (text, call) => call.Runtime.CompilePattern(text))
        .Add("matches", 1, (text, call) => call.Pattern(0).Matches(text))
        .Add("replaceAll", 2, (text, call) => Replace(text, call.Pattern(0), call, count: -1))
        .Add("replaceFirst", 2, (text, call) => Replace(text, call.Pattern(0), call, count: 1))
        .Add("split", 0, (text, _) => new ArrayValue("String", text.Split(StringMethods.Blanks, StringSplitOptions.RemoveEmptyEntries)))
        .Add("split", 1, 2, (text, call) =>
            call[0] is Closure ? OverCharacters(text, call) : Split(text, call.Pattern(0), call.Count == 2 ? call.Integer(1) : 0))
        .Add("find", 1, 2, (text, call) => call[0] is Closure ? OverCharacters(text, call) : Found(text, call).FirstOrDefault())
        .Add("findAll", 1, 2, (text, call) => call[0] is Closure ? OverCharacters(text, call) : Found(text, call).ToList())
        .Add("eachMatch", 2, (text, call) => TraversalMethods.Each(text, new MatcherValue(call.Pattern(0), text), call.Closure(1)));

    /// <summary>Java's split. Without a limit, the empty parts at the end are dropped.</summary>
    public static ArrayValue Split(string text, PatternValue separator, int limit)
    {
        var parts = new ArrayValue("String", []);
        var start = 0;
        foreach (var match in separator.Regex.EnumerateMatches(text))
        {
            if (match.Index + match.Length > 0 && parts.Count != limit - 1)
            {
                parts.Add(text[start..match.Index]);
                Sizes.CheckCollection(parts.Count);
                start = match.Index + match.Length;
            }
        }

        parts.Add(text[start..]);
        while (limit == 0 && text.Length > 0 && parts is [.., ""])
        {
            parts.RemoveAt(parts.Count - 1);
        }

        return parts;
    }

    /// <summary>Replaces matches with the call's last argument: a text with <c>$1</c> references, or what a closure gives.</summary>
    public static string Replace(string text, PatternValue pattern, Call call, int count)
    {
        var compute = call.TrailingClosure;
        var replacement = compute is null ? call.Text(call.Count - 1) : "";
        long added = 0;
        return pattern.Regex.Replace(text, Replacement, count);

        string Replacement(Match match)
        {
            var part = compute is null ? Substitute(replacement, pattern, match) : Printing.ToText(compute.Call(pattern.Describe(match)));
            Sizes.CheckString(added += part.Length);
            return part;
        }
    }

    private static object? OverCharacters(string text, Call call) =>
        call.Runtime.CallMethod(Iteration.Items(text).ToList(), call.Name, call[0]);

    private static IEnumerable<object?> Found(string text, Call call)
    {
        var pattern = call.Pattern(0);
        return pattern.Regex.Matches(text).Select(match => call.Count == 2 ? call.Closure(1).Call(pattern.Describe(match)) : match.Value);
    }

    private static string Substitute(string replacement, PatternValue pattern, Match match)
    {
        var result = new StringBuilder();
        for (var position = 0; position < replacement.Length; position++)
        {
            result.Append(replacement[position] switch
            {
                '$' => match.Groups[ReadGroupNumber(replacement, pattern, ref position)].Value,
                '\\' when position + 1 == replacement.Length => throw Invalid("Character to be escaped is missing", replacement),
                '\\' => replacement.AsSpan(++position, 1),
                _ => replacement.AsSpan(position, 1),
            }).Checked();
        }

        return result.ToString();
    }

    // Reads as many digits as still make the number of a group, or a name in braces.
    private static int ReadGroupNumber(string replacement, PatternValue pattern, ref int position)
    {
        var rest = replacement[(position + 1)..];
        if (rest.StartsWith('{') && rest.IndexOf('}') is > 0 and var end)
        {
            position += end + 1;
            return pattern.GroupNumber(rest[1..end]);
        }

        var number = rest is [>= '0' and <= '9' and var first, ..] ? first - '0' : throw Invalid("Illegal group reference", replacement);
        position++;
        foreach (var digit in rest.Skip(1)
            .TakeWhile(digit => char.IsAsciiDigit(digit) && (number * 10) + digit - '0' <= pattern.GroupCount))
        {
            number = (number * 10) + digit - '0';
            position++;
        }

        return number <= pattern.GroupCount ? number : throw new ScriptException("IndexOutOfBoundsException", $"No group {number}");
    }

    private static ScriptException Invalid(string reason, string replacement) =>
        new("IllegalArgumentException", $"{reason} in the replacement '{replacement}'");
}
