using Sluice.Storage;

namespace Sluice.Operator.Cluster;

/// <summary>Fits any text into a name or a label. Valid text is left alone; other text gains a hash, so that it stays distinct.</summary>
internal static class Names
{
    public const int LabelLength = 63;

    private const int HashLength = 8;

    public static string LabelValue(string text) =>
        Fit(text, text, LabelLength, letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');

    /// <summary>A prefix, such as <c>example.org/</c>, is kept as it is.</summary>
    public static string LabelKey(string text)
    {
        var name = text.LastIndexOf('/') + 1;
        return text[..name] + LabelValue(text[name..]);
    }

    /// <summary>Lower-case letters, digits and dashes, as a host name needs.</summary>
    public static string DnsLabel(string text, int length) =>
        Fit(text, text.ToLowerInvariant(), length, letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-');

    public static string Hash(string text, int length) => HexDigest.Of(text)[..length];

    private static string Fit(string original, string text, int length, Func<char, bool> isAllowed)
    {
        var cleaned = string.Concat(text.Select(letter => isAllowed(letter) ? letter : '-')).Trim('-', '_', '.');
        if (cleaned == original && cleaned.Length <= length)
        {
            return original;
        }

        var start = cleaned[..Math.Min(cleaned.Length, length - HashLength - 1)].TrimEnd('-', '_', '.');
        return $"{start}-{Hash(original, HashLength)}".TrimStart('-');
    }
}
