using Sluice.Syntax;

namespace Sluice.Workflow.Linting;

/// <summary>Finds the legacy syntax that Sluice runs and Nextflow's strict parser refuses or deprecates.</summary>
internal static class StrictSyntax
{
    public static IEnumerable<Finding> OfScript(SourceFile file)
    {
        var hasDefinitions = file.Statements.Any(statement => statement is Declaration);
        var stray = file.Statements.Where(statement => hasDefinitions && statement is not Declaration && !IsFlagOrParameter(statement));
        return [.. stray.Select(statement => Refused(statement, "statements beside declarations; move this into the entry workflow")),
            .. OfCode(file)];
    }

    public static IEnumerable<Finding> OfConfig(SourceFile file) => [.. CodeAmongOptions(file.Statements), .. OfCode(file)];

    private static bool IsFlagOrParameter(Statement statement) =>
        statement is ExpressionStatement { Expression: AssignmentExpression { Target: PropertyExpression target } }
        && target.DescendantsAndSelf().Last() is NameExpression { Name: "params" or "nextflow" };

    private static IEnumerable<Finding> CodeAmongOptions(IEnumerable<Statement> statements) =>
        statements.SelectMany(statement => statement switch
        {
            ConfigSelector selector => CodeAmongOptions(selector.Body.Body),
            ExpressionStatement { Expression: FunctionCall { Arguments.Positional: [ClosureExpression block] } } =>
                CodeAmongOptions(block.Body),
            ExpressionStatement { Expression: AssignmentExpression or FunctionCall { Name: "includeConfig" or "id" } } => [],
            _ => [Refused(statement, "code among config options; use an expression or a closure")],
        });

    private static IEnumerable<Finding> OfCode(SourceFile file) => file.DescendantsAndSelf().Select(Judge).OfType<Finding>();

    private static Finding? Judge(Node node) => node switch
    {
        ImportDeclaration => Refused(node, "imports; write the class's full name"),
        ClassDeclaration => Refused(node, "classes in a script; move this to lib/"),
        ForStatement or ForInStatement or WhileStatement or DoWhileStatement => Refused(node, "loops; use `each`, `collect` or `inject`"),
        SwitchStatement => Refused(node, "`switch`; use `if` and `else`"),
        IncrementExpression => Refused(node, "`++` and `--`; use `+=` and `-=`"),
        SpreadExpression or MapEntry { Key: null } => Refused(node, "spreading; join with `+`"),
        CastExpression { IsCoercion: false } => Refused(node, "this kind of cast; use `as`"),
        IncludeDeclaration { AddedParams: not null } or IncludeDeclaration { ReplacedParams: not null } =>
            Refused(node, "parameters in an include; pass them as inputs"),
        VariableDeclaration when !node.Span.Text.StartsWith("def", StringComparison.Ordinal) =>
            Refused(node, "this declaration; use `def name: Type`"),
        VariableDeclaration { Variables.Count: > 1 } => Refused(node, "several variables in one declaration"),
        InterpolatedString when node.Span.Source.Text[node.Span.Start] == '$' => Refused(node, "dollar-slashy strings; use triple quotes"),
        ProcessDeclaration process => process.Inputs.Concat(process.Outputs).SelectMany(line => line.DescendantsAndSelf())
            .Select(JudgeQualifier).Append(JudgeBody(process)).FirstOrDefault(finding => finding is not null),
        NameExpression { Name: "it" } => Finding.Warning(node, "the implicit parameter `it` is deprecated; declare one"),
        MethodCall { Target: NameExpression { Name: "Channel" } } =>
            Finding.Warning(node, "`Channel` is deprecated for factories; use `channel`"),
        _ => null,
    };

    private static Finding? JudgeQualifier(Node node) => node switch
    {
        MethodCall { Name: "from" or "into" } => Refused(node, "DSL1; call the process from a workflow"),
        FunctionCall { Name: "env", Arguments.Positional: [NameExpression] } => Refused(node, "a bare name after `env`; quote it"),
        _ => null,
    };

    private static Finding? JudgeBody(ProcessDeclaration process) =>
        process.BodyKind == ProcessBodyKind.Shell ? Finding.Warning(process, "the `shell` section is deprecated; use `script`") : null;

    private static Finding Refused(Node node, string what) => Finding.Error(node, $"the strict syntax does not allow {what}");
}
