using Sluice.Syntax.Lexing;
using Sluice.Syntax.Parsing;

namespace Sluice.Syntax;

/// <summary>Turns text into a syntax tree. Every method throws <see cref="SyntaxException"/> at the first error.</summary>
public static class Parser
{
    /// <summary>Parses a pipeline script or a module.</summary>
    public static SourceFile ParseScript(SourceText source) => ParseFile(source, Dialect.Script);

    public static SourceFile ParseConfig(SourceText source) => ParseFile(source, Dialect.Config);

    /// <summary>Parses a class file of <c>lib/</c> or an nf-test file.</summary>
    public static SourceFile ParseGroovy(SourceText source) => ParseFile(source, Dialect.Groovy);

    public static Expression ParseExpression(SourceText source)
    {
        var grammar = new Grammar(source, Lexer.ReadCode(source), Dialect.Groovy);
        var expression = grammar.Tokens.CheckDepth(grammar.Expressions.Parse());
        return grammar.Tokens.AtEnd ? expression : throw grammar.Tokens.Expected("the end of the expression");
    }

    /// <summary>Parses a whole text as the body of a string: a template file, or with the marker <c>!</c> a shell block.</summary>
    public static InterpolatedString ParseTemplate(SourceText source, char marker = '$')
    {
        var grammar = new Grammar(source, Lexer.ReadTemplate(source, marker), Dialect.Groovy);
        return grammar.Tokens.CheckDepth(grammar.Primaries.ParseInterpolatedString());
    }

    private static SourceFile ParseFile(SourceText source, Dialect dialect)
    {
        var grammar = new Grammar(source, Lexer.ReadCode(source), dialect);
        var file = new SourceFile(grammar.Statements.ParseFile()) { Span = new SourceSpan(source, 0, source.Text.Length) };
        return grammar.Tokens.CheckDepth(file);
    }
}
