using System.Runtime.CompilerServices;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Objects;

/// <summary>Files and folders in the buckets of any cloud. A folder is a key prefix; an empty one is a marker, <c>name/</c>.</summary>
internal sealed class ObjectStore : IFileStore, IDisposable
{
    private readonly Requests requests;
    private readonly Uploads uploads;

    public ObjectStore(Cloud cloud, StoreSettings settings)
    {
        requests = new(cloud, settings);
        uploads = new(cloud, requests);
    }

    public async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation)
    {
        if (path.Key.Length > 0 && await requests.FindAsync(ObjectName.Of(path), cancellation) is { } found)
        {
            return found.IsFolder ? new(path, IsDirectory: true) : Describe(path, found);
        }

        var isFolder = await requests.ListAsync(new(ObjectName.Inside(path), PageSize: 1), cancellation).AnyAsync(cancellation);
        return isFolder || path.Key.Length == 0 ? new FileEntry(path, IsDirectory: true) : null;
    }

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        ListAsync(folder, "", depth, cancellation);

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, string start, int depth, CancellationToken cancellation) =>
        depth is 1 or int.MaxValue
            ? ListAtOnceAsync(folder, start, isShallow: depth == 1, cancellation)
            : ListByLevelAsync(folder, start, depth, cancellation);

    public async Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation)
    {
        var name = path.Key.Length > 0 ? ObjectName.Of(path) : throw new IOException($"Cannot read {path}: it is a directory.");
        var (opened, content) = await requests.SendAsync(path, (service, token) => service.OpenAsync(name, token), cancellation);
        if (opened.IsFolder)
        {
            await content.DisposeAsync();
            throw new IOException($"Cannot read {path}: it is a directory.");
        }

        var file = new RemoteFile(path, opened.Size, OpenPartAsync)
        {
            Checksum = opened.Marks.Checksum,
            Version = opened.Version,
            IsExecutable = opened.Marks.IsExecutable,
            ServesParts = true,
        };
        return new Download(file, content, requests.Patience);

        Task<Stream> OpenPartAsync(ByteSpan span, CancellationToken attempt) =>
            requests.SendOnceAsync(path, (service, token) => service.OpenPartAsync(name, opened, span, token), attempt);
    }

    public Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation) =>
        WriteAsync(path, content, ObjectAttributes.None, cancellation);

    public Task WriteAsync(StorePath path, Stream content, ObjectAttributes attributes, CancellationToken cancellation) =>
        uploads.WriteAsync(ObjectName.Of(path), content, attributes, cancellation);

    public Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) =>
        uploads.TryCreateAsync(ObjectName.Of(path), content, cancellation);

    public Task CopyAsync(FileEntry source, StorePath target, CancellationToken cancellation) =>
        CopyAsync(source, target, ObjectAttributes.None, cancellation);

    // S3 refuses to copy an object onto itself.
    public Task CopyAsync(FileEntry source, StorePath target, ObjectAttributes attributes, CancellationToken cancellation) =>
        source.Path == target ? Task.CompletedTask : uploads.CopyAsync(source, ObjectName.Of(target), attributes, cancellation);

    public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation) =>
        path.Key.Length == 0
            ? Task.CompletedTask
            : uploads.WriteAsync(ObjectName.Inside(path), Stream.Null, ObjectAttributes.None, cancellation);

    // One by one, since S3's bulk call demands a checksum that servers other than Amazon's disagree about.
    public async Task DeleteAsync(StorePath path, CancellationToken cancellation)
    {
        var inside = ObjectName.Inside(path);
        var found =
            await requests.ListAsync(new(inside), cancellation).ToLookupAsync(item => item.IsFolder, cancellationToken: cancellation);
        await Parallel.ForEachAsync(found[false], FileTrees.InParallel(cancellation), async (item, token) =>
            await DeleteAsync(inside with { Key = item.Key }, token));

        // Where folders are real, each must be empty first.
        var folders = found[true].Select(item => item.Key).OrderByDescending(key => key.Length);
        foreach (var key in folders.Append(path.Key).Where(key => key.Length > 0))
        {
            await DeleteAsync(inside with { Key = key }, cancellation);
        }
    }

    // All its pages count as one request, so it is given the time of a large transfer.
    public Task<IReadOnlyList<UnfinishedUpload>> ListUploadsAsync(StorePath folder, CancellationToken cancellation) =>
        requests.SendAsync(
            folder, (service, token) => service.ListUploadsAsync(ObjectName.Inside(folder), token), cancellation, size: 1 << 30);

    public Task AbortAsync(UnfinishedUpload upload, CancellationToken cancellation) => UnlessMissingAsync(
        requests.SendAsync(
            upload.Path, (service, token) => service.DiscardPartsAsync(ObjectName.Of(upload.Path), upload.Id, token), cancellation));

    public void Dispose() => requests.Dispose();

    private async IAsyncEnumerable<FileEntry> ListAtOnceAsync(
        StorePath folder, string start, bool isShallow, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var inside = ObjectName.Inside(folder);
        var folders = new HashSet<string>();
        await foreach (var item in requests.ListAsync(new(inside with { Key = inside.Key + start }, isShallow), cancellation))
        {
            var segments = $"{item.Key[inside.Key.Length..]}{(item.IsFolder ? "/" : "")}".Split('/');
            var isFile = segments[^1].Length > 0;
            if (segments.AsSpan(..^1).Contains("") || HasDots(item.Key))
            {
                if (isFile)
                {
                    throw Unaddressable(inside with { Key = item.Key });
                }

                continue;
            }

            for (var level = 1; level < segments.Length; level++)
            {
                if (string.Join('/', segments[..level]) is var name && folders.Add(name))
                {
                    yield return new FileEntry(folder.Join(name), IsDirectory: true);
                }
            }

            if (isFile)
            {
                yield return Describe(folder.Join(item.Key[inside.Key.Length..]), item);
            }
        }
    }

    // Listing everything at once would also bring all that lies deeper, which may be a whole work directory.
    private async IAsyncEnumerable<FileEntry> ListByLevelAsync(
        StorePath folder, string start, int depth, [EnumeratorCancellation] CancellationToken cancellation)
    {
        StorePath[] folders = [folder];
        for (var level = 0; level < depth && folders.Length > 0; level++, start = "")
        {
            var listings =
                folders.Select(each => ListAtOnceAsync(each, start, isShallow: true, cancellation).ToListAsync(cancellation).AsTask());
            var entries = (await Task.WhenAll(listings)).SelectMany(listing => listing).ToList();
            foreach (var entry in entries)
            {
                yield return entry;
            }

            folders = [.. entries.Where(entry => entry.IsDirectory).Select(entry => entry.Path)];
        }
    }

    // A library that folds the dots would delete another object.
    private Task DeleteAsync(ObjectName name, CancellationToken cancellation) => HasDots(name.Key)
        ? throw Unaddressable(name)
        : UnlessMissingAsync(requests.SendAsync(name.Path, (service, token) => service.DeleteAsync(name, token), cancellation));

    private static async Task UnlessMissingAsync(Task removal)
    {
        try
        {
            await removal;
        }
        catch (FileNotFoundException)
        {
            return;
        }
    }

    private static bool HasDots(string key) => key.Split('/').Any(segment => segment is "." or "..");

    private static IOException Unaddressable(ObjectName name) => new(
        $"The object '{name.Key}' in {name.Scheme}://{name.Bucket} cannot be a file: "
        + "its key has '//', '.' or '..' in it. Rename or remove it.");

    private static FileEntry Describe(StorePath path, StoredObject item) =>
        new(path, IsDirectory: false, item.Size, item.Modified)
        {
            Version = item.Version,
            Checksum = item.Marks.Checksum,
            IsExecutable = item.Marks.IsExecutable,
        };
}
