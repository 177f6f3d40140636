using System.Text.Json;

namespace Sluice.Storage.Secrets;

/// <summary>The ways in which Sluice, or a pipeline that means no harm, comes to write a secret value.</summary>
internal static class Spellings
{
    /// <summary>A shorter value would only blot out ordinary words.</summary>
    public const int Shortest = 6;

    private const int ShortestLine = 16;

    public static IEnumerable<string> Of(string secret)
    {
        var value = secret.TrimEnd('\r', '\n');
        if (value.Length < Shortest)
        {
            return [];
        }

        // Scripts and messages indent the lines of a long key one by one.
        var lines = value.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Length >= ShortestLine);
        return
        [
            value,
            JsonEncodedText.Encode(value).Value,
            Uri.EscapeDataString(value),
            value.Replace("'", @"'\''"),
            value.Replace("\"", "\\\""),
            value.Replace(@"\", @"\\").Replace("'", @"\'").Replace("\n", @"\n").Replace("\r", @"\r").Replace("\t", @"\t"),
            .. lines,
        ];
    }
}
