using System.Text;
using CsCheck;
using Sluice.Storage.Secrets;

namespace Sluice.Storage.Tests;

public sealed class SecretTests
{
    [Theory]
    [InlineData("hunter2\n", "a hunter2b", "a [secret]b")]
    [InlineData("short", "a short word", "a short word")]
    [InlineData("p@ss w/rd", "https://me:p%40ss%20w%2Frd@host", "https://me:[secret]@host")]
    [InlineData("it's+mine", @"'it'\''s+mine' 'it\'s+mine' it\u0027s\u002Bmine", "'[secret]' '[secret]' [secret]")]
    [InlineData("BEGIN\nfirst-line-of-the-key\nsecond-line-of-the-key", "  first-line-of-the-key\n  BEGIN", "  [secret]\n  BEGIN")]
    public void A_value_is_masked_however_it_is_spelt(string secret, string text, string masked)
    {
        var mask = new SecretMask();
        Assert.Equal(text, mask.Apply(text));

        mask.Add(secret);

        Assert.Equal(masked, mask.Apply(text));
    }

    [Fact]
    public void A_mark_is_what_stored_documents_hold() =>
        Assert.Equal("[secret 524e5fae]", new SecretSeal(["hunter2"]).Seal("hunter2"));

    [Fact]
    public void Sealed_bytes_hold_no_secret_and_open_to_what_they_were_wherever_a_block_ends()
    {
        string[] secrets = ["pässword", "pässword-longer", "wordsmith"];
        var seal = new SecretSeal(secrets);
        var piece = Gen.OneOf(Gen.Int[0, 2].Select(index => Encoding.UTF8.GetBytes(secrets[index])), Gen.Byte.Array[0, 5]);
        Gen.Select(Gen.Int[65_500, 65_540], piece.List[1, 8]).Seeded().Sample((padding, pieces) =>
        {
            byte[] content = [.. new byte[padding], .. pieces.SelectMany(bytes => bytes)];

            var stored = BytesOf(seal.Seal(new MemoryStream(content)));

            Assert.All(secrets, secret => Assert.Equal(-1, stored.AsSpan().IndexOf(Encoding.UTF8.GetBytes(secret))));
            Assert.True(content.AsSpan().SequenceEqual(BytesOf(seal.Open(new MemoryStream(stored)))));
        });
    }

    private static byte[] BytesOf(Stream content)
    {
        using var bytes = new MemoryStream();
        content.CopyTo(bytes);
        return bytes.ToArray();
    }
}
