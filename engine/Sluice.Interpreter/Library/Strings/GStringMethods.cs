using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Strings;

/// <summary>Where an interpolated string differs from its text, which answers everything else.</summary>
internal static class GStringMethods
{
    public static MethodTable<GString> Table { get; } = new MethodTable<GString>()
        .Add("getStrings", 0, (text, _) => new ArrayValue("String", text.Strings))
        .Add("getValues", 0, (text, _) => new ArrayValue("Object", text.Values))
        .Add("plus", 1, (text, call) => Join(text, call[0] as GString ?? new GString([Printing.ToText(call[0])], [])))
        .Add("stripIndent", 0, (text, _) => StringLayout.StripIndent(text.ToString()));

    // Only a leading path is kept as a value, for its scheme; keeping them all would make a loop of appends quadratic.
    private static GString Join(GString first, GString second) => first is { Strings: ["", ..], Values: [PathValue start, ..] }
        ? new GString(["", first.ToString()[start.ToString().Length..] + second], [start])
        : new GString([Sizes.Concat(first.ToString(), second.ToString())], []);
}
