using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Strings;

/// <summary>The methods that change a builder. Its text answers those that only read.</summary>
internal static class StringBuilderMethods
{
    public static MethodTable<StringBuilder> Table { get; } = new MethodTable<StringBuilder>()
        .Add("append", 1, (builder, call) => builder.Append(Printing.ToText(call[0])))
        .Alias("append", "leftShift", "write")
        .Add("length", 0, (builder, _) => builder.Length)
        .Alias("length", "size")
        .Add("insert", 2, (builder, call) => builder.Insert(call.Integer(0), Printing.ToText(call[1])))
        .Add("deleteCharAt", 1, (builder, call) => builder.Remove(call.Integer(0), 1))
        .Add("delete", 2, Delete)
        .Add("replace", 3, (builder, call) => Delete(builder, call).Insert(call.Integer(0), call.Text(2)))
        .Add("reverse", 0, Reverse)
        .AddAction("setLength", 1, 1, SetLength)
        .AddAction("setCharAt", 2, 2, (builder, call) => builder[call.Integer(0)] = call.Text(1)[0]);

    public static ScriptClass Class(string name) => new($"java.lang.{name}")
    {
        Test = value => value is StringBuilder,
        Constructor = call => new StringBuilder(call[0] is null or int ? "" : call.Text(0)),
    };

    private static StringBuilder Reverse(StringBuilder builder, Call call)
    {
        var reversed = call.Runtime.CallMethod(builder.ToString(), "reverse");
        return builder.Clear().Append(reversed);
    }

    private static void SetLength(StringBuilder builder, Call call)
    {
        Sizes.RequireString(call.Integer(0));
        builder.Length = call.Integer(0);
    }

    private static StringBuilder Delete(StringBuilder builder, Call call) =>
        builder.Remove(call.Integer(0), Math.Min(call.Integer(1), builder.Length) - call.Integer(0));
}
