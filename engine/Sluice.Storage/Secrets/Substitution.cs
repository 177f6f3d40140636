using System.Buffers;
using System.Text;

namespace Sluice.Storage.Secrets;

/// <summary>Replaces many texts in one pass. Of those that start at one place, the longest counts.</summary>
internal sealed class Substitution
{
    private readonly SearchValues<string> originals;
    private readonly ILookup<string, (string Original, string Replacement)> byStart;

    /// <param name="rules">No original is shorter than <see cref="Spellings.Shortest"/>.</param>
    public Substitution(IEnumerable<(string Original, string Replacement)> rules)
    {
        var longestFirst = rules.Distinct().OrderByDescending(rule => rule.Original.Length).ToList();
        originals = SearchValues.Create([.. longestFirst.Select(rule => rule.Original)], StringComparison.Ordinal);
        byStart = longestFirst.ToLookup(rule => rule.Original[..Spellings.Shortest]);
        Longest = longestFirst.Count == 0 ? 0 : longestFirst[0].Original.Length;
    }

    public int Longest { get; }

    public string Apply(string text) => text.AsSpan().ContainsAny(originals) ? Apply(text, text.Length).Done : text;

    /// <summary>Replaces what starts before <paramref name="end"/>, and leaves the rest for when more has arrived.</summary>
    public (string Done, string Left) Apply(string text, int end, Action<string>? onReplaced = null)
    {
        var (done, position) = (new StringBuilder(), 0);
        while (text.AsSpan(position).IndexOfAny(originals) is >= 0 and var distance && position + distance < end)
        {
            var start = position + distance;
            var (original, replacement) = byStart[text.Substring(start, Spellings.Shortest)]
                .First(rule => text.AsSpan(start).StartsWith(rule.Original, StringComparison.Ordinal));
            done.Append(text, position, distance).Append(replacement);
            onReplaced?.Invoke(replacement);
            position = start + original.Length;
        }

        end = Math.Max(position, end);
        return (done.Append(text, position, end - position).ToString(), text[end..]);
    }
}
