using System.Runtime.CompilerServices;

namespace Sluice.Syntax;

/// <summary>
/// Gives the runs that read the same text at the same path one tree, for as long as any of them holds a part of it.
/// Any thread may call it.
/// </summary>
public sealed class SyntaxTrees
{
    private const int FewestToSweep = 1000;

    private readonly Lock gate = new();
    private readonly Dictionary<Key, WeakReference<SourceText>> sources = [];

    // Every node refers to its source, and a run may keep some nodes without the root.
    private readonly ConditionalWeakTable<SourceText, SourceFile> trees = [];
    private int sweepAt = FewestToSweep;

    /// <param name="source">The text.</param>
    /// <param name="parse">A static function, whose result depends on the text and the path alone.</param>
    public SourceFile Parse(SourceText source, Func<SourceText, SourceFile> parse)
    {
        var key = new Key(parse, source.Path, source.Text.GetHashCode(StringComparison.Ordinal));
        if (Find(key) is { } known && known.Span.Source.Text == source.Text)
        {
            return known;
        }

        var tree = parse(source);
        Keep(key, tree);
        return tree;
    }

    private SourceFile? Find(Key key)
    {
        lock (gate)
        {
            return sources.TryGetValue(key, out var reference) && reference.TryGetTarget(out var source)
                && trees.TryGetValue(source, out var tree) ? tree : null;
        }
    }

    private void Keep(Key key, SourceFile tree)
    {
        lock (gate)
        {
            if (trees.TryAdd(tree.Span.Source, tree))
            {
                sources[key] = new(tree.Span.Source);
            }

            if (sources.Count >= sweepAt)
            {
                Sweep();
            }
        }
    }

    private void Sweep()
    {
        foreach (var (key, _) in sources.Where(entry => !entry.Value.TryGetTarget(out _)))
        {
            sources.Remove(key);
        }

        sweepAt = Math.Max(FewestToSweep, sources.Count * 2);
    }

    private sealed record Key(Func<SourceText, SourceFile> Parse, string Path, int TextHash);
}
