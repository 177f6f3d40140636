using System.Collections;
using System.Text.RegularExpressions;
using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter.Values;

/// <summary>What <c>=~</c> makes: a pattern, a text and the last match.</summary>
internal sealed class MatcherValue(PatternValue pattern, string text) : IEnumerable<object?>
{
    private Match? last;

    public PatternValue Pattern { get; } = pattern;

    public string Text { get; } = text;

    public Match Current => last is { Success: true } ? last : throw new ScriptException("IllegalStateException", "No match found");

    public bool FindFirst() => FindFrom(0);

    public bool FindFrom(int start) => (last = Pattern.Regex.Match(Text, start)).Success;

    public bool FindNext() => last is null ? FindFirst() : (last = last.NextMatch()).Success;

    public bool MatchWhole() => Remember(Pattern.Whole.Match(Text));

    public bool MatchStart() => Remember(Pattern.Regex.Match(Text) is { Index: 0 } match ? match : Match.Empty);

    public IEnumerator<object?> GetEnumerator()
    {
        for (var match = Pattern.Regex.Match(Text); match.Success; match = match.NextMatch())
        {
            Meter.Pulse();
            last = match;
            yield return Pattern.Describe(match);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() =>
        $"java.util.regex.Matcher[pattern={Pattern} region=0,{Text.Length} lastmatch={(last is { Success: true } ? last.Value : "")}]";

    /// <summary>Forgets the last match, so that the next search begins at the start.</summary>
    public MatcherValue Reset()
    {
        last = null;
        return this;
    }

    private bool Remember(Match match)
    {
        last = match.Success ? match : null;
        return match.Success;
    }
}
