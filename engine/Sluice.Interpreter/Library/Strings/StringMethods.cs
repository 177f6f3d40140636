using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Collections;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Strings;

/// <summary>Searching, cutting and joining strings.</summary>
internal static class StringMethods
{
    public static readonly char[] Blanks = [' ', '\t', '\n', '\r', '\f'];

    private const StringComparison Exactly = StringComparison.Ordinal;
    private const StringComparison IgnoringCase = StringComparison.OrdinalIgnoreCase;

    // Java's trim takes every character up to the space, and no other.
    private static readonly char[] Controls = [.. Enumerable.Range(0, ' ' + 1).Select(code => (char)code)];

    public static MethodTable<string> Table { get; } = new MethodTable<string>()
        .Add("size", 0, (text, _) => text.Length)
        .Alias("size", "length")
        .Add("isEmpty", 0, (text, _) => text.Length == 0)
        .Add("isBlank", 0, (text, _) => string.IsNullOrWhiteSpace(text))
        .Alias("isBlank", "isAllWhitespace")
        .Add("toString", 0, (text, _) => text)
        .Alias("toString", "intern")
        .Add("plus", 1, (text, call) => Sizes.Concat(text, Printing.ToText(call[0])))
        .Alias("plus", "concat")
        .Add("leftShift", 1, (text, call) => new System.Text.StringBuilder(text).Append(Printing.ToText(call[0])))
        .Add("minus", 1, (text, call) => call[0] is PatternValue pattern ? pattern.Regex.Replace(text, "", 1) : Without(text, call[0]))
        .Add("multiply", 1, (text, call) => Repeat(text, call.Integer(0) >= 0 ? call.Integer(0) : throw call.Mismatch(0, "zero or more")))
        .Alias("multiply", "repeat")
        .Add("contains", 1, (text, call) => text.Contains(call.Text(0), Exactly))
        .Add("containsIgnoreCase", 1, (text, call) => text.Contains(call.Text(0), IgnoringCase))
        .Add("startsWith", 1, 2, (text, call) => Drop(text, call.Count == 2 ? call.Integer(1) : 0).StartsWith(call.Text(0), Exactly))
        .Add("endsWith", 1, (text, call) => text.EndsWith(call.Text(0), Exactly))
        .Add("startsWithAny", 0, MethodTable.Many, (text, call) =>
            call.Rest(0).Any(start => text.StartsWith(Printing.ToText(start), Exactly)))
        .Add("endsWithAny", 0, MethodTable.Many, (text, call) => call.Rest(0).Any(end => text.EndsWith(Printing.ToText(end), Exactly)))
        .Add("startsWithIgnoreCase", 1, (text, call) => text.StartsWith(call.Text(0), IgnoringCase))
        .Add("endsWithIgnoreCase", 1, (text, call) => text.EndsWith(call.Text(0), IgnoringCase))
        .Add("equalsIgnoreCase", 1, (text, call) => call[0] is not null && text.Equals(call.Text(0), IgnoringCase))
        .Add("contentEquals", 1, (text, call) => text == call.Text(0))
        .Add("isCase", 1, (text, call) => call.Runtime.IsCase(text, call[0]))
        .Add("compareTo", 1, (text, call) => Difference(text, call.Text(0)))
        .Add("compareToIgnoreCase", 1, (text, call) => Difference(text.ToLowerInvariant(), call.Text(0).ToLowerInvariant()))
        .Add("indexOf", 1, 2, (text, call) =>
            text.IndexOf(Sought(call), call.Count == 2 ? Math.Clamp(call.Integer(1), 0, text.Length) : 0, Exactly))
        .Add("lastIndexOf", 1, 2, (text, call) =>
            Take(text, call.Count == 2 ? Math.Min(call.Integer(1), text.Length) + Sought(call).Length : text.Length)
                .LastIndexOf(Sought(call), Exactly))
        .Add("count", 1, (text, call) =>
            Enumerable.Range(0, text.Length).Count(start => text.AsSpan(start).StartsWith(call.Text(0), Exactly)))
        .Add("charAt", 1, (text, call) => Substring(text, call.Integer(0), call.Integer(0) + 1)[0])
        .Add("codePointAt", 1, (text, call) => char.ConvertToUtf32(text, call.Integer(0)))
        .Add("getAt", 1, (text, call) => call[0] is string or GString ? call.Runtime.GetProperty(text, call.Text(0)) : Pick(text, call[0]))
        .Add("substring", 1, 2, (text, call) => Substring(text, call.Integer(0), call.Count == 2 ? call.Integer(1) : text.Length))
        .Alias("substring", "subSequence")
        .Add("take", 1, (text, call) => Take(text, call.Integer(0)))
        .Add("drop", 1, (text, call) => Drop(text, call.Integer(0)))
        .Add("takeRight", 1, (text, call) => Drop(text, text.Length - call.Integer(0)))
        .Add("dropRight", 1, (text, call) => Take(text, text.Length - call.Integer(0)))
        .Add("takeWhile", 1, (text, call) => string.Concat(Iteration.Items(text).TakeWhile(call.Closure(0).Test)))
        .Add("dropWhile", 1, (text, call) => string.Concat(Iteration.Items(text).SkipWhile(call.Closure(0).Test)))
        .Add("takeBefore", 1, (text, call) => Before(text, call.Text(0)))
        .Add("takeAfter", 1, (text, call) => After(text, call.Text(0)))
        .Add("takeBetween", 1, 2, (text, call) => Before(After(text, call.Text(0)), call.Text(call.Count - 1)))
        .Add("replace", 2, (text, call) => Replace(text, call.Text(0), call.Text(1)))
        .Add("replace", 1, (text, call) => ReplaceEach(text, call.Map(0)))
        .Add("tr", 2, (text, call) => Transliterate(text, Expand(call.Text(0)), Expand(call.Text(1))))
        .Add("tokenize", 0, 1, (text, call) => Tokenize(text, call.Count == 0 ? Blanks : call.Text(0).ToCharArray()))
        .Add("trim", 0, (text, _) => Trim(text))
        .Add("strip", 0, 1, (text, call) => text.Trim(Unwanted(call)))
        .Add("stripLeading", 0, 1, (text, call) => text.TrimStart(Unwanted(call)))
        .Add("stripTrailing", 0, 1, (text, call) => text.TrimEnd(Unwanted(call)))
        .Alias("stripLeading", "leftTrim", "stripStart")
        .Alias("stripTrailing", "rightTrim", "stripEnd")
        .Add("toUpperCase", 0, 1, (text, _) => text.ToUpperInvariant())
        .Add("toLowerCase", 0, 1, (text, _) => text.ToLowerInvariant())
        .Add("isUpperCase", 0, (text, _) => !text.Any(char.IsLower))
        .Add("isLowerCase", 0, (text, _) => !text.Any(char.IsUpper))
        .Add("capitalize", 0, (text, _) => Take(text, 1).ToUpperInvariant() + Drop(text, 1))
        .Add("uncapitalize", 0, (text, _) => Take(text, 1).ToLowerInvariant() + Drop(text, 1))
        .Add("reverse", 0, (text, _) => Reverse(text))
        .Add("next", 0, (text, _) => text.Length == 0 ? "\0" : text[..^1] + (char)(text[^1] + 1))
        .Add("previous", 0, (text, _) => text[..^1] + (char)(text[^1] - 1))
        .Add("formatted", 0, MethodTable.Many, (text, call) => JavaFormat.Apply(text, call.Arguments));

