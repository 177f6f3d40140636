using System.Runtime.CompilerServices;

namespace Sluice.Syntax.Tests;

public sealed class SyntaxTreesTests
{
    private const string Text = "a = 1\nb = 2\n";

    private readonly SyntaxTrees trees = new();

    [Fact]
    public void A_tree_is_shared_only_for_the_same_path_text_and_dialect()
    {
        var tree = Script();

        Assert.Same(tree, Script());
        Assert.Equal("other.nf", trees.Parse(new("other.nf", Text), Parser.ParseScript).Span.Path);
        Assert.Equal("a = 2", trees.Parse(new("main.nf", "a = 2"), Parser.ParseScript).Span.Text);
        Assert.NotSame(tree, trees.Parse(new("main.nf", Text), Parser.ParseConfig));
    }

    [Fact]
    public void A_tree_stays_while_a_part_of_it_is_held()
    {
        var part = LastStatement();

        GC.Collect();

        Assert.Same(part, LastStatement());
    }

    [Fact]
    public void A_tree_that_nobody_holds_takes_no_memory()
    {
        var tree = UnheldTree();

        GC.Collect();

        Assert.False(tree.IsAlive);
        Assert.Equal(2, Script().Statements.Count);
    }

    private SourceFile Script() => trees.Parse(new("main.nf", Text), Parser.ParseScript);

    // A frame of its own ends before the collection, and its hidden variables with it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Statement LastStatement() => Script().Statements[^1];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference UnheldTree() => new(Script());
}
