using System.Buffers;

namespace Sluice.Storage.Remote;

/// <summary>One version of a file on a server.</summary>
/// <param name="Path">Its address.</param>
/// <param name="Length">Null if the server does not say.</param>
/// <param name="OpenAsync">Asks once for a part of this very version.</param>
internal sealed record RemoteFile(StorePath Path, long? Length, Func<ByteSpan, CancellationToken, Task<Stream>> OpenAsync)
{
    public uint? Checksum { get; init; }

    /// <inheritdoc cref="FileEntry.Version"/>
    public string? Version { get; init; }

    public bool IsExecutable { get; init; }

    /// <summary>Whether several parts may be asked for at once.</summary>
    public bool ServesParts { get; init; }
}

/// <summary>
/// A remote file's bytes. A connection that breaks is picked up where it broke; a short or altered file is never taken as whole.
/// </summary>
internal sealed class Download(RemoteFile file, Stream first, Patience patience) : ForwardOnlyStream(first), IVersionedContent
{
    private const int PartSize = 32 << 20;
    private const int PartsAtOnce = 4;
    private const int BufferSize = 256 << 10;

    private ByteSpan rest = new(0, file.Length ?? long.MaxValue);
    private uint checksum;
    private bool isPart;

    public bool IsExecutable => file.IsExecutable;

    public long? Size => file.Length;

    public uint? Checksum => file.Checksum;

    public string? Version => file.Version;

    /// <summary>Starts again on a file whose checksum shows, only at its end, that it was altered on its way.</summary>
    public static async Task<T> RepeatIfGarbledAsync<T>(Func<Task<T>> readWhole)
    {
        for (var tries = 1; ; tries++)
        {
            try
            {
                return await readWhole();
            }
            catch (ChecksumException) when (tries < Patience.GarbledTries)
            {
                continue;
            }
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var chunk = ArrayPool<byte>.Shared.Rent(buffer.Length);
        var count = ReadAsync(chunk.AsMemory(0, buffer.Length)).AsTask().GetAwaiter().GetResult();
        chunk.AsSpan(0, count).CopyTo(buffer);
        ArrayPool<byte>.Shared.Return(chunk);
        return count;
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var wanted = buffer[..(int)Math.Min(buffer.Length, rest.Length)];
        var count = wanted.IsEmpty ? 0 : await patience.SendAsync(file.Path, token => ReadOnceAsync(wanted, token), cancellationToken);
        rest = new(rest.Start + count, rest.Length - count);
        checksum = Crc32C.Append(checksum, buffer.Span[..count]);
        if (!isPart && rest.Length == 0)
        {
            Verify(checksum);
        }

        return count;
    }

    /// <summary>Into an empty file on the disk, a large one is fetched in several parts at once.</summary>
    public override async Task CopyToAsync(Stream destination, int bufferSize, CancellationToken cancellationToken)
    {
        if (destination is not FileStream { CanSeek: true, Position: 0 } target
            || file is not { ServesParts: true, Length: > PartSize and var length } || rest.Start > 0)
        {
            await base.CopyToAsync(destination, bufferSize, cancellationToken);
            return;
        }

        var spans = ByteSpan.Divide(length, PartSize);
        var parts = new Download[spans.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = PartsAtOnce, CancellationToken = cancellationToken };
        await Parallel.ForAsync(0, parts.Length, options, async (index, token) =>
        {
            await using var part = parts[index] = new Download(file, index == 0 ? Inner : Null, patience)
            {
                rest = spans[index],
                isPart = true,
            };
            await part.WriteAtItsPlaceAsync(target, token);
        });
        foreach (var (part, span) in parts.Zip(spans))
        {
            checksum = Crc32C.Combine(checksum, part.checksum, span.Length);
        }

        (rest, target.Position) = (new(length, 0), length);
        Verify(checksum);
    }

    private async Task WriteAtItsPlaceAsync(FileStream target, CancellationToken cancellation)
    {
        using var buffer = MemoryPool<byte>.Shared.Rent(BufferSize);
        while (await ReadAsync(buffer.Memory, cancellation) is > 0 and var count)
        {
            RandomAccess.Write(target.SafeFileHandle, buffer.Memory.Span[..count], rest.Start - count);
        }
    }

    private async Task<int> ReadOnceAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        if (Inner == Null)
        {
            Inner = await file.OpenAsync(rest, cancellation);
        }

        try
        {
            var count = await Inner.ReadAsync(buffer, cancellation);
            return count > 0 || file.Length is null ? count : throw new EndOfStreamException();
        }
        catch (Exception error) when (error is not ChecksumException)
        {
            // Each library has its own exceptions for this. If the cause lasts, asking again will name it.
            await Inner.DisposeAsync();
            Inner = Null;
            cancellation.ThrowIfCancellationRequested();
            throw new StoreFault(FaultKind.Unreachable, $"the download broke off at byte {rest.Start}", error);
        }
    }

    private void Verify(uint actual)
    {
        if (file.Checksum is { } expected && actual != expected)
        {
            throw new ChecksumException(file.Path);
        }
    }
}
