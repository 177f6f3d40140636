using Sluice.Syntax.Lexing;

namespace Sluice.Syntax.Parsing;

/// <summary>
/// Parses the declarations that Nextflow adds to Groovy. Their words are keywords only in these shapes, and only in scripts.
/// </summary>
internal sealed class PipelineDeclarationParser(TokenCursor tokens, Grammar grammar)
{
    private static readonly string[] PreviewOutputDirectives =
        ["contentType", "directory", "enabled", "ignoreErrors", "mode", "overwrite", "storageClass", "tags"];

    public static void CheckSingleDeclarations(List<Statement> statements)
    {
        CheckSingle("entry workflow", statements.Where(statement => statement is WorkflowDeclaration { Name: null }));
        CheckSingle("params block", statements.OfType<ParamsDeclaration>());
        CheckSingle("output block", statements.OfType<OutputBlockDeclaration>());
    }

    /// <summary>Parses a declaration that stands only at the top level, or else consumes nothing.</summary>
    public Statement? TryParseTopLevel() => grammar.Dialect != Dialect.Script ? null : tokens.Current.Spelling switch
    {
        "params" when AtBlock => ParseParams(),
        "output" when AtBlock => ParseOutputBlock(),
        "record" when AtNamedBlock => ParseRecord(),
        "agent" when AtNamedBlock => throw tokens.Error("agent definitions are not supported"),
        _ => null,
    };

    /// <summary>
    /// Parses an include, a process or a workflow, which older pipelines also put inside <c>if</c>; or else consumes nothing.
    /// </summary>
    public Statement? TryParseComponent() => grammar.Dialect != Dialect.Script ? null : tokens.Current.Spelling switch
    {
        "include" when AtBlock => ParseInclude(),
        "include" when AtBareInclude =>
            throw tokens.Error($"an include without braces is not supported; write include {{ {tokens.Peek(1).Text} }} from ..."),
        "process" when AtNamedBlock => grammar.Sections.ParseProcess(),
        "workflow" when AtBlock || AtNamedBlock => grammar.Sections.ParseWorkflow(),
        _ => null,
    };

    /// <summary>Parses <c>name</c>, <c>name: Type</c> or either with <c>= value</c>.</summary>
    public TypedName ParseTypedName()
    {
        var documentation = DocumentationComment.Read(tokens.Gap);
        var variable = grammar.Parameters.ParseVariable(null);
        return new TypedName(variable.Name, variable.Type, variable.Default, documentation) { Span = variable.Span };
    }

    private bool AtBlock => tokens.Peek(1).Is("{");

    private bool AtNamedBlock =>
        tokens.Peek(1) is { Kind: TokenKind.Word or TokenKind.String, StartsLine: false } && tokens.Peek(2).Is("{");

    private bool AtBareInclude =>
        tokens.Peek(1) is { IsName: true, StartsLine: false } && tokens.Peek(tokens.Peek(2).Is("as") ? 4 : 2).Is("from");

    private static void CheckSingle(string what, IEnumerable<Statement> declarations)
    {
        if (declarations.Take(2).ToList() is [var first, var second])
        {
            throw new SyntaxException($"a script may have only one {what}; the first is on line {first.Span.Line}", second.Span);
        }
    }

    private IncludeDeclaration ParseInclude()
    {
        var first = tokens.Advance();
        var names = tokens.BracedLines(ParseIncludedName);
        tokens.Expect("from");
        var source = grammar.Expressions.Parse();
        var added = TryParseIncludeParams("addParams");
        var replaced = TryParseIncludeParams("params");
        return new IncludeDeclaration(names, source, added, replaced) { Span = tokens.From(first) };
    }

    private IncludedName ParseIncludedName()
    {
        var first = tokens.Current;
        var name = tokens.ExpectName("the name of a process, workflow or function");
        var alias = tokens.Accept("as") ? tokens.ExpectName("an alias") : null;
        return new IncludedName(name, alias) { Span = tokens.From(first) };
    }

    private Expression? TryParseIncludeParams(string keyword)
    {
        if (!tokens.AtOnSameLine(keyword))
        {
            return null;
        }

        var first = tokens.Advance();
        return grammar.Primaries.ParseArguments() switch
        {
            { Positional: [var map], Named: [] } => map,
            { Positional: [], Named: var entries } => new MapExpression(entries) { Span = tokens.From(first) },
            _ => throw new SyntaxException($"{keyword} takes one map", tokens.From(first)),
        };
    }

    private ParamsDeclaration ParseParams()
    {
        var first = tokens.Advance();
        return new ParamsDeclaration(tokens.BracedLines(ParseTypedName)) { Span = tokens.From(first) };
    }

    private RecordDeclaration ParseRecord()
    {
        var first = tokens.Advance();
        return new RecordDeclaration(tokens.Advance().Text, tokens.BracedLines(ParseTypedName)) { Span = tokens.From(first) };
    }

    private OutputBlockDeclaration ParseOutputBlock()
    {
        var first = tokens.Advance();
        return new OutputBlockDeclaration(tokens.BracedLines(ParseOutput)) { Span = tokens.From(first) };
    }

    private OutputDeclaration ParseOutput()
    {
        var first = tokens.Current;
        if (PreviewOutputDirectives.Contains(first.Spelling) && tokens.Peek(1).Spelling is not ("{" or ":"))
        {
            throw tokens.Error(
                $"'{first.Text}' at the top of an output block, as in Nextflow 24.04, is not supported; "
                    + "set outputDir and workflow.output in the config");
        }

        var name = first.Kind == TokenKind.String ? tokens.Advance().Text : tokens.ExpectName("the name of an output");
        var type = tokens.Accept(":") ? grammar.Types.ParseAnnotation() : null;
        return new OutputDeclaration(name, type, grammar.Statements.ParseBlock().Statements) { Span = tokens.From(first) };
    }
}
