using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary>The methods that Groovy lets null answer. The table's receiver is only a stand-in.</summary>
internal static class NullMethods
{
    public static MethodTable<ScriptRuntime> Table { get; } = new MethodTable<ScriptRuntime>()
        .Add("toString", 0, (_, _) => "null")
        .Alias("toString", "inspect")
        .Add("equals", 1, (_, call) => call[0] is null)
        .Alias("equals", "is", "isCase")
        .Add("asBoolean", 0, (_, _) => false)
        .Add("asType", 1, (_, _) => null)
        .Alias("asType", "each", "eachWithIndex", "find", "findResult")
        .Add("getClass", 0, (_, _) => new ScriptClass("org.codehaus.groovy.runtime.NullObject"))
        .Add("with", 1, (_, call) => call.Closure(0).Call(null))
        .Add("iterator", 0, (_, _) => new IteratorValue([]))
        .Add("collect", 0, 1, (_, _) => new List<object?>())
        .Alias("collect", "findAll", "grep")
        .Add("any", 0, 1, (_, _) => false)
        .Add("every", 0, 1, (_, _) => true)
        .Add("inject", 2, (_, call) => call[0])
        .Add("plus", 1, (_, call) => call[0] is string or GString
            ? "null" + call.Text(0)
            : throw new ScriptException("NullPointerException", $"Cannot execute null + {Printing.Inspect(call[0])}"));
}
