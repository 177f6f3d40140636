using System.Text;
using System.Text.RegularExpressions;

namespace Sluice.Storage.Globs;

/// <summary>A pattern in Java's glob syntax: <c>*</c>, <c>**</c>, <c>?</c>, <c>[a-z]</c>, <c>[!a]</c>, <c>{a,b}</c> and <c>\</c>.</summary>
public sealed class Glob
{
    private const int MostChoicesToBacktrack = 4;
    private const int DeepestBraces = 100;
    private const int LongestPattern = 100_000;

    private static readonly TimeSpan MatchTimeLimit = TimeSpan.FromSeconds(5);

    private readonly Regex regex;

    /// <exception cref="IOException">The pattern is malformed.</exception>
    public Glob(string pattern)
    {
        Pattern = pattern;
        try
        {
            regex = Compile(pattern);
        }
        catch (ArgumentException error)
        {
            throw new IOException($"The glob pattern '{pattern}' is malformed; check its brackets and braces.", error);
        }
    }

    public string Pattern { get; }

    /// <summary>How many levels of folders a match can span.</summary>
    public int Depth => Pattern.Contains("**", StringComparison.Ordinal) ? int.MaxValue : Pattern.Count('/') + 1;

    /// <summary>Whether the text has a wildcard. Braces count only around a comma, and brackets only when closed.</summary>
    public static bool IsPattern(string text) => FirstWildcard(text) >= 0;

    /// <summary>Splits off the leading folders that hold no wildcard, so that a search lists no more than it must.</summary>
    public static (string Folder, string Pattern) Split(string text)
    {
        var wildcard = FirstWildcard(text);
        var cut = text.AsSpan(0, wildcard < 0 ? text.Length : wildcard).LastIndexOf('/') + 1;
        return (Unescape(text[..cut]), text[cut..]);
    }

    /// <summary>The name that a text without wildcards stands for.</summary>
    public static string Unescape(string text) => text.Contains('\\') ? Regex.Replace(text, @"\\([*?\[\]{}])", "$1") : text;

    /// <summary>The regular expression, without anchors or capturing groups, that matches what the pattern does.</summary>
    public static string ToRegex(string pattern)
    {
        if (pattern.Length > LongestPattern)
        {
            throw new IOException($"A glob pattern is longer than {LongestPattern} characters.");
        }

        var regex = new StringBuilder();
        var openBraces = 0;
        for (var index = 0; index < pattern.Length; index++)
        {
            switch (pattern[index])
            {
                case '\\' when index + 1 < pattern.Length:
                    regex.Append(Regex.Escape(pattern[++index].ToString()));
                    break;
                case '*' when pattern.AsSpan(index).StartsWith("**"):
                    regex.Append(".*");
                    index++;
                    break;
                case '*':
                    regex.Append("[^/]*");
                    break;
                case '?':
                    regex.Append("[^/]");
                    break;
                case '[' when pattern.IndexOf(']', index) is var close && close > index + 1:
                    regex.Append(CharacterClass(pattern[(index + 1)..close]));
                    index = close;
                    break;
                case '{' when openBraces == DeepestBraces:
                    throw new IOException($"A glob pattern has braces nested more than {DeepestBraces} deep.");
                case '{':
                    regex.Append("(?:");
                    openBraces++;
                    break;
                case ',' when openBraces > 0:
                    regex.Append('|');
                    break;
                case '}' when openBraces > 0:
                    regex.Append(')');
                    openBraces--;
                    break;
                case var literal:
                    regex.Append(Regex.Escape(literal.ToString()));
                    break;
            }
        }

        return regex.ToString();
    }

    /// <exception cref="IOException">The match takes too long.</exception>
    public bool IsMatch(string name)
    {
        try
        {
            return regex.IsMatch(name);
        }
        catch (RegexMatchTimeoutException error)
        {
            throw new IOException($"A glob pattern took more than {MatchTimeLimit.TotalSeconds} s to match {name}; simplify it.", error);
        }
    }

    // Backtracking is far quicker to set up, but its time multiplies with each choice in the pattern.
    private static Regex Compile(string pattern)
    {
        var translated = $@"\A{ToRegex(pattern)}\z";
        if (pattern.Replace("**", "*", StringComparison.Ordinal).AsSpan().CountAny('*', '{') > MostChoicesToBacktrack)
        {
            try
            {
                return new(translated, RegexOptions.Singleline | RegexOptions.NonBacktracking, MatchTimeLimit);
            }
            catch (NotSupportedException)
            {
                // It has too many alternatives for an automaton, which leaves the time limit as its only bound.
            }
        }

        return new(translated, RegexOptions.Singleline, MatchTimeLimit);
    }

    private static string CharacterClass(string members)
    {
        var negated = members.Length > 1 && members[0] == '!';
        var escaped = Regex.Replace(negated ? members[1..] : members, @"[\\\[^]", @"\$0");
        return negated ? $"[^/{escaped}]" : $"[{escaped}]";
    }

    private static int FirstWildcard(string text)
    {
        for (var index = 0; index < Math.Min(text.Length, LongestPattern); index++)
        {
            var rest = text.AsSpan(index, Math.Min(text.Length - index, LongestPattern));
            switch (rest[0])
            {
                case '\\':
                    index++;
                    break;
                case '*' or '?':
                case '[' when rest.IndexOf(']') > 1:
                case '{' when rest.IndexOf('}') is > 0 and var close && rest[..close].Contains(','):
                    return index;
            }
        }

        return -1;
    }
}
