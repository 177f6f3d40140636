using System.Security.Cryptography;
using System.Text;

namespace Sluice.Storage;

/// <summary>SHA-256 in lower-case hexadecimal. Stored names and documents hold these digests.</summary>
public static class HexDigest
{
    public static string Of(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));

    public static string Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static async Task<string> OfAsync(Stream content, CancellationToken cancellation) =>
        Convert.ToHexStringLower(await SHA256.HashDataAsync(content, cancellation));
}
