using System.Buffers;
using System.Security.Cryptography;
using System.Text;
using Sluice.Storage.Local;
using Sluice.Storage.Remote;

namespace Sluice.Storage;

/// <summary>Reads and writes whole files.</summary>
public static class FileContents
{
    public static async Task<byte[]> ReadBytesAsync(this FileSystem files, StorePath path, CancellationToken cancellation) =>
        (await ReadWithVersionAsync(files, path, cancellation)).Content;

    /// <summary>Null if the file is missing.</summary>
    public static async Task<byte[]?> TryReadBytesAsync(this FileSystem files, StorePath path, CancellationToken cancellation) =>
        (await files.TryReadWithVersionAsync(path, cancellation))?.Content;

    /// <summary>Null if the file is missing. The version is null where learning it would take another request.</summary>
    public static async Task<(byte[] Content, string? Version)?> TryReadWithVersionAsync(
        this FileSystem files, StorePath path, CancellationToken cancellation)
    {
        try
        {
            return await ReadWithVersionAsync(files, path, cancellation);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    public static async Task<string> ReadTextAsync(this FileSystem files, StorePath path, CancellationToken cancellation) =>
        TextDecoding.Decode(await files.ReadBytesAsync(path, cancellation));

    public static async Task WriteBytesAsync(this FileSystem files, StorePath path, byte[] content, CancellationToken cancellation)
    {
        using var stream = new MemoryStream(content, writable: false);
        await files.WriteAsync(path, stream, cancellation);
    }

    public static Task WriteTextAsync(this FileSystem files, StorePath path, string text, CancellationToken cancellation) =>
        files.WriteBytesAsync(path, Encoding.UTF8.GetBytes(text), cancellation);

    /// <summary>Adds to the end of a file. An object store cannot, so there the object is written again.</summary>
    public static async Task AppendAsync(this FileSystem files, StorePath path, byte[] content, CancellationToken cancellation)
    {
        if (files.IsOnDisk(path) && File.Exists(path.Path))
        {
            await LocalStore.AppendAsync(path, content, cancellation);
            return;
        }

        var start = await files.TryReadBytesAsync(path, cancellation) ?? [];
        await files.WriteBytesAsync(path, [.. start, .. content], cancellation);
    }

    /// <summary>The SHA-256 of a file, in hexadecimal.</summary>
    public static async Task<string> DigestAsync(this FileSystem files, StorePath path, CancellationToken cancellation)
    {
        await using var content = await files.OpenReadAsync(path, cancellation);
        return Convert.ToHexStringLower(IsQuick(content) ? SHA256.HashData(content) : await SHA256.HashDataAsync(content, cancellation));
    }

    /// <summary>The CRC-32C of a file; null if it is not on the disk and its store does not have it. Nothing is downloaded.</summary>
    public static async Task<uint?> ChecksumAsync(this FileSystem files, FileEntry file, CancellationToken cancellation)
    {
        if (!files.IsOnDisk(file.Path))
        {
            return file.Checksum ?? (await files.StatAsync(file.Path, cancellation))?.Checksum;
        }

        await using var content = await files.OpenReadAsync(file.Path, cancellation);
        using var buffer = MemoryPool<byte>.Shared.Rent(256 << 10);
        var sum = 0u;
        while (await content.ReadAsync(buffer.Memory, cancellation) is > 0 and var count)
        {
            sum = Crc32C.Append(sum, buffer.Memory.Span[..count]);
        }

        return sum;
    }

    private static Task<(byte[] Content, string? Version)> ReadWithVersionAsync(
        FileSystem files, StorePath path, CancellationToken cancellation) => Download.RepeatIfGarbledAsync(async () =>
        {
            await using var content = await files.OpenReadAsync(path, cancellation);
            using var buffer = new ReservingBuffer(files.ReserveMemory);
            if (IsQuick(content))
            {
                content.CopyTo(buffer);
            }
            else
            {
                await content.CopyToAsync(buffer, cancellation);
            }

            files.ReserveMemory?.Invoke(buffer.Length);
            return (buffer.ToArray(), (content as IVersionedContent)?.Version);
        });

    // Handing each read of a small file on the disk to another thread takes longer than the read.
    private static bool IsQuick(Stream content) => content is FileStream { CanSeek: true, Length: <= 64 << 10 };

    private sealed class ReservingBuffer(Action<long>? reserve) : MemoryStream
    {
        public override int Capacity
        {
            set
            {
                reserve?.Invoke(value);
                base.Capacity = value;
            }
        }
    }
}
