using System.Runtime.CompilerServices;
using Sluice.Syntax.Lexing;

namespace Sluice.Syntax.Parsing;

/// <summary>The parser's place among the tokens, and how deep it has gone.</summary>
internal sealed class TokenCursor(SourceText source, List<Token> tokens)
{
    private int depth;
    private int deepest;
    private int longestChain;

    public int Index { get; set; }

    public Token Current => tokens[Index];

    public bool AtEnd => Current.Kind == TokenKind.EndOfFile;

    public bool AtStatementEnd => EndsStatement(0);

    /// <summary>The white space and comments before the current token.</summary>
    public string Gap => source.Text[(Index == 0 ? 0 : Peek(-1).End)..Current.Start];

    public Token Peek(int distance) => tokens[Math.Min(Index + distance, tokens.Count - 1)];

    /// <summary>The distance to the token that follows the one at a distance and all that it encloses.</summary>
    public int After(int distance) => distance + Peek(distance).Extent + 1;

    /// <summary>Whether the token at a distance touches the one before it.</summary>
    public bool IsJoined(int distance) => Peek(distance - 1).End == Peek(distance).Start;

    public bool EndsStatement(int distance) =>
        Peek(distance) is { StartsLine: true } or { Kind: TokenKind.EndOfFile } or { Spelling: ";" or "}" };

    public bool At(string spelling) => Current.Is(spelling);

    public bool AtOnSameLine(string spelling) => At(spelling) && !Current.StartsLine;

    public Token Advance() => AtEnd ? Current : tokens[Index++];

    public bool Accept(string spelling)
    {
        var found = At(spelling);
        if (found)
        {
            Index++;
        }

        return found;
    }

    public Token Expect(string spelling) => At(spelling) ? Advance() : throw Expected($"'{spelling}'");

    public string ExpectName(string what) => Current.IsName ? Advance().Text : throw Expected(what);

    public string ExpectWord(string what) => Current.Kind == TokenKind.Word ? Advance().Text : throw Expected(what);

    public void SkipSemicolons()
    {
        while (At(";"))
        {
            Index++;
        }
    }

    /// <summary>Parses one or more items with a separator between them.</summary>
    public List<T> Separated<T>(string separator, Func<T> parseItem)
    {
        List<T> items = [parseItem()];
        while (Accept(separator))
        {
            items.Add(parseItem());
        }

        return items;
    }

    /// <summary>Parses items, with commas between them and perhaps after them, up to and including a closing token.</summary>
    public List<T> CommaSeparatedUntil<T>(string closing, Func<T> parseItem)
    {
        List<T> items = [];
        while (!Accept(closing))
        {
            items.Add(parseItem());
            if (!Accept(",") && !At(closing))
            {
                throw Expected($"',' or '{closing}'");
            }
        }

        return items;
    }

    /// <summary>Parses items that each end with their line or a semicolon, up to a closing brace or the end of the file.</summary>
    public List<T> Lines<T>(Func<T> parseItem, Func<bool>? stops = null)
    {
        List<T> items = [];
        for (SkipSemicolons(); !AtEnd && !At("}") && stops?.Invoke() != true; SkipSemicolons())
        {
            items.Add(parseItem());
            if (!AtStatementEnd && !Peek(-1).Is("}"))
            {
                throw Error($"unexpected {Current.Describe()}");
            }
        }

        return items;
    }

    public List<T> BracedLines<T>(Func<T> parseItem)
    {
        Expect("{");
        var items = Lines(parseItem);
        Expect("}");
        return items;
    }

    /// <summary>The span from a token to the last one consumed.</summary>
    public SourceSpan From(Token first) => new(source, first.Start, Math.Max(first.Start, Peek(-1).End));

    public SourceSpan SpanOf(Token token) => new(source, token.Start, token.End);

    /// <summary>Counts one level of recursion until the result is disposed.</summary>
    public Level Descend()
    {
        if (++depth > Limits.MaximumNesting || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw Error(Limits.TooDeep);
        }

        deepest = Math.Max(deepest, depth);
        return new Level(this);
    }

    /// <summary>Refuses a finished tree that is too deep. Hardly any code comes near enough for it to be measured.</summary>
    public T CheckDepth<T>(T root)
        where T : Node
    {
        var mayBeTooDeep = deepest * longestChain > Limits.MaximumDepth / 16;
        if (!mayBeTooDeep)
        {
            return root;
        }

        var pending = new Stack<(Node Node, int Depth)>();
        pending.Push((root, 1));
        while (pending.TryPop(out var next))
        {
            if (next.Depth > Limits.MaximumDepth)
            {
                throw new SyntaxException(Limits.TooLong, next.Node.Span);
            }

            foreach (var child in next.Node.Children())
            {
                pending.Push((child, next.Depth + 1));
            }
        }

        return root;
    }

    public void CheckChain(int length)
    {
        longestChain = Math.Max(longestChain, length);
        if (length > Limits.MaximumChain)
        {
            throw Error(Limits.TooLong);
        }
    }

    public SyntaxException Error(string reason) => new(reason, SpanOf(Current));

    public SyntaxException Expected(string what) => Error($"expected {what} but found {Current.Describe()}");

    internal readonly struct Level(TokenCursor cursor) : IDisposable
    {
        public void Dispose() => cursor.depth--;
    }
}
