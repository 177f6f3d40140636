using System.Text;
using Sluice.Interpreter.Library;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Dispatch;

/// <summary>
/// Finds the method or property of a value: in the value itself, then in its type's tables, then likewise in the value
/// that stands in for it, and last among those that every object has.
/// </summary>
internal sealed class Dispatcher(ScriptRuntime runtime)
{
    private readonly List<MethodTable> extensions = [];
    private readonly Dictionary<Type, MethodTable[]> tablesByType = [];

    public MethodTable<T> Extend<T>()
        where T : notnull
    {
        if (extensions.OfType<MethodTable<T>>().FirstOrDefault() is not { } table)
        {
            extensions.Add(table = new MethodTable<T>());
            tablesByType.Clear();
        }

        return table;
    }

    public object? Invoke(object? target, Call call) =>
        TryInvoke(target, call, out var result) ? result : throw MissingMethod(target, call);

    public bool TryInvoke(object? target, Call call, out object? result)
    {
        if (target is null)
        {
            return NullMethods.Table.TryInvoke(runtime, call, out result);
        }

        return TryInvokeOwn(target, call, out result)
            || ObjectMethods.Table.TryInvoke(target, call, out result)
            || TryInvokeGetter(target, call, out result);
    }

    /// <summary>Leaves out the methods that every object has.</summary>
    public bool TryInvokeOwn(object target, Call call, out object? result)
    {
        StackGuard.CheckDepth();
        for (var receiver = target; receiver is not null; receiver = StandIn(receiver))
        {
            if (receiver is IScriptObject custom && custom.TryInvoke(call, out result))
            {
                return true;
            }

            foreach (var table in TablesFor(receiver))
            {
                if (table.Find(call.Name, call.Count) is { } method)
                {
                    result = method.Invoke(receiver, call);
                    return true;
                }
            }

            if (receiver is MapValue map && map[call.Name] is Closure entry)
            {
                result = entry.Invoke(call.Arguments);
                return true;
            }
        }

        result = null;
        return false;
    }

    public object? GetProperty(object? target, string name) =>
        target is not null && TryGetProperty(target, name, out var value) ? value : throw MissingProperty(target, name, "get");

    public bool TryGetProperty(object target, string name, out object? value)
    {
        for (var receiver = target; receiver is not null; receiver = StandIn(receiver))
        {
            if (receiver is MapValue map)
            {
                value = map.GetOrCreate(name);
                return true;
            }

            if (receiver is IScriptObject custom && custom.TryGetProperty(name, out value))
            {
                return true;
            }

            foreach (var table in TablesFor(receiver))
            {
                if (table.FindGetter(name) is { } getter)
                {
                    value = getter.Invoke(receiver, new Call(runtime, name, []));
                    return true;
                }
            }
        }

        return TryGetCommonProperty(target, name, out value);
    }

    public void SetProperty(object? target, string name, object? value)
    {
        if (target is null || !TrySetProperty(target, name, value))
        {
            throw MissingProperty(target, name, "set");
        }
    }

    public bool TrySetProperty(object target, string name, object? value)
    {
        for (var receiver = target; receiver is not null; receiver = StandIn(receiver))
        {
            if (receiver is MapValue map)
            {
                map[name] = value;
                return true;
            }

            if (receiver is IScriptObject custom && custom.TrySetProperty(name, value))
            {
                return true;
            }
        }

        var setter = new Call(runtime, MethodTable.AccessorName("set", name), [value]);
        return target is not IScriptObject && TryInvokeOwn(target, setter, out _);
    }

    public IEnumerable<string> MethodNames(object target) => MemberNames(target, table => table.Names);

    public IEnumerable<string> PropertyNames(object target) => MemberNames(target, table => table.PropertyNames);

    private static object? StandIn(object receiver) => receiver switch
    {
        GString or StringBuilder or char => receiver.ToString(),
        IScriptObject custom => custom.Underlying,
        ScriptClass type => type.Companion,
        _ => null,
    };

    // In Groovy a property is its getter, so an engine object that has `val` also has `getVal()`.
    private static bool TryInvokeGetter(object target, Call call, out object? result)
    {
        result = null;
        return call.Count == 0 && target is IScriptObject custom && MethodTable.PropertyOf(call.Name) is { } property
            && custom.TryGetProperty(property, out result);
    }

    private static string Subject(object target) => target is ScriptClass type ? $"class {type.Name}" : TypeNames.Of(target);

    private bool TryGetCommonProperty(object target, string name, out object? value)
    {
        if (ObjectMethods.Table.FindGetter(name) is { } getter)
        {
            value = getter.Invoke(target, new Call(runtime, name, []));
            return true;
        }

        // A collection's property is the list of its items' properties.
        StackGuard.Check();
        value = Iteration.AsCollection(target)?.Where(item => item is not null).Select(item => GetProperty(item, name)).ToList();
        return value is not null;
    }

    private MethodTable[] TablesFor(object receiver)
    {
        if (receiver is ScriptClass type)
        {
            return [type.Statics, ClassMethods.Table];
        }

        if (!tablesByType.TryGetValue(receiver.GetType(), out var tables))
        {
            tables = [.. extensions.Where(table => table.Accepts(receiver)), .. BuiltInMethods.For(receiver)];
            tablesByType[receiver.GetType()] = tables;
        }

        return tables;
    }

    private static IEnumerable<object> Receivers(object target)
    {
        for (var receiver = target; receiver is not null; receiver = StandIn(receiver))
        {
            yield return receiver;
        }
    }

    private IEnumerable<string> MemberNames(object target, Func<MethodTable, IEnumerable<string>> namesOf) => Receivers(target)
        .SelectMany(receiver => TablesFor(receiver).SelectMany(namesOf).Concat((receiver as IScriptObject)?.MemberNames ?? []))
        .Concat(namesOf(ObjectMethods.Table));

    private ScriptException MissingMethod(object? target, Call call)
    {
        if (target is null)
        {
            return new ScriptException("NullPointerException", $"Cannot invoke method {call.Name}() on null object");
        }

        var signature = $"{call.Name}({string.Join(", ", call.Arguments.Select(TypeNames.Of))})";
        var advice = MethodNames(target).Contains(call.Name)
            ? $". {call.Name} does not take these arguments"
            : Spelling.Suggest(call.Name, MethodNames(target));
        return new ScriptException("MissingMethodException", $"No method {signature} on {Subject(target)}{advice}");
    }

    private ScriptException MissingProperty(object? target, string name, string verb)
    {
        if (target is null)
        {
            return new ScriptException("NullPointerException", $"Cannot {verb} property '{name}' on null object");
        }

        var advice = verb == "set" && PropertyNames(target).Contains(name) ? " that can be set"
            : verb == "get" && MethodNames(target).Contains(name) ? $". Did you mean '{name}()'?"
            : Spelling.Suggest(name, PropertyNames(target));
        return new ScriptException("MissingPropertyException", $"No property '{name}' on {Subject(target)}{advice}");
    }
}
