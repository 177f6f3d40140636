using Sluice.Interpreter.Classes;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using static Sluice.Interpreter.Evaluation.Expressions;

namespace Sluice.Interpreter.Evaluation;

/// <summary>Reads properties and items.</summary>
internal static class Members
{
    public static object? Read(PropertyExpression property, Scope scope)
    {
        if (property.Name is [>= 'A' and <= 'Z', ..] && PackageOf(property.Target, scope) is { } package)
        {
            return scope.Names.RequireClass($"{package}.{property.Name}");
        }

        return Read(EvaluateHolder(property.Target, scope), property.Name, property.Navigation, scope.Runtime);
    }

    public static object? Read(ComputedPropertyExpression property, Scope scope) =>
        Read(Evaluate(property.Target, scope), Printing.ToText(Evaluate(property.Name, scope)), property.Navigation, scope.Runtime);

    public static object? Read(IndexExpression item, Scope scope)
    {
        var target = Evaluate(item.Target, scope);
        return target is null && item.IsSafe ? null : ReadItem(target, Evaluate(item.Index, scope), scope.Runtime, item);
    }

    public static object? ReadItem(object? target, object? index, ScriptRuntime runtime, Node site) => target switch
    {
        MapValue map => map.GetOrCreate(index),
        List<object?> list when index is int position && position >= 0 && position < list.Count => list[position],
        _ => runtime.Dispatcher.Invoke(target, new Call(runtime, "getAt", [index], site)),
    };

    /// <summary>What stands left of a property. In a class, <c>this.x</c> is the field itself and not its accessor.</summary>
    public static object? EvaluateHolder(Expression target, Scope scope) =>
        target is NameExpression { Name: "this" or "super" } && scope.Method is { } method ? method : Evaluate(target, scope);

    private static object? Read(object? target, string name, Navigation navigation, ScriptRuntime runtime)
    {
        StackGuard.CheckDepth();
        return navigation switch
        {
            not Navigation.Plain when target is null => null,
            Navigation.Spread => Iteration.Items(target).Select(item => Read(item, name, Navigation.Safe, runtime)).ToList(),
            _ => runtime.GetProperty(target, name),
        };
    }

    // The package that a chain of names such as groovy.json spells, if it can be one.
    private static string? PackageOf(Expression expression, Scope scope)
    {
        var parts = new Stack<string>();
        while (expression is PropertyExpression { Name: [>= 'a' and <= 'z', ..] } part)
        {
            parts.Push(part.Name);
            expression = part.Target;
        }

        return expression is NameExpression root && ClassCatalog.IsPackageRoot(root.Name) && scope.FindLocal(root.Name) is null
            ? string.Join('.', parts.Prepend(root.Name))
            : null;
    }
}
