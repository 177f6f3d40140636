using Sluice.Interpreter.Dispatch;
using Sluice.Syntax;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Processes;

/// <summary>
/// One line of an <c>input</c> or <c>output</c> section, or one element of its tuple, such as <c>path reads, arity: '2'</c>.
/// </summary>
internal sealed record Qualifier(
    Node Site, string Name, IReadOnlyList<Expression> Arguments, IReadOnlyDictionary<string, Expression> Options)
{
    public static Qualifier Of(Statement line) => line is ExpressionStatement statement
        ? Of(statement.Expression)
        : throw Positions.Error(
            line, "Expected a qualifier such as `val` or `path`. Types in a process need `nextflow.enable.types = true` in its script.");

    public static Qualifier Of(Expression expression) => expression switch
    {
        NameExpression { Name: "stdin" or "stdout" } bare => new(bare, bare.Name, [], new Dictionary<string, Expression>()),
        FunctionCall call => new(call, call.Name, call.Arguments.Positional, OptionsOf(call.Arguments)),
        MethodCall { Name: "optional", Arguments.Positional: [var flag] } call when Of(call.Target) is var inner =>
            inner with { Options = new Dictionary<string, Expression>(inner.Options) { ["optional"] = flag } },
        MethodCall { Name: "from" or "into" } call =>
            throw Positions.Error(
                call, $"`{call.Name}` belongs to DSL1, which cannot be mixed with workflows, includes or `nextflow.enable.dsl = 2`."),
        _ => throw Positions.Error(expression, "Expected a qualifier such as `val(…)` or `path(…)`."),
    };

    /// <summary>How many files it stands for, where that follows from its kind and not from an option.</summary>
    public Arity? Arity { get; init; }

    /// <summary>Whether it stands in a branch of a typed output, and so is needed only if that branch is taken.</summary>
    public bool IsConditional { get; init; }

    /// <summary>The one argument, if it is a bare name.</summary>
    public string? Identifier => Arguments is [NameExpression name] ? name.Name : null;

    /// <param name="arguments">How many it must have; null for any number.</param>
    /// <param name="options">The names of those that it may have.</param>
    public void Require(int? arguments, params string[] options)
    {
        if (arguments is not null && Arguments.Count != arguments)
        {
            throw Positions.Error(Site, $"`{Name}` takes {arguments} argument(s), not {Arguments.Count}.");
        }

        if (Options.Keys.Except(options).FirstOrDefault() is { } unknown)
        {
            throw Positions.Error(Options[unknown], $"`{Name}` has no option `{unknown}` here{Spelling.Suggest(unknown, options)}");
        }
    }

    private static Dictionary<string, Expression> OptionsOf(Arguments arguments)
    {
        var options = new Dictionary<string, Expression>();
        foreach (var option in arguments.Named)
        {
            var name = option.Key is LiteralExpression(string text) ? text : throw Positions.Error(option, "Expected an option's name.");
            options[name] = option.Value;
        }

        return options;
    }
}
