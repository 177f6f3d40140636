using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using static Sluice.Interpreter.Evaluation.Expressions;

namespace Sluice.Interpreter.Evaluation;

internal static class Statements
{
    /// <summary>Runs the body of a function or closure, as one call of the budget's depth.</summary>
    public static object? ExecuteBody(IReadOnlyList<Statement> body, Scope scope)
    {
        scope.Runtime.EnterCall();
        try
        {
            return ExecuteAll(body, scope).Value;
        }
        finally
        {
            scope.Runtime.LeaveCall();
        }
    }

    public static Completion ExecuteAll(IReadOnlyList<Statement> statements, Scope scope)
    {
        var last = default(Completion);
        for (var index = 0; index < statements.Count && last.Flow == Flow.Normal; index++)
        {
            // The value before a break is that of the case which the break ends.
            last = statements[index] is BreakStatement exit ? new(last.Value, Flow.Break, exit.Label) : Execute(statements[index], scope);
        }

        return last;
    }

    public static Completion Execute(Statement statement, Scope scope, string? label = null)
    {
        if (statement is ExpressionStatement simple)
        {
            return new(Evaluate(simple.Expression, scope));
        }

        try
        {
            StackGuard.CheckDepth();
            return ExecuteCompound(statement, scope, label);
        }
        catch (Exception error) when (NeedsTranslation(error, statement, out var translated))
        {
            throw translated;
        }
    }

    private static Completion ExecuteCompound(Statement statement, Scope scope, string? label) => statement switch
    {
        VariableDeclaration declaration => new(Declare(declaration, scope)),
        IfStatement choice => (Test(choice.Condition, scope) ? choice.Then : choice.Else) is { } branch ? Execute(branch, scope) : default,
        BlockStatement block => ExecuteBlock(block.Statements, scope),
        ReturnStatement exit => new(exit.Value is null ? null : Evaluate(exit.Value, scope), Flow.Return),
        DestructuringDeclaration declaration => new(Declare(declaration, scope)),
        ForInStatement loop => Loops.Execute(loop, scope, label),
        ForStatement loop => Loops.Execute(loop, scope, label),
        WhileStatement loop => Loops.Execute(loop, scope, label),
        DoWhileStatement loop => Loops.Execute(loop, scope, label),
        SwitchStatement choice => Switch(choice, scope),
        TryStatement attempt => Failures.Try(attempt, scope),
        ThrowStatement exit => throw Failures.ToThrow(Evaluate(exit.Value, scope)),
        AssertStatement assertion => Failures.Assert(assertion, scope),
        BreakStatement exit => new(null, Flow.Break, exit.Label),
        ContinueStatement exit => new(null, Flow.Continue, exit.Label),
        LabeledStatement labeled => Execute(labeled.Statement, scope, labeled.Label),
        ConfigSelector selector => new(Select(selector, scope)),
        _ => Define(statement, scope),
    };

    private static Completion Define(Statement statement, Scope scope)
    {
        if (statement is Declaration own && scope.Names.Define(own, scope.Owner))
        {
            return default;
        }

        if (statement is not Declaration declaration || scope.Names.OnEngineDeclaration is not { } define)
        {
            throw new ScriptException("This declaration cannot stand here");
        }

        define(declaration, scope);
        return default;
    }

    private static Completion ExecuteBlock(IReadOnlyList<Statement> statements, Scope scope)
    {
        var outer = scope.Variables;
        var completion = ExecuteAll(statements, scope);
        scope.Variables = outer;
        return completion;
    }

    private static object? Declare(VariableDeclaration declaration, Scope scope)
    {
        object? value = null;
        for (var index = 0; index < declaration.Variables.Count; index++)
        {
            var variable = declaration.Variables[index];
            value = variable.Default is null ? Casts.DefaultOf(variable.Type) : Evaluate(variable.Default, scope);
            if (declaration.IsField)
            {
                FreeNames.Write(variable.Name, Casts.Assign(value, variable.Type, scope.Names), scope);
            }
            else
            {
                scope.Declare(variable, value);
            }
        }

        return value;
    }

    private static object? Declare(DestructuringDeclaration declaration, Scope scope)
    {
        var value = Evaluate(declaration.Value, scope);
        var parts = Assignments.Destructure(value, declaration.Variables.Count, scope, declaration);
        foreach (var (variable, part) in declaration.Variables.Zip(parts))
        {
            scope.Declare(variable, part);
        }

        return value;
    }

    private static Completion Switch(SwitchStatement choice, Scope scope)
    {
        var subject = Evaluate(choice.Subject, scope);
        var chosen = choice.Cases.FirstOrDefault(option => option.Test is { } test && scope.Runtime.IsCase(Evaluate(test, scope), subject))
            ?? choice.Cases.FirstOrDefault(option => option.Test is null);
        var fallingThrough = choice.Cases.SkipWhile(option => !ReferenceEquals(option, chosen)).SelectMany(option => option.Body);
        var completion = ExecuteBlock([.. fallingThrough], scope);
        return completion is { Flow: Flow.Break, Label: null } ? new(completion.Value) : completion;
    }

    private static object? Select(ConfigSelector selector, Scope scope)
    {
        var name = selector.Kind == SelectorKind.Name ? "withName" : "withLabel";
        return FreeNames.Invoke(
            new Call(scope.Runtime, name, [Evaluate(selector.Pattern, scope), new ScriptClosure(selector.Body, scope)], selector), scope);
    }
}
