using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using static Sluice.Interpreter.Evaluation.Expressions;

namespace Sluice.Interpreter.Evaluation;

internal static class Loops
{
    public static Completion Execute(WhileStatement loop, Scope scope, string? label)
    {
        var exit = default(Completion);
        while (Test(loop.Condition, scope) && RunOnce(loop.Body, scope, label, out exit))
        {
        }

        return exit;
    }

    public static Completion Execute(DoWhileStatement loop, Scope scope, string? label)
    {
        Completion exit;
        while (RunOnce(loop.Body, scope, label, out exit) && Test(loop.Condition, scope))
        {
        }

        return exit;
    }

    public static Completion Execute(ForStatement loop, Scope scope, string? label)
    {
        var outer = scope.Variables;
        var exit = default(Completion);
        Statements.ExecuteAll(loop.Initializers, scope);
        while ((loop.Condition is null || Test(loop.Condition, scope)) && RunOnce(loop.Body, scope, label, out exit))
        {
            for (var index = 0; index < loop.Updates.Count; index++)
            {
                Evaluate(loop.Updates[index], scope);
            }
        }

        scope.Variables = outer;
        return exit;
    }

    /// <summary>As in Groovy, the loop has one variable for all its turns, which the closures made in them share.</summary>
    public static Completion Execute(ForInStatement loop, Scope scope, string? label)
    {
        var outer = scope.Variables;
        var exit = default(Completion);
        var items = Iteration.Items(Evaluate(loop.Items, scope));
        var variable = scope.Variables = new Variable(loop.Variable.Name, null, outer);
        foreach (var item in items)
        {
            variable.Value = Casts.Assign(item, loop.Variable.Type, scope.Names);
            if (!RunOnce(loop.Body, scope, label, out exit))
            {
                break;
            }
        }

        scope.Variables = outer;
        return exit;
    }

    // Whether the loop goes on. If not, the exit is what the loop itself ends with.
    private static bool RunOnce(Statement body, Scope scope, string? label, out Completion exit)
    {
        scope.Runtime.Cancellation.ThrowIfCancellationRequested();
        Meter.Step();
        var completion = Statements.Execute(body, scope);
        var isForThisLoop = completion.Flow != Flow.Return && (completion.Label is null || completion.Label == label);
        exit = isForThisLoop ? default : completion;
        return isForThisLoop && completion.Flow != Flow.Break;
    }
}
