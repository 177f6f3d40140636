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

    public bool MatchWhole() => (last = Pattern.Whole.Match(Text)) is { Success: true } || Reset();

    public bool MatchStart() => (FindFirst() && Current.Index == 0) || Reset();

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

    /// <summary>Forgets the last match. Always false, as there is then none.</summary>
    public bool Reset()
    {
        last = null;
        return false;
    }
}
