using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using static Sluice.Interpreter.Evaluation.Expressions;

namespace Sluice.Interpreter.Evaluation;

/// <summary><c>try</c>, <c>throw</c> and <c>assert</c>.</summary>
internal static class Failures
{
    public static Completion Try(TryStatement attempt, Scope scope)
    {
        var completion = Attempt(attempt.Body, scope, out var failure);
        if (failure is not null && attempt.Catches.FirstOrDefault(clause => Catches(clause, failure, scope)) is { } handler)
        {
            var outer = scope.Variables;
            scope.Declare(handler.Variable, (object?)failure.Instance ?? failure);
            completion = Attempt(handler.Body, scope, out failure);
            scope.Variables = outer;
        }

        if (attempt.Finally is not null && Statements.Execute(attempt.Finally, scope) is { Flow: not Flow.Normal } overriding)
        {
            return overriding;
        }

        return failure is null ? completion : throw failure;
    }

    public static ScriptException ToThrow(object? value) => Conversions.Unwrap(value) as ScriptException
        ?? new ScriptException("GroovyCastException", $"Only an exception can be thrown, not {TypeNames.Describe(value)}");

    public static Completion Assert(AssertStatement assertion, Scope scope)
    {
        var operands = "";
        if (assertion.Condition is BinaryExpression { Operator: >= BinaryOperator.Less and <= BinaryOperator.RegexMatch } comparison)
        {
            var (left, right) = (Evaluate(comparison.Left, scope), Evaluate(comparison.Right, scope));
            if (Truth.Of(Operators.Apply(comparison.Operator, left, right, scope.Runtime, comparison)))
            {
                return default;
            }

            operands = $"\n  left:  {Printing.Inspect(left)}\n  right: {Printing.Inspect(right)}";
        }
        else if (Test(assertion.Condition, scope))
        {
            return default;
        }

        throw new ScriptException("AssertionError", assertion.Message is null
            ? $"assert {assertion.Condition.Span.Text}{operands}"
            : $"{Printing.ToText(Evaluate(assertion.Message, scope))}. Expression: {assertion.Condition.Span.Text}");
    }

    // The failure is handed back, not handled here, because a C# handler would run before the stack has unwound.
    private static Completion Attempt(BlockStatement body, Scope scope, out ScriptException? failure)
    {
        var outer = scope.Variables;
        failure = null;
        try
        {
            return Statements.Execute(body, scope);
        }
        catch (ScriptException error) when (Meter.Watched?.Breach is null)
        {
            scope.Variables = outer;
            failure = error;
            return default;
        }
    }

    private static bool Catches(CatchClause clause, ScriptException failure, Scope scope) => clause.Types.Count == 0
        ? scope.Names.RequireClass("Exception").IsInstance(failure)
        : clause.Types.Any(type => type.Name == failure.ClassName || scope.Names.IsInstance((object?)failure.Instance ?? failure, type));
}
