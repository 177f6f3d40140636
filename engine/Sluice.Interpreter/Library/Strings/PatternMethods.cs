using System.Text.RegularExpressions;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Collections;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Strings;

/// <summary><c>Pattern</c> and <c>Matcher</c>.</summary>
internal static class PatternMethods
{
    public static MethodTable<PatternValue> Table { get; } = new MethodTable<PatternValue>()
        .Add("matcher", 1, (pattern, call) => new MatcherValue(pattern, call.Text(0)))
        .Add("isCase", 1, (pattern, call) => call[0] is not null && pattern.Matches(Printing.ToText(call[0])))
        .Add("pattern", 0, (pattern, _) => pattern.Source)
        .Add("flags", 0, (pattern, _) => (int)pattern.Flags)
        .Add("split", 1, 2, (pattern, call) => StringPatterns.Split(call.Text(0), pattern, call.Count == 2 ? call.Integer(1) : 0));

    public static MethodTable<MatcherValue> MatcherTable { get; } = new MethodTable<MatcherValue>()
        .Add("find", 0, (matcher, _) => matcher.FindNext())
        .Add("find", 1, (matcher, call) =>
            call[0] is Closure condition ? matcher.FirstOrDefault(condition.Test) : matcher.FindFrom(call.Integer(0)))
        .Add("matches", 0, (matcher, _) => matcher.MatchWhole())
        .Add("lookingAt", 0, (matcher, _) => matcher.MatchStart())
        .Add("group", 0, 1, (matcher, call) => GroupOf(matcher, call)?.Value)
        .Add("start", 0, 1, (matcher, call) => GroupOf(matcher, call)?.Index ?? -1)
        .Add("end", 0, 1, (matcher, call) => GroupOf(matcher, call) is { } group ? group.Index + group.Length : -1)
        .Add("groupCount", 0, (matcher, _) => matcher.Pattern.GroupCount)
        .Add("hasGroup", 0, (matcher, _) => matcher.Pattern.GroupCount > 0)
        .Add("pattern", 0, (matcher, _) => matcher.Pattern)
        .Add("getCount", 0, (matcher, _) => matcher.Count())
        .Add("getAt", 1, GetAt)
        .Add("reset", 0, (matcher, _) => matcher.Reset())
        .Add("replaceAll", 1, (matcher, call) => StringPatterns.Replace(matcher.Text, matcher.Pattern, call, count: -1))
        .Add("replaceFirst", 1, (matcher, call) => StringPatterns.Replace(matcher.Text, matcher.Pattern, call, count: 1));

    public static ScriptClass PatternClass() => new("java.util.regex.Pattern")
    {
        Statics = new MethodTable<ScriptClass>()
            .Add("compile", 1, 2, (_, call) =>
                call.Runtime.CompilePattern(call.Text(0), (JavaRegexOptions)(call.Count == 2 ? call.Integer(1) : 0)))
            .Add("matches", 2, (_, call) => call.Pattern(0).Matches(call.Text(1)))
            .Add("quote", 1, (_, call) => JavaRegex.Quote(call.Text(0)))
            .AddProperty("CASE_INSENSITIVE", (_, _) => (int)JavaRegexOptions.CaseInsensitive)
            .AddProperty("COMMENTS", (_, _) => (int)JavaRegexOptions.Comments)
            .AddProperty("MULTILINE", (_, _) => (int)JavaRegexOptions.Multiline)
            .AddProperty("LITERAL", (_, _) => (int)JavaRegexOptions.Literal)
            .AddProperty("DOTALL", (_, _) => (int)JavaRegexOptions.DotAll),
    };

    public static ScriptClass MatcherClass() => new("java.util.regex.Matcher")
    {
        Statics = new MethodTable<ScriptClass>()
            .Add("quoteReplacement", 1, (_, call) => call.Text(0).Replace(@"\", @"\\").Replace("$", @"\$")),
    };

    private static object? GetAt(MatcherValue matcher, Call call)
    {
        if (call[0] is not int index)
        {
            return ListMethods.GetAt([.. matcher], call);
        }

        var count = matcher.Count();
        return index >= -count && index < count
            ? matcher.ElementAt(Sequences.Position(index, count))
            : throw new ScriptException(
                "IndexOutOfBoundsException", $"No match {index}: /{matcher.Pattern}/ matches '{matcher.Text}' {count} times");
    }

    private static Group? GroupOf(MatcherValue matcher, Call call)
    {
        var number = call.Count == 0 ? 0 : call[0] is string or GString ? matcher.Pattern.GroupNumber(call.Text(0)) : call.Integer(0);
        var group = number >= 0 && number <= matcher.Pattern.GroupCount
            ? matcher.Current.Groups[number]
            : throw new ScriptException("IndexOutOfBoundsException", $"No group {number}");
        return group.Success ? group : null;
    }
}
