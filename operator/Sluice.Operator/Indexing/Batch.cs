using System.IO.Compression;
using System.Text.Json.Serialization;
using Sluice.Storage;

namespace Sluice.Operator.Indexing;

/// <summary>
/// Lines of JSON, compressed, and stored under their digest. A run's own code can write to the folder, so a batch is trusted only
/// by a digest that comes from the operator's memory or, through the index, from the run's record.
/// </summary>
/// <param name="Digest">The SHA-256 of the compressed bytes.</param>
/// <param name="Length">How many they are.</param>
internal sealed record Batch(string Digest, int Length)
{
    /// <summary>The bytes, for as long as they are not in the store.</summary>
    [JsonIgnore]
    public byte[]? Content { get; init; }

    public static Batch Of(ReadOnlySpan<byte> lines)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(lines);
        }

        var content = packed.ToArray();
        return new(HexDigest.Of(content), content.Length) { Content = content };
    }

    public static List<ReadOnlyMemory<byte>> LinesOf(byte[] content)
    {
        using var unpacked = new MemoryStream();
        using (var unpacker = new GZipStream(new MemoryStream(content), CompressionMode.Decompress))
        {
            unpacker.CopyTo(unpacked);
        }

        var text = unpacked.GetBuffer().AsMemory(0, (int)unpacked.Length);
        List<ReadOnlyMemory<byte>> lines = [];
        foreach (var line in text.Span.TrimEnd((byte)'\n').Split((byte)'\n'))
        {
            lines.Add(text[line]);
        }

        return lines;
    }

    /// <returns>The batch without its content.</returns>
    public async Task<Batch> SaveAsync(FileSystem files, StorePath folder, CancellationToken cancellation)
    {
        if (Content is not null)
        {
            await files.WriteBytesAsync(PathIn(folder), Content, cancellation);
        }

        return this with { Content = null };
    }

    /// <summary>Null if the file is gone or was changed.</summary>
    public async Task<byte[]?> LoadAsync(FileSystem files, StorePath folder, CancellationToken cancellation)
    {
        try
        {
            await using var stored = await files.OpenReadAsync(PathIn(folder), cancellation);
            var content = new byte[Length];
            await stored.ReadExactlyAsync(content, cancellation);
            return HexDigest.Of(content) == Digest ? content : null;
        }
        catch (Exception error) when (error is FileNotFoundException or EndOfStreamException)
        {
            return null;
        }
    }

    private StorePath PathIn(StorePath folder) => folder.Join($"{Digest}.jsonl.gz");
}
