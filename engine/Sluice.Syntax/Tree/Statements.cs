namespace Sluice.Syntax;

public abstract record Statement : Node;

public sealed record ExpressionStatement(Expression Expression) : Statement;

/// <summary>
/// <c>def a = 1, b</c>, <c>String a</c> or <c>def a: String</c>. Each variable's initializer is its
/// <see cref="Parameter.Default"/>. With <c>@Field</c>, the variables belong to the script and its functions see them.
/// </summary>
public sealed record VariableDeclaration(IReadOnlyList<Parameter> Variables, bool IsField = false) : Statement;

/// <summary><c>def (a, b) = value</c>.</summary>
public sealed record DestructuringDeclaration(IReadOnlyList<Parameter> Variables, Expression Value) : Statement;

public sealed record BlockStatement(IReadOnlyList<Statement> Statements) : Statement;

/// <summary><c>label: statement</c>. The label marks one statement; those after it are its siblings.</summary>
public sealed record LabeledStatement(string Label, Statement Statement) : Statement;

public sealed record IfStatement(Expression Condition, Statement Then, Statement? Else) : Statement;

public sealed record WhileStatement(Expression Condition, Statement Body) : Statement;

public sealed record DoWhileStatement(Statement Body, Expression Condition) : Statement;

public sealed record ForStatement(
    IReadOnlyList<Statement> Initializers,
    Expression? Condition,
    IReadOnlyList<Expression> Updates,
    Statement Body) : Statement;

public sealed record ForInStatement(Parameter Variable, Expression Items, Statement Body) : Statement;

/// <summary>A switch whose cases fall through. A switch expression is a call of a closure that holds one of these.</summary>
public sealed record SwitchStatement(Expression Subject, IReadOnlyList<SwitchCase> Cases) : Statement;

/// <summary>A case of a switch; the default one has no test.</summary>
public sealed record SwitchCase(Expression? Test, IReadOnlyList<Statement> Body) : Node;

public sealed record TryStatement(BlockStatement Body, IReadOnlyList<CatchClause> Catches, BlockStatement? Finally) : Statement;

/// <summary>A clause with no types catches an <c>Exception</c>, and so lets an <c>Error</c> such as a failed assertion pass.</summary>
public sealed record CatchClause(string Variable, IReadOnlyList<TypeName> Types, BlockStatement Body) : Node;

public sealed record ReturnStatement(Expression? Value) : Statement;

public sealed record ThrowStatement(Expression Value) : Statement;

public sealed record BreakStatement(string? Label) : Statement;

public sealed record ContinueStatement(string? Label) : Statement;

public sealed record AssertStatement(Expression Condition, Expression? Message) : Statement;

/// <summary>
/// <c>withName: pattern { ... }</c> or <c>withLabel: pattern { ... }</c>. A bare name as the pattern is a string literal.
/// </summary>
public sealed record ConfigSelector(SelectorKind Kind, Expression Pattern, ClosureExpression Body) : Statement;

public enum SelectorKind
{
    Name,
    Label,
}
