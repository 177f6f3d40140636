using System.Buffers;
using Sluice.Storage.Local;
using Sluice.Storage.Remote;

namespace Sluice.Storage.Objects;

/// <summary>Creates objects, in parts where they are large. An object appears whole or not at all.</summary>
internal sealed class Uploads(Cloud cloud, Requests requests)
{
    // A stream's parts wait in memory, so they are smaller and fewer than a file's.
    private const int StreamPartSize = 8 << 20;
    private const int StreamPartsAtOnce = 3;

    private static readonly TimeSpan TidyingPatience = TimeSpan.FromSeconds(20);

    public Task WriteAsync(ObjectName name, Stream content, ObjectAttributes attributes, CancellationToken cancellation)
    {
        var length = content.CanSeek ? content.Length - content.Position : (content as Download)?.Size;
        cloud.RequireStorable(name, length ?? 0);
        var marks = content switch
        {
            FileStream file => new ObjectMarks(IsExecutable: LocalStore.IsExecutable(file)),
            Download download => new ObjectMarks(download.Checksum, download.IsExecutable),
            _ => new ObjectMarks(),
        };
        var target = new NewObject(name, marks with { Write = NewWrite() }, attributes);
        return content is FileStream { CanSeek: true } seekable
            ? WriteFileAsync(target, seekable, length!.Value, cancellation)
            : WriteStreamAsync(target, content, length, cancellation);
    }

    public async Task<bool> TryCreateAsync(ObjectName name, byte[] content, CancellationToken cancellation)
    {
        cloud.RequireStorable(name, content.Length);
        var target = new NewObject(name, new(Write: NewWrite()), ObjectAttributes.None, OnlyIfAbsent: true);
        try
        {
            await PutAsync(target, Payload.Of(content, content.Length), cancellation);
            return true;
        }
        catch (ObjectChangedException)
        {
            return await HasLandedAsync(target, cancellation);
        }
    }

    public async Task CopyAsync(FileEntry source, ObjectName name, ObjectAttributes attributes, CancellationToken cancellation)
    {
        cloud.RequireStorable(name, source.Size);
        var from = ObjectName.Of(source.Path);

        // A plain copy takes the source's metadata along. Any other must spell it out.
        var original = source.Size > cloud.CopyPartSize || attributes != ObjectAttributes.None ? await RequireAsync() : null;
        var target = new NewObject(name, (original?.Marks ?? new()) with { Write = NewWrite() }, attributes);
        try
        {
            await (original?.Size > cloud.CopyPartSize
                ? CopyInPartsAsync(from, original, target, cancellation)
                : requests.SendAsync(name.Path, (service, token) => service.CopyAsync(from, target, token), cancellation, source.Size));
        }
        catch (FileNotFoundException error)
        {
            // The answer does not say which end is missing.
            await RequireAsync();
            throw new IOException($"The {cloud.BucketWord} '{name.Bucket}' does not exist (reaching {name.Path}).", error);
        }

        async Task<StoredObject> RequireAsync() =>
            await requests.FindAsync(from, cancellation) ?? throw new FileNotFoundException($"No such file: {source.Path}");
    }

    private Task PutAsync(NewObject target, Payload payload, CancellationToken cancellation)
    {
        var marked = target with { Marks = target.Marks with { Checksum = payload.Checksum } };
        return requests.SendAsync(
            target.Name.Path, (service, token) => service.PutAsync(marked, payload, token), cancellation, payload.Length);
    }

    private async Task WriteFileAsync(NewObject target, FileStream file, long length, CancellationToken cancellation)
    {
        if (length <= cloud.PartSize)
        {
            await PutAsync(target, Payload.Of(file, file.Position, length), cancellation);
            return;
        }

        // S3 takes an object's metadata before its parts, so the checksum must be known first.
        var (start, spans) = (file.Position, Divide(length, cloud.PartSize));
        var payloads =
            await EachAsync(spans, (span, _, _) => Task.FromResult(Payload.Of(file, start + span.Start, span.Length)), cancellation);
        var marked = target with { Marks = target.Marks with { Checksum = Payload.ChecksumOf(payloads) } };
        await InPartsAsync(marked, async upload =>
        {
            var parts =
                await EachAsync(payloads, (payload, number, token) => PutPartAsync(target, upload, number, payload, token), cancellation);
            return new(parts, length, marked.Marks.Checksum);
        }, cancellation);
    }

