using System.Text;
using CsCheck;

namespace Sluice.Storage.Tests;

public sealed class TextDecodingTests
{
    private static readonly Encoding[] Marked = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32];

    [Fact]
    public void Text_with_a_byte_order_mark_reads_as_it_was_typed() =>
        Gen.Select(Gen.OneOf(Marked), Gen.String[Gen.Char["ab,é样\n"], 1, 9000]).Seeded().Sample((encoding, text) =>
        {
            byte[] saved = [.. encoding.Preamble, .. encoding.GetBytes(text)];
            using var reader = TextDecoding.OpenReader(new MemoryStream(saved));
            return TextDecoding.Decode(saved) == text && reader.ReadToEnd() == text;
        });

    [Fact]
    public void Text_that_is_not_UTF8_reads_as_Windows_1252() =>
        Assert.Equal("5 µl – é", TextDecoding.Decode([0x35, 0x20, 0xB5, 0x6C, 0x20, 0x96, 0x20, 0xE9]));

    [Fact]
    public void A_stray_byte_far_into_a_file_spoils_neither_itself_nor_the_rest()
    {
        var start = $"Köln{new string(' ', 100_000)}";
        using var reader = TextDecoding.OpenReader(new MemoryStream([.. Encoding.UTF8.GetBytes(start), 0xE9, 0x96, 0x73, 0xE9]));
        Assert.Equal($"{start}é–sé", reader.ReadToEnd());
    }
}
