using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Syntax;

namespace Sluice.Interpreter.Evaluation;

internal static class Expressions
{
    public static object? Evaluate(Expression expression, Scope scope) => expression switch
    {
        LiteralExpression literal => literal.Value,
        NameExpression name when scope.FindLocal(name.Name) is { } local => local.Value,
        _ => EvaluateGuarded(expression, scope),
    };

    public static bool Test(Expression condition, Scope scope) => Truth.Of(Evaluate(condition, scope));

    /// <summary>
    /// Gives an error its position, as an exception filter. True if it is not yet a script's exception and must become one.
    /// </summary>
    public static bool NeedsTranslation(Exception error, Node node, out ScriptException translated)
    {
        translated = ScriptException.Translate(error)!;
        translated?.Position ??= node.Span;
        return translated is not null && translated != error;
    }

    public static List<object?> EvaluateItems(IReadOnlyList<Expression> items, Scope scope)
    {
        var values = new List<object?>(items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            if (items[index] is SpreadExpression spread)
            {
                var operand = Evaluate(spread.Operand, scope);
                var spreading = operand is null ? [null] : Iteration.AsCollection(operand) ?? throw CannotSpread(operand, "list");
                Sizes.RequireCollection((long)values.Count + spreading.Count);
                values.AddRange(spreading);
            }
            else
            {
                values.Add(Evaluate(items[index], scope));
            }
        }

        return values;
    }

    public static MapValue EvaluateEntries(IReadOnlyList<MapEntry> entries, Scope scope)
    {
        var map = new MapValue();
        for (var index = 0; index < entries.Count; index++)
        {
            if (entries[index].Key is { } key)
            {
                map[Evaluate(key, scope)] = Evaluate(entries[index].Value, scope);
            }
            else if (Evaluate(entries[index].Value, scope) is { } operand)
            {
                map.SetAll(Conversions.Unwrap(operand) as MapValue ?? throw CannotSpread(operand, "map"));
            }
        }

        return map;
    }

    private static object? EvaluateGuarded(Expression expression, Scope scope)
    {
        try
        {
            StackGuard.CheckDepth();
            return EvaluateCompound(expression, scope);
        }
        catch (Exception error) when (NeedsTranslation(error, expression, out var translated))
        {
            throw translated;
        }
    }

    private static object? EvaluateCompound(Expression expression, Scope scope) => expression switch
    {
        BinaryExpression binary => Operators.Evaluate(binary, scope),
        MethodCall call => Calls.CallMethod(call, scope),
        PropertyExpression property => Members.Read(property, scope),
        NameExpression name => FreeNames.Read(name.Name, scope),
        FunctionCall call =>
            Calls.CallFunction(new Call(scope.Runtime, call.Name, Calls.EvaluateArguments(call.Arguments, scope), call), scope),
        IndexExpression index => Members.Read(index, scope),
        ListExpression list => EvaluateItems(list.Items, scope),
        MapExpression map => EvaluateEntries(map.Entries, scope),
        InterpolatedString text => Interpolate(text, scope),
        ClosureExpression closure => new ScriptClosure(closure, scope),
        ConditionalExpression choice => Evaluate(Test(choice.Condition, scope) ? choice.WhenTrue : choice.WhenFalse, scope),
        AssignmentExpression assignment => Assignments.Assign(assignment, scope),
        UnaryExpression unary => Operators.Evaluate(unary, scope),
        IncrementExpression increment => Assignments.Increment(increment, scope),
        DecimalExpression number => new BigDecimal(number.Unscaled, number.Scale),
        _ => EvaluateRare(expression, scope),
    };

    private static object? EvaluateRare(Expression expression, Scope scope) => expression switch
    {
        RangeExpression range =>
            new RangeValue(Evaluate(range.From, scope), Evaluate(range.To, scope), range.ExcludesFrom, range.ExcludesTo),
        InstanceOfExpression test => Truth.Box(scope.Names.IsInstance(Evaluate(test.Operand, scope), test.Type) != test.IsNegated),
        CastExpression { IsCoercion: true } cast => scope.Names.Coerce(Evaluate(cast.Operand, scope), cast.Type),
        CastExpression cast => Casts.Assign(Evaluate(cast.Operand, scope), cast.Type, scope.Names),
        ComputedPropertyExpression property => Members.Read(property, scope),
        ComputedMethodCall call => Calls.CallMethod(call, scope),
        InvokeExpression call => Calls.CallValue(call, scope),
        MethodPointer pointer => Calls.PointAt(pointer, scope),
        NewExpression creation => Calls.Construct(creation, scope),
        NewArrayExpression creation =>
            CreateArray(creation.ElementType, [.. EvaluateItems(creation.Lengths, scope).Select(Conversions.ToInt)]),
        MultipleAssignment assignment => Assignments.Assign(assignment, scope),
        _ => throw new ScriptException("'*' can spread a list only among the items of a list or the arguments of a call"),
    };

    private static GString Interpolate(InterpolatedString text, Scope scope)
    {
        var result = new GString(text.Strings, EvaluateItems(text.Values, scope));
        return scope.Interpolation is { } rewrite ? rewrite(result) : result;
    }

    private static ArrayValue CreateArray(TypeName element, int[] lengths)
    {
        StackGuard.Check();
        Sizes.RequireCollection(lengths.Aggregate(1.0, (count, length) => count * length));
        return new(
            element.Name,
            Enumerable.Range(0, lengths[0])
                .Select(_ => lengths.Length > 1 ? CreateArray(element, lengths[1..]) : Casts.DefaultOf(element)));
    }

    private static ScriptException CannotSpread(object operand, string kind) =>
        new("IllegalArgumentException", $"Cannot spread {TypeNames.Describe(operand)}: it is not a {kind}");
}