    public static string Trim(string text) => text.Trim(Controls);

    public static string Drop(string text, int count) => text[Math.Clamp(count, 0, text.Length)..];

    private static string Take(string text, int count) => text[..Math.Clamp(count, 0, text.Length)];

    private static string Repeat(string text, int count)
    {
        Sizes.RequireString((long)text.Length * count);
        return text.Length == 1 ? new string(text[0], count) : new System.Text.StringBuilder().Insert(0, text, count).ToString();
    }

    private static string Reverse(string text) => string.Concat(text.EnumerateRunes().Reverse());

    // Null stands for white space.
    private static char[]? Unwanted(Call call) => call[0] is null ? null : call.Text(0).ToCharArray();

    // Given no delimiters, Split would fall back on white space.
    private static List<object?> Tokenize(string text, char[] delimiters) =>
        [.. text.Split(delimiters.Length > 0 ? delimiters : ['\0'], StringSplitOptions.RemoveEmptyEntries)];

    private static string Sought(Call call) => call[0] is int code ? char.ConvertFromUtf32(code) : call.Text(0);

    private static string Before(string text, string mark) => Take(text, text.IndexOf(mark, Exactly));

    private static string After(string text, string mark) =>
        mark.Length > 0 && text.IndexOf(mark, Exactly) is >= 0 and var start ? text[(start + mark.Length)..] : "";

