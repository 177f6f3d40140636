using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Sluice.Workflow.Caching;

/// <summary>The 128-bit digests, in hexadecimal, that name things in the work directory.</summary>
internal static class Digests
{
    public static string Of(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content), 0, 16);

    /// <summary>Each part goes in with its length, so that no two different lists give the same bytes.</summary>
    public static string Of(params IEnumerable<string> parts) =>
        Of(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => $"{part.Length}:{part}"))));

    public static bool IsOne(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);

    /// <summary>For a set that has a digest for every task: as a number it takes a fifth of the memory.</summary>
    public static UInt128 ToNumber(string digest) => UInt128.Parse(digest, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
}
