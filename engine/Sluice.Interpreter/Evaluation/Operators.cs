using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using static Sluice.Interpreter.Evaluation.Expressions;

namespace Sluice.Interpreter.Evaluation;

/// <summary>Logic and comparison are built in; every other operator is a method of its left operand.</summary>
internal static class Operators
{
    public static object? Evaluate(BinaryExpression binary, Scope scope)
    {
        var left = Expressions.Evaluate(binary.Left, scope);
        return binary.Operator switch
        {
            BinaryOperator.And => Truth.Box(Truth.Of(left) && Test(binary.Right, scope)),
            BinaryOperator.Or => Truth.Box(Truth.Of(left) || Test(binary.Right, scope)),
            BinaryOperator.Elvis => Truth.Of(left) ? left : Expressions.Evaluate(binary.Right, scope),
            _ => Apply(binary.Operator, left, Expressions.Evaluate(binary.Right, scope), scope.Runtime, binary),
        };
    }

    public static object? Evaluate(UnaryExpression unary, Scope scope)
    {
        var operand = Expressions.Evaluate(unary.Operand, scope);
        return unary.Operator switch
        {
            UnaryOperator.Not => Truth.Box(!Truth.Of(operand)),
            UnaryOperator.Negate =>
                Conversions.IsNumber(operand) ? Arithmetic.Negate(operand) : scope.Runtime.CallMethod(operand, "negative"),
            UnaryOperator.Plus => Conversions.IsNumber(operand) ? operand : scope.Runtime.CallMethod(operand, "positive"),
            _ => scope.Runtime.CallMethod(operand, "bitwiseNegate"),
        };
    }

    public static object? Apply(BinaryOperator operation, object? left, object? right, ScriptRuntime runtime, Node? site = null)
    {
        if (left is int first && right is int second && ApplyToIntegers(operation, first, second) is { } quick)
        {
            return quick;
        }

        return operation switch
        {
            BinaryOperator.Add when left is string text => Sizes.Concat(text, Printing.ToText(right)),
            BinaryOperator.Equal => Truth.Box(AreEqual(left, right)),
            BinaryOperator.NotEqual => Truth.Box(!AreEqual(left, right)),
            BinaryOperator.Identical => Truth.Box(AreIdentical(left, right)),
            BinaryOperator.NotIdentical => Truth.Box(!AreIdentical(left, right)),
            BinaryOperator.Less => Truth.Box(Ordering.Compare(left, right) < 0),
            BinaryOperator.LessOrEqual => Truth.Box(Ordering.Compare(left, right) <= 0),
            BinaryOperator.Greater => Truth.Box(Ordering.Compare(left, right) > 0),
            BinaryOperator.GreaterOrEqual => Truth.Box(Ordering.Compare(left, right) >= 0),
            BinaryOperator.Compare => Ordering.Compare(left, right),
            BinaryOperator.In => Truth.Box(runtime.IsCase(right, left)),
            BinaryOperator.NotIn => Truth.Box(!runtime.IsCase(right, left)),
            BinaryOperator.RegexFind => new MatcherValue(ToPattern(right, runtime), Printing.ToText(left)),
            BinaryOperator.RegexMatch =>
                Truth.Box(left is not null && right is not null && ToPattern(right, runtime).Matches(Printing.ToText(left))),
            _ => runtime.Dispatcher.Invoke(left, new Call(runtime, MethodOf(operation), [right], site)),
        };
    }

    /// <summary>Numbers, booleans and strings have no identity that a script could rely on, so they go by type and value.</summary>
    public static bool AreIdentical(object? left, object? right) => left is ValueType or string ? left.Equals(right) : left == right;

    private static object? ApplyToIntegers(BinaryOperator operation, int left, int right) => operation switch
    {
        BinaryOperator.Add => left + right,
        BinaryOperator.Subtract => left - right,
        BinaryOperator.Multiply => left * right,
        BinaryOperator.Remainder when right > 0 => left % right,
        BinaryOperator.Equal => Truth.Box(left == right),
        BinaryOperator.NotEqual => Truth.Box(left != right),
        BinaryOperator.Less => Truth.Box(left < right),
        BinaryOperator.LessOrEqual => Truth.Box(left <= right),
        BinaryOperator.Greater => Truth.Box(left > right),
        BinaryOperator.GreaterOrEqual => Truth.Box(left >= right),
        _ => null,
    };

    // Unlike a map's key, the operator equates an amount or a version with its spelling, and a one-character string with its code.
    private static bool AreEqual(object? left, object? right) => (left, right) switch
    {
        (Duration or MemoryUnit or VersionNumber, not null) => Spells(right, left),
        (not null, Duration or MemoryUnit or VersionNumber) => Spells(left, right),
        (string { Length: 1 }, int) or (int, string { Length: 1 }) => Ordering.Compare(left, right) == 0,
        _ => Equality.AreEqual(left, right),
    };

    private static bool Spells(object spelling, object amount) => amount.Equals(amount switch
    {
        _ when spelling is not (string or GString or int or long) => spelling,
        Duration => Duration.TryParse(Printing.ToText(spelling), out var duration) ? duration : null,
        MemoryUnit => MemoryUnit.TryParse(Printing.ToText(spelling), out var memory) ? memory : null,
        _ => new VersionNumber(Printing.ToText(spelling)),
    });

    private static PatternValue ToPattern(object? value, ScriptRuntime runtime) =>
        value as PatternValue ?? runtime.CompilePattern(Printing.ToText(value));

    private static string MethodOf(BinaryOperator operation) => operation switch
    {
        BinaryOperator.Add => "plus",
        BinaryOperator.Subtract => "minus",
        BinaryOperator.Multiply => "multiply",
        BinaryOperator.Divide => "div",
        BinaryOperator.Remainder => "mod",
        BinaryOperator.Power => "power",
        BinaryOperator.LeftShift => "leftShift",
        BinaryOperator.RightShift => "rightShift",
        BinaryOperator.UnsignedRightShift => "rightShiftUnsigned",
        BinaryOperator.BitwiseAnd => "and",
        BinaryOperator.BitwiseOr => "or",
        _ => "xor",
    };
}
