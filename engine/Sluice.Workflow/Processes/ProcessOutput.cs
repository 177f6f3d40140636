using Sluice.Interpreter.Dispatch;
using Sluice.Syntax;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Processes;

/// <summary>A declared output of a process: one channel, whose items are made of one part or a tuple of them.</summary>
internal sealed record ProcessOutput(IReadOnlyList<Qualifier> Parts, bool IsTuple)
{
    private static readonly string[] Qualifiers = ["val", "path", "file", "env", "eval", "stdout", "tuple"];
    private static readonly string[] TypedFunctions = ["file", "files", "env", "eval", "stdout"];
    private static readonly string[] ChannelOptions = ["emit", "topic", "optional"];
    private static readonly string[] FileOptions = ["arity", "followLinks", "glob", "hidden", "includeInputs", "maxDepth", "type"];

    public string? Name { get; private init; }

    public string? Topic { get; private init; }

    /// <summary>
    /// For a typed output, the expression that makes its item. The parts are the calls in it that read what the task left.
    /// </summary>
    public Expression? Value { get; private init; }

    public static ProcessOutput OfTyped(Statement line) => line switch
    {
        TypedName typed => Computed(typed.Value ?? new NameExpression(typed.Name) { Span = typed.Span }) with { Name = typed.Name },
        ExpressionStatement(AssignmentExpression(NameExpression name, var value, null)) => Computed(value) with { Name = name.Name },
        ExpressionStatement { Expression: NameExpression name } => Computed(name) with { Name = name.Name },
        ExpressionStatement statement => Computed(statement.Expression),
        _ => throw Positions.Error(line, "Expected an output, such as `report: Path = file('report.html')`."),
    };

    public static ProcessOutput OfTopic(Statement line) =>
        line is ExpressionStatement(BinaryExpression(var value, BinaryOperator.RightShift, LiteralExpression(string topic)))
            ? Computed(value) with { Topic = topic }
            : throw Positions.Error(line, "Expected an emission, such as `eval('tool --version') >> 'versions'`.");

    public static ProcessOutput Of(Statement line)
    {
        var qualifier = Qualifier.Of(line);
        var isTuple = qualifier.Name == "tuple";
        if (isTuple)
        {
            qualifier.Require(arguments: null, ChannelOptions);
        }

        IReadOnlyList<Qualifier> parts = isTuple
            ? [.. qualifier.Arguments.Select(element => Inherit(Checked(Qualifier.Of(element), ["optional"]), qualifier))]
            : [Checked(qualifier, ChannelOptions)];
        return new(parts, isTuple) { Name = NameOption(qualifier, "emit"), Topic = NameOption(qualifier, "topic") };
    }

    private static ProcessOutput Computed(Expression value)
    {
        var calls = value.DescendantsAndSelf().OfType<FunctionCall>().Where(call => TypedFunctions.Contains(call.Name));
        var conditional = value.DescendantsAndSelf().SelectMany(Branches).SelectMany(branch => branch.DescendantsAndSelf())
            .Select(node => node.Span).ToHashSet();
        var parts = calls.Select(Qualifier.Of).Select(part => part.Name switch
        {
            "file" => part with { Name = "path", Arity = new(1, 1), IsConditional = conditional.Contains(part.Site.Span) },
            "files" => part with { Name = "path", Arity = new(0, int.MaxValue) },
            _ => part,
        });
        return new([.. parts.Select(part => Checked(part, ["optional"]))], IsTuple: false) { Value = value };
    }

    private static Expression[] Branches(Node node) => node switch
    {
        ConditionalExpression choice => [choice.WhenTrue, choice.WhenFalse],
        BinaryExpression { Operator: BinaryOperator.Elvis } fallback => [fallback.Right],
        _ => [],
    };

    private static Qualifier Checked(Qualifier part, string[] options)
    {
        if (part.Name == "tuple" || !Qualifiers.Contains(part.Name))
        {
            throw Positions.Error(part.Site, $"`{part.Name}` cannot declare an output here{Spelling.Suggest(part.Name, Qualifiers)}");
        }

        part.Require(part.Name == "stdout" ? null : 1, part.Name is "path" or "file" ? [.. options, .. FileOptions] : options);
        return part;
    }

    private static Qualifier Inherit(Qualifier part, Qualifier tuple) => tuple.Options.TryGetValue("optional", out var optional)
        ? part with { Options = new Dictionary<string, Expression>(part.Options) { ["optional"] = optional } }
        : part;

    private static string? NameOption(Qualifier qualifier, string option) => qualifier.Options.GetValueOrDefault(option) switch
    {
        null => null,
        NameExpression name => name.Name,
        LiteralExpression { Value: string text } => text,
        var other => throw Positions.Error(other, $"`{option}` takes a name."),
    };
}
