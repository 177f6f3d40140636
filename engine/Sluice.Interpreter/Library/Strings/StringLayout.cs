using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Strings;

/// <summary>Lines, margins and padding.</summary>
internal static class StringLayout
{
    public static MethodTable<string> Table { get; } = new MethodTable<string>()
        .Add("readLines", 0, (text, _) => Lines(text).ToList<object?>())
        .Add("lines", 0, (text, _) => new IteratorValue(Lines(text)))
        .Add("eachLine", 1, 2, (text, call) => EachLine(Lines(text), call))
        .Add("splitEachLine", 2, (text, call) => SplitEachLine(Lines(text), call))
        .Add("normalize", 0, (text, _) => Normalize(text))
        .Alias("normalize", "denormalize")
        .Add("stripIndent", 0, (text, _) => StripIndentAsJava(text))
        .Add("stripIndent", 1, (text, call) => call[0] switch
        {
            bool asGroovy => asGroovy ? StripIndent(text) : StripIndentAsJava(text),
            _ => StripIndent(text, call.Integer(0)),
        })
        .Add("stripMargin", 0, 1, (text, call) => StripMargin(text, call[0] is null ? '|' : call.Text(0).FirstOrDefault('|')))
        .Add("indent", 0, 1, Indent)
        .Add("expand", 0, 1, (text, call) => EachLineOf(text, line => ExpandTabs(line, call.Count == 0 ? 8 : call.Integer(0))))
        .Add("padLeft", 1, 2, (text, call) => Padding(call, call.Integer(0) - text.Length) + text)
        .Add("padRight", 1, 2, (text, call) => text + Padding(call, call.Integer(0) - text.Length))
        .Add("center", 1, 2, (text, call) =>
            Padding(call, (call.Integer(0) - text.Length) / 2) + text + Padding(call, (call.Integer(0) - text.Length + 1) / 2));

    public static IEnumerable<string> Lines(TextReader reader)
    {
        while (reader.ReadLine() is { } line)
        {
            Meter.Pulse();
            yield return line;
        }
    }

    /// <summary>Calls the closure with each line, and its number if it takes two arguments. Gives the last result.</summary>
    public static object? EachLine(IEnumerable<string> lines, Call call, int firstNumber = 0)
    {
        var action = call.Closure(call.Count - 1);
        var number = call.Arguments.OfType<int>().FirstOrDefault(firstNumber);
        object? result = null;
        foreach (var line in lines)
        {
            result = action.ParameterCount == 2 ? action.Call(line, number++) : action.Call(line);
        }

        return result;
    }

    public static object? SplitEachLine(IEnumerable<string> lines, Call call)
    {
        var (separator, action) = (call.Pattern(0), call.Closure(call.Count - 1));
        return lines.Aggregate((object?)null, (_, line) => action.Call(StringPatterns.Split(line, separator, 0).ToList()));
    }

    /// <summary>Groovy's own way, in which a blank line never counts.</summary>
    public static string StripIndent(string text) =>
        StripIndent(text, Lines(text).Where(line => !string.IsNullOrWhiteSpace(line)).Select(Indentation).DefaultIfEmpty().Min());

    private static IEnumerable<string> Lines(string text) => Lines(new StringReader(text));

    private static string Normalize(string text) => text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

    private static string EachLineOf(string text, Func<string, string> change) =>
        Sizes.Join("\n", Normalize(text).Split('\n').Select(change));

    private static int Indentation(string line) => line.Length - line.AsSpan().TrimStart().Length;

    private static string StripIndent(string text, int width) =>
        EachLineOf(text, line => string.IsNullOrWhiteSpace(line) ? "" : StringMethods.Drop(line, width));

    // Java's method, which hides Groovy's on a plain string, counts the last line even if it is blank, and trims line ends.
    private static string StripIndentAsJava(string text)
    {
        var lines = Normalize(text).Split('\n');
        var width = lines.Where(line => !string.IsNullOrWhiteSpace(line)).Append(lines[^1]).Min(Indentation);
        return EachLineOf(text, line => StringMethods.Drop(line, width).TrimEnd());
    }

    private static string StripMargin(string text, char margin) =>
        EachLineOf(text, line => line.TrimStart() is [var first, .. var rest] && first == margin ? rest : line);

    // With a number this is Java's method, and with a prefix Nextflow's.
    private static string Indent(string text, Call call) => call[0] is int width
        ? Sizes.Join("", Lines(text)
            .Select(line => (width >= 0 ? Spaces(width) + line : line[Math.Min(-width, Indentation(line))..]) + "\n"))
        : Sizes.Join("\n", Lines(text).Select(line => (call.Count == 0 ? " " : call.Text(0)) + line)) + (text.EndsWith('\n') ? "\n" : "");

    private static string ExpandTabs(string line, int stop) =>
        line.Split('\t').Aggregate((start, part) => Sizes.Concat(start, Spaces(stop - (start.Length % stop)) + part));

    private static string Spaces(int count)
    {
        Sizes.RequireString(count);
        return new string(' ', count);
    }

    private static string Padding(Call call, int width)
    {
        Sizes.RequireString(width);
        var filler = call.Count == 2 ? call.Text(1) : " ";
        return string.Concat(Enumerable.Range(0, Math.Max(0, width)).Select(index => filler[index % filler.Length]));
    }
}
