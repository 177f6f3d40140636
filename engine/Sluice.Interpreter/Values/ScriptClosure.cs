using Sluice.Interpreter.Evaluation;
using Sluice.Syntax;

namespace Sluice.Interpreter.Values;

/// <summary>A closure written in a script.</summary>
public sealed class ScriptClosure : Closure
{
    private const string ImplicitParameter = "it";

    private readonly Variable? variables;

    internal ScriptClosure(ClosureExpression syntax, Scope enclosing)
    {
        Syntax = syntax;
        Enclosing = enclosing;
        variables = enclosing.Variables;
        ParameterCount = syntax.Parameters?.Count ?? 1;
    }

    public ClosureExpression Syntax { get; }

    public override int ParameterCount { get; }

    /// <summary>The scope in which the closure was written, as it was then.</summary>
    public Scope Captured => Enclosing.Enter(Enclosing.Closure, variables);

    internal Scope Enclosing { get; }

    /// <summary>The scope in which the body would run for these arguments.</summary>
    public Scope Bind(object?[] arguments)
    {
        var scope = Enclosing.Enter(this, variables);
        if (Syntax.Parameters is not { } parameters)
        {
            scope.Declare(ImplicitParameter, arguments switch
            {
                [] => null,
                [var only] => only,
                _ => throw Mismatch(arguments),
            });
            return scope;
        }

        var spread = Parameters.Accept(parameters, arguments.Length) ? arguments : Destructure(arguments);
        Parameters.Bind(parameters, Parameters.Accept(parameters, spread.Length) ? spread : throw Mismatch(spread), scope);
        return scope;
    }

    public override object? Invoke(object?[] arguments) => Statements.ExecuteBody(Syntax.Body, Bind(arguments));

    private ScriptException Mismatch(object?[] arguments)
    {
        var expected = Syntax.Parameters is null ? ImplicitParameter : string.Join(", ", Syntax.Parameters.Select(item => item.Name));
        var given = string.Join(", ", arguments.Select(TypeNames.Describe));
        var message = $"The closure takes {ParameterCount} ({expected}) but was called with {arguments.Length}: {given}";
        return new ScriptException("MissingMethodException", message) { Position = Syntax.Span };
    }
}
