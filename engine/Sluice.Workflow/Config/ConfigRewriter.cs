using System.Collections.Immutable;
using Sluice.Interpreter;
using Sluice.Syntax;
using Locals = System.Collections.Immutable.ImmutableHashSet<string>;

namespace Sluice.Workflow.Config;

/// <summary>
/// Turns the assignments, blocks and selectors of a config file into calls, whose arguments are the names of the option
/// and then the value or the block. The interpreter can then run the file, with any old-style code in it, as it runs a
/// script. Closures that are values, and functions, stay as they are.
/// </summary>
internal static class ConfigRewriter
{
    // No script can spell these names.
    public const string Assign = "config assignment";
    public const string Block = "config block";
    public const string Selector = "config selector";

    /// <summary>The statements of a file, without its declarations.</summary>
    public static List<Statement> Rewrite(SourceFile file) => Rewrite(file.Statements.Where(statement => statement is not Declaration), []);

    /// <summary>The file with its declarations first, and then its statements rewritten.</summary>
    public static SourceFile Runnable(SourceFile file) =>
        file with { Statements = [.. file.Statements.OfType<Declaration>(), .. Rewrite(file)] };

    private static List<Statement> Rewrite(IEnumerable<Statement> statements, Locals locals)
    {
        List<Statement> rewritten = [];
        foreach (var statement in statements)
        {
            rewritten.Add(Rewrite(statement, locals));
            locals = locals.Union(VariablesOf(statement));
        }

        return rewritten;
    }

    private static IEnumerable<string> VariablesOf(Statement statement) => statement switch
    {
        VariableDeclaration declaration => declaration.Variables.Select(variable => variable.Name),
        DestructuringDeclaration declaration => declaration.Variables.Select(variable => variable.Name),
        _ => [],
    };

    private static Statement Rewrite(Statement statement, Locals locals) => statement switch
    {
        ExpressionStatement { Expression: var expression } =>
            new ExpressionStatement(Rewrite(expression, locals)) { Span = statement.Span },
        ConfigSelector selector => new ExpressionStatement(RewriteSelector(selector, locals)) { Span = statement.Span },
        LabeledStatement labeled => throw new SyntaxException(
            $"'{labeled.Label}:' is not a selector; set an option with '=', or use withName: or withLabel:", labeled.Span),
        BlockStatement block => RewriteBlock(block, locals),
        IfStatement branch =>
            branch with { Then = Rewrite(branch.Then, locals), Else = branch.Else is { } other ? Rewrite(other, locals) : null },
        ForInStatement loop => loop with { Body = Rewrite(loop.Body, locals.Add(loop.Variable.Name)) },
        ForStatement loop => loop with { Body = Rewrite(loop.Body, locals.Union(loop.Initializers.SelectMany(VariablesOf))) },
        WhileStatement loop => loop with { Body = Rewrite(loop.Body, locals) },
        DoWhileStatement loop => loop with { Body = Rewrite(loop.Body, locals) },
        SwitchStatement choice => choice with { Cases = [.. choice.Cases.Select(arm => arm with { Body = Rewrite(arm.Body, locals) })] },
        TryStatement attempt => attempt with
        {
            Body = RewriteBlock(attempt.Body, locals),
            Catches = [.. attempt.Catches.Select(clause => clause with { Body = RewriteBlock(clause.Body, locals.Add(clause.Variable)) })],
            Finally = attempt.Finally is { } cleanup ? RewriteBlock(cleanup, locals) : null,
        },
        _ => statement,
    };

    private static Expression Rewrite(Expression expression, Locals locals) => expression switch
    {
        AssignmentExpression assignment when PathOf(assignment.Target, locals) is { } path =>
            Call(Assign, [.. path, ValueOf(assignment)], expression),
        FunctionCall call when BlockOf(call.Arguments) is { } block =>
            Call(Block, [Text(call.Name, call), RewriteClosure(block, locals)], call),
        ComputedMethodCall { Target: null } call when BlockOf(call.Arguments) is { } block =>
            Call(Block, [call.Name, RewriteClosure(block, locals)], call),
        MethodCall { Name: "each" or "eachWithIndex" or "forEach" or "times", Arguments.Positional: [ClosureExpression body] } loop =>
            loop with { Arguments = loop.Arguments with { Positional = [RewriteClosure(body, locals)] } },
        MethodCall call when BlockOf(call.Arguments) is { } block && PathOf(call.Target, locals) is { } path =>
            Call(Block, [.. path, Text(call.Name, call), RewriteClosure(block, locals)], call),
        _ => expression,
    };

    private static FunctionCall RewriteSelector(ConfigSelector selector, Locals locals)
    {
        var prefix = selector.Kind == SelectorKind.Name ? ProcessSelectors.NamePrefix : ProcessSelectors.LabelPrefix;
        return Call(Selector, [Text(prefix, selector), selector.Pattern, RewriteClosure(selector.Body, locals)], selector);
    }

    private static BlockStatement RewriteBlock(BlockStatement block, Locals locals) =>
        block with { Statements = Rewrite(block.Statements, locals) };

    private static ClosureExpression RewriteClosure(ClosureExpression closure, Locals locals) =>
        closure with { Body = Rewrite(closure.Body, locals.Union(closure.Parameters?.Select(parameter => parameter.Name) ?? ["it"])) };

    private static ClosureExpression? BlockOf(Arguments arguments) =>
        arguments is { Positional: [ClosureExpression { Parameters: null } block], Named: [] } ? block : null;

    private static Expression ValueOf(AssignmentExpression assignment) => assignment.Operator is { } compound
        ? new BinaryExpression(assignment.Target, compound, assignment.Value) { Span = assignment.Span }
        : assignment.Value;

    /// <summary>The names of the option that an expression stands for; null if it is a variable or a part of one.</summary>
    private static ImmutableList<Expression>? PathOf(Expression target, Locals locals)
    {
        StackGuard.Check();
        return target switch
        {
            NameExpression name when !locals.Contains(name.Name) => [Text(name.Name, name)],
            PropertyExpression member => PathOf(member.Target, locals)?.Add(Text(member.Name, member)),
            ComputedPropertyExpression member => PathOf(member.Target, locals)?.Add(member.Name),
            IndexExpression { Target: NameExpression { Name: "params" } } index => PathOf(index.Target, locals)?.Add(index.Index),
            _ => null,
        };
    }

    private static LiteralExpression Text(string text, Node place) => new(text) { Span = place.Span };

    private static FunctionCall Call(string name, List<Expression> arguments, Node place) =>
        new(name, new Arguments(arguments, [])) { Span = place.Span };
}
