using Sluice.Interpreter.Classes;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Evaluation;
using Sluice.Interpreter.Library.Collections;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary>The methods of every value but null.</summary>
internal static class ObjectMethods
{
    public static MethodTable<object> Table { get; } = TraversalMethods.AddTo(new MethodTable<object>())
        .Add("toString", 0, (self, _) => Printing.ToText(self))
        .Add("inspect", 0, (self, _) => Printing.Inspect(self))
        .Alias("inspect", "dump")
        .Add("equals", 1, (self, call) => Equality.AreEqual(self, call[0]))
        .Alias("equals", "isCase")
        .Add("is", 1, (self, call) => Operators.AreIdentical(self, call[0]))
        .Add("hashCode", 0, (self, _) => Equality.Hash(self))
        .Add("compareTo", 1, (self, call) => Ordering.Compare(self, call[0]))
        .Add("asBoolean", 0, (self, _) => Truth.Of(self))
        .Add("asType", 1, (self, call) => Casts.Coerce(call.Runtime, self, call.Get<ScriptClass>(0, "a class")))
        .Add("getClass", 0, (self, call) => ClassOf(self, call.Runtime))
        .Add("with", 1, (self, call) => With(self, call.Closure(0)))
        .Add("with", 2, (self, call) => With(self, call.Closure(1)) is var result && Truth.Of(call[0]) ? self : result)
        .Add("tap", 1, (self, call) => call.Runtime.CallMethod(self, "with", true, call[0]))
        .Add("getProperty", 1, (self, call) => call.Runtime.GetProperty(self, call.Text(0)))
        .Add("getAt", 1, (self, call) => call[0] is string or GString
            ? call.Runtime.GetProperty(self, call.Text(0))
            : throw new ScriptException(
                "MissingMethodException", $"Cannot take item {Printing.Inspect(call[0])} of {TypeNames.Describe(self)}"))
        .AddAction("setProperty", 2, 2, (self, call) => call.Runtime.SetProperty(self, call.Text(0), call[1]))
        .Alias("setProperty", "putAt")
        .Add("hasProperty", 1, (self, call) => self is not MapValue && call.Runtime.Dispatcher.PropertyNames(self).Contains(call.Text(0)))
        .Add("respondsTo", 1, 2, (self, call) => call.Runtime.Dispatcher.MethodNames(self).Contains(call.Text(0)))
        .Add("invokeMethod", 2, (self, call) => call.Runtime.CallMethod(self, call.Text(0), [.. call.Rest(1)]))
        .Add("getProperties", 0, (self, _) => (self as UserObject)?.Properties ?? []);

    private static object? With(object self, Closure body) => body.WithDelegate(self).Invoke(body.ParameterCount == 0 ? [] : [self]);

    private static ScriptClass ClassOf(object self, ScriptRuntime runtime)
    {
        var name = TypeNames.Qualified(self);
        return (self as UserObject)?.Type ?? runtime.Classes.Find(name) ?? new ScriptClass(name);
    }
}