    private static string Without(string text, object? value)
    {
        var unwanted = Printing.ToText(value);
        return text.IndexOf(unwanted, Exactly) is >= 0 and var start ? text.Remove(start, unwanted.Length) : text;
    }

    private static int Difference(string left, string right)
    {
        var shared = left.AsSpan().CommonPrefixLength(right);
        return shared < Math.Min(left.Length, right.Length) ? left[shared] - right[shared] : left.Length - right.Length;
    }

    private static string Substring(string text, int start, int end) => start >= 0 && start <= end && end <= text.Length
        ? text[start..end]
        : throw new ScriptException("StringIndexOutOfBoundsException", $"begin {start}, end {end}, length {text.Length}");

    private static string Pick(string text, object? index)
    {
        switch (index)
        {
            case RangeValue range:
                var (start, end, isReversed) = Sequences.Borders(range, text.Length);
                return range.Count == 0 ? "" : isReversed ? Reverse(Substring(text, start, end)) : Substring(text, start, end);
            case IReadOnlyCollection<object?> indices:
                StackGuard.Check();
                return string.Concat(indices.Select(each => Pick(text, each)));
            default:
                var position = Sequences.Position(Conversions.ToInt(index), text.Length);
                return Substring(text, position, position + 1);
        }
    }

    private static string Replace(string text, string old, string replacement)
    {
        var count = old.Length > 0 ? text.AsSpan().Count(old) : text.Length + 1;
        Sizes.RequireString(text.Length + ((long)count * (replacement.Length - old.Length)));
        return old.Length > 0
            ? text.Replace(old, replacement, Exactly)
            : string.Concat(text.Select(character => replacement + character)) + replacement;
    }

    private static string ReplaceEach(string text, MapValue replacements)
    {
        var keys = replacements.Keys.Select(Printing.ToText).Where(key => key.Length > 0).ToList();
        var result = new System.Text.StringBuilder();
        for (var position = 0; position < text.Length;)
        {
            var key = keys.Find(candidate => text.AsSpan(position).StartsWith(candidate, Exactly));
            result.Append(key is null ? text[position] : Printing.ToText(replacements[key])).Checked();
            position += key?.Length ?? 1;
        }

        return result.ToString();
    }

    private static string Transliterate(string text, string from, string to) =>
        string.Concat(
            text.Select(character => from.LastIndexOf(character) is >= 0 and var index ? to[Math.Min(index, to.Length - 1)] : character));

    // Spells out ranges such as a-z.
    private static string Expand(string set) => string.Concat(set.Select((character, index) =>
        character == '-' && index > 0 && index < set.Length - 1
            ? string.Concat(new RangeValue(set[index - 1], set[index + 1], excludesStart: true, excludesEnd: true))
            : $"{character}"));
}
