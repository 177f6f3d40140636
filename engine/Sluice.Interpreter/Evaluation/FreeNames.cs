using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Evaluation;

/// <summary>Resolves the names that are not local variables, among the delegates of the enclosing closures and the owner.</summary>
internal static class FreeNames
{
    public static object? Read(string name, Scope scope)
    {
        if (name == "this")
        {
            return scope.Method?.Self ?? new ScriptObject(scope);
        }

        if (char.IsAsciiLetterUpper(name[0]) && scope.Names.FindClass(name) is { } type)
        {
            return type;
        }

        foreach (var holder in Holders(scope))
        {
            if (holder is Scope root ? TryReadFromOwner(name, root, out var value) : TryReadFromDelegate(name, holder, scope, out value))
            {
                return value;
            }
        }

        return ReadImplicit(name, scope);
    }

    public static void Write(string name, object? value, Scope scope)
    {
        foreach (var holder in Holders(scope))
        {
            if (holder is Scope root
                ? root.Owner?.TrySetProperty(name, value) == true
                : scope.Runtime.Dispatcher.TrySetProperty(holder, name, value))
            {
                return;
            }
        }

        throw new ScriptException("MissingPropertyException", $"Cannot assign to '{name}' here. Declare it with 'def {name}'");
    }

    public static object? Invoke(Call call, Scope scope) =>
        TryInvoke(call, scope, out var result) ? result : throw MissingFunction(call, scope);

    public static bool TryInvoke(Call call, Scope scope, out object? result)
    {
        var dispatcher = scope.Runtime.Dispatcher;
        var holders = Holders(scope);
        foreach (var holder in holders)
        {
            if (holder is Scope root ? TryInvokeOnOwner(call, root, out result) : dispatcher.TryInvokeOwn(holder, call, out result))
            {
                return true;
            }
        }

        // The global functions, and the methods that every object has, answer only when nothing else does.
        var nearest = holders[0] is Scope ? Read("this", scope) : holders[0];
        return scope.Runtime.TryCallFunction(call, out result) || ObjectMethods.Table.TryInvoke(nearest!, call, out result);
    }

    public static bool TryReadFromOwner(string name, Scope root, out object? value)
    {
        if ((root.Owner is { } owner && owner.TryGetProperty(name, out value)) || root.Runtime.TryGetGlobal(name, out value))
        {
            return true;
        }

        foreach (var (type, member) in root.Names.StaticImports(name))
        {
            if (root.Runtime.Dispatcher.TryGetProperty(type, member, out value))
            {
                return true;
            }
        }

        return false;
    }

    // The delegates to ask, in order. The scope itself marks the turn of its file and its owner.
    private static List<object> Holders(Scope scope)
    {
        var holders = new List<object>(2);
        var ownersPlace = 0;
        for (var closure = scope.Closure; closure is not null; closure = closure.Enclosing.Closure)
        {
            if (closure.Delegate is null || closure.Strategy == ResolveStrategy.OwnerOnly)
            {
                continue;
            }

            holders.Insert(ownersPlace, closure.Delegate);
            if (closure.Strategy == ResolveStrategy.DelegateOnly)
            {
                return holders;
            }

            ownersPlace += closure.Strategy == ResolveStrategy.DelegateFirst ? 1 : 0;
        }

        holders.Insert(ownersPlace, scope);
        return holders;
    }

    // A map has every property, so it would hide all that comes after it; only its keys count here.
    // A list would hide it too, since it answers with the properties of its items.
    private static bool TryReadFromDelegate(string name, object holder, Scope scope, out object? value)
    {
        StackGuard.CheckDepth();
        value = null;
        return holder switch
        {
            IScriptObject custom => custom.TryGetProperty(name, out value)
                || (custom.Underlying is { } underlying && TryReadFromDelegate(name, underlying, scope, out value)),
            MapValue map => map.TryGetValue(name, out value),
            IReadOnlyCollection<object?> => false,
            _ => scope.Runtime.Dispatcher.TryGetProperty(holder, name, out value),
        };
    }

    private static object? ReadImplicit(string name, Scope scope)
    {
        if (scope.Runtime.TryGetGlobal(name, out var global))
        {
            return global;
        }

        return name switch
        {
            "delegate" when scope.Closure is { } closure => closure.Delegate ?? Read("owner", scope),
            "owner" when scope.Closure is { } closure => closure.Enclosing.Closure ?? Read("this", scope),
            "binding" => new BindingObject(scope),
            _ when scope.Names.FindClass(name) is { } primitive => primitive,
            _ when scope.Names.IsImported(name) => scope.Names.RequireClass(name),
            _ when Holders(scope).Exists(holder => holder is MapValue) => null,
            _ => throw new ScriptException(
                "MissingPropertyException",
                $"No such variable: {name}{Spelling.Suggest(name, scope.Locals.Select(local => local.Key).Concat(MemberNames(scope)))}"),
        };
    }

    private static bool TryInvokeOnOwner(Call call, Scope root, out object? result)
    {
        if (root.Method is null && root.Names.FindFunction(call.Name) is { } function)
        {
            result = function.Invoke(call.Arguments);
            return true;
        }

        if (root.Owner is { } owner && owner.TryInvoke(call, out result))
        {
            return true;
        }

        foreach (var (type, member) in root.Names.StaticImports(call.Name))
        {
            if (root.Runtime.Dispatcher.TryInvokeOwn(type, call with { Name = member }, out result))
            {
                return true;
            }
        }

        // A global function wins over a variable of its name, and the owner is spared a look-up that it might record.
        var isGlobal = root.Runtime.Functions.Overloads(call.Name) is not null || GlobalFunctions.Table.Overloads(call.Name) is not null;
        var stored = !isGlobal && root.Owner?.TryGetProperty(call.Name, out var value) == true ? value as Closure : null;
        result = stored?.Invoke(call.Arguments);
        return stored is not null;
    }

    private static IEnumerable<string> MemberNames(Scope scope) =>
        Holders(scope).SelectMany(holder => (holder is Scope root ? root.Owner : holder as IScriptObject)?.MemberNames ?? []);

    private static ScriptException MissingFunction(Call call, Scope scope)
    {
        string[] functions = [.. scope.Names.FunctionNames, .. scope.Runtime.Functions.Names, .. GlobalFunctions.Table.Names];
        var signature = $"{call.Name}({string.Join(", ", call.Arguments.Select(TypeNames.Of))})";
        var message = functions.Contains(call.Name)
            ? $"No such function: {signature}. {call.Name} does not take these arguments"
            : $"`{call.Name}` is not defined{Spelling.Suggest(call.Name, functions.Concat(MemberNames(scope)))}";
        return new ScriptException("MissingMethodException", message);
    }
}