    private async Task WriteStreamAsync(NewObject target, Stream content, long? length, CancellationToken cancellation)
    {
        // Where the length is unknown, parts double in size after each tenth of their numbers, up to 1 GiB.
        int SizeOfPart(int index) => (int)Math.Min(1 << 30, length is { } known
            ? cloud.PartSizeFor(known, StreamPartSize)
            : (long)StreamPartSize << (index * 10 / cloud.MostParts));

        // Asking for one byte more than a small stream has shows that it has ended.
        var firstSize = length <= StreamPartSize ? (int)length + 1 : SizeOfPart(0);
        var chunk = await Chunk.ReadAsync(content, firstSize, cancellation);
        if (chunk.Payload.Length < firstSize)
        {
            await PutAsync(target, chunk.Payload, cancellation);
            chunk.Release();
            return;
        }

        await InPartsAsync(target, async upload =>
        {
            using var abandon = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            var (parts, total, checksum) = (new List<Task<string>>(), 0L, 0u);
            try
            {
                for (; chunk.Payload.Length > 0; chunk = await Chunk.ReadAsync(content, SizeOfPart(parts.Count), cancellation))
                {
                    var number = parts.Count + 1;
                    total += chunk.Payload.Length;
                    checksum = Crc32C.Combine(checksum, chunk.Payload.Checksum, chunk.Payload.Length);
                    parts.Add(chunk.ReleaseAfterAsync(PutPartAsync(target, upload, number, chunk.Payload, abandon.Token)));
                    if (number >= StreamPartsAtOnce)
                    {
                        await parts[^StreamPartsAtOnce];
                    }
                }

                return new(await Task.WhenAll(parts), total, checksum);
            }
            finally
            {
                await abandon.CancelAsync();
                await ((Task)Task.WhenAll(parts)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }, cancellation);
    }

    private Task CopyInPartsAsync(ObjectName source, StoredObject original, NewObject target, CancellationToken cancellation) =>
        InPartsAsync(target, async upload =>
        {
            var parts = await EachAsync(Divide(original.Size, cloud.CopyPartSize), (span, number, token) => requests.SendAsync(
                target.Name.Path,
                (service, attempt) => ((IPartCopier)service).CopyPartAsync(source, original, span, target.Name, upload, number, attempt),
                token,
                span.Length), cancellation);
            return new(parts, original.Size, original.Marks.Checksum);
        }, cancellation);

    private async Task InPartsAsync(NewObject target, Func<string, Task<SentParts>> sendParts, CancellationToken cancellation)
    {
        var path = target.Name.Path;
        var upload = await requests.SendAsync(path, (service, token) => service.BeginUploadAsync(target, token), cancellation);
        var isComplete = false;
        try
        {
            var sent = await sendParts(upload);
            var whole = target with { Marks = target.Marks with { Checksum = sent.Checksum } };
            await requests.SendAsync(
                path, (service, token) => service.CompleteUploadAsync(whole, upload, sent.Names, token), cancellation, sent.Length);
            isComplete = true;
        }
        catch (FileNotFoundException error)
        {
            // Completing an upload twice finds it gone.
            isComplete = await HasLandedAsync(target, cancellation);
            if (!isComplete)
            {
                throw new IOException($"The upload of {path} was aborted.", error);
            }
        }
        finally
        {
            if (!isComplete || cloud.LeavesParts)
            {
                await DiscardAsync(target.Name, upload);
            }
        }
    }

    // Whatever this leaves is found later as an unfinished upload.
    private async Task DiscardAsync(ObjectName name, string upload)
    {
        using var overdue = new CancellationTokenSource(TidyingPatience);
        await requests.SendAsync(name.Path, (service, token) => service.DiscardPartsAsync(name, upload, token), overdue.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private Task<string> PutPartAsync(NewObject target, string upload, int number, Payload payload, CancellationToken cancellation) =>
        requests.SendAsync(
            target.Name.Path, (service, token) => service.PutPartAsync(target.Name, upload, number, payload, token), cancellation,
            payload.Length);

    private async Task<bool> HasLandedAsync(NewObject target, CancellationToken cancellation) =>
        (await requests.FindAsync(target.Name, cancellation))?.Marks.Write == target.Marks.Write;

    private List<ByteSpan> Divide(long length, long preferredSize) => ByteSpan.Divide(length, cloud.PartSizeFor(length, preferredSize));

    private static async Task<TResult[]> EachAsync<TPart, TResult>(
        IReadOnlyList<TPart> parts, Func<TPart, int, CancellationToken, Task<TResult>> handle, CancellationToken cancellation)
    {
        var results = new TResult[parts.Count];
        await Parallel.ForAsync(0, parts.Count, FileTrees.InParallel(cancellation), async (index, token) =>
            results[index] = await handle(parts[index], index + 1, token));
        return results;
    }

    private static string NewWrite() => Guid.NewGuid().ToString("N");

    private sealed record SentParts(IReadOnlyList<string> Names, long Length, uint? Checksum);

    /// <summary>A part of a stream, in a borrowed buffer that goes back once the part is sent.</summary>
    private sealed record Chunk(byte[] Buffer, Payload Payload)
    {
        public static async Task<Chunk> ReadAsync(Stream content, int size, CancellationToken cancellation)
        {
            var buffer = ArrayPool<byte>.Shared.Rent(size);
            var length = await content.ReadAtLeastAsync(buffer.AsMemory(0, size), size, throwOnEndOfStream: false, cancellation);
            return new(buffer, Payload.Of(buffer, length));
        }

        public void Release() => ArrayPool<byte>.Shared.Return(Buffer);

        public async Task<string> ReleaseAfterAsync(Task<string> sending)
        {
            var name = await sending;
            Release();
            return name;
        }
    }
}
