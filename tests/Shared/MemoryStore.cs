using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using Sluice.Storage;

namespace Sluice.Tests;

/// <summary>A bucket in memory, for tests that need thousands of runs or tasks. It has no empty folders.</summary>
internal sealed class MemoryStore : IFileStore
{
    private const int PageSize = 1000;

    private readonly Lock gate = new();
    private readonly SortedSet<string> keys = new(StringComparer.Ordinal);
    private readonly Dictionary<string, StoredObject> objects = [];

    /// <summary>How many requests S3 would have taken.</summary>
    public int Requests { get; private set; }

    /// <summary>How many keys its listings have held.</summary>
    public int Listed { get; private set; }

    public async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation) =>
        await RequestAsync(() => objects.GetValueOrDefault($"{path}")?.Entry)
        ?? await RequestAsync(() => KeysFrom(Inside(path), Inside(path)).Min is null ? null : new FileEntry(path, IsDirectory: true));

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        ListAsync(folder, "", depth, cancellation);

    public async IAsyncEnumerable<FileEntry> ListAsync(
        StorePath folder, string start, int depth, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var folders = new HashSet<string>();
        await foreach (var file in FilesAsync(Inside(folder) + start))
        {
            var names = file.Path.RelativeTo(folder)!.Split('/');
            var above = Enumerable.Range(1, Math.Min(depth, names.Length - 1)).Select(level => string.Join('/', names[..level]));
            foreach (var name in above.Where(folders.Add))
            {
                yield return new(folder.Join(name), IsDirectory: true);
            }

            if (names.Length <= depth)
            {
                yield return file;
            }
        }
    }

    public Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation) => RequestAsync<Stream>(() =>
        new Content(objects.GetValueOrDefault($"{path}") ?? throw new FileNotFoundException($"No such file: {path}")));

    public async Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation)
    {
        using var buffer = new MemoryStream();
        await content.CopyToAsync(buffer, cancellation);
        await RequestAsync(() => Put(path, buffer.ToArray()));
    }

    public Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) =>
        RequestAsync(() => !objects.ContainsKey($"{path}") && Put(path, content));

    public Task CopyAsync(FileEntry source, StorePath target, CancellationToken cancellation) =>
        RequestAsync(() => Put(target, objects[$"{source.Path}"].Bytes));

    public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation) => Task.CompletedTask;

    public Task DeleteAsync(StorePath path, CancellationToken cancellation) => RequestAsync(() =>
        KeysFrom(Inside(path), Inside(path)).Append($"{path}").ToList().Count(key => keys.Remove(key) && objects.Remove(key)));

    private async IAsyncEnumerable<FileEntry> FilesAsync(string prefix)
    {
        for (var next = prefix; next is not null;)
        {
            var page = await RequestAsync(() =>
            {
                var found = KeysFrom(next, prefix).Take(PageSize + 1).Select(key => objects[key].Entry).ToList();
                Listed += Math.Min(found.Count, PageSize);
                return found;
            });
            next = page.ElementAtOrDefault(PageSize)?.Path.ToString();
            foreach (var file in page.Take(PageSize))
            {
                yield return file;
            }
        }
    }

    private Task<T> RequestAsync<T>(Func<T> answer)
    {
        lock (gate)
        {
            Requests++;
            return Task.FromResult(answer());
        }
    }

    private SortedSet<string> KeysFrom(string first, string prefix) => keys.GetViewBetween(first, prefix + char.MaxValue);

    private bool Put(StorePath path, byte[] content)
    {
        var version = Convert.ToHexString(SHA256.HashData(content));
        objects[$"{path}"] = new(new(path, IsDirectory: false, content.Length) { Version = version }, content);
        keys.Add($"{path}");
        return true;
    }

    private static string Inside(StorePath folder) => $"{folder.ToString().TrimEnd('/')}/";

    private sealed record StoredObject(FileEntry Entry, byte[] Bytes);

    private sealed class Content(StoredObject stored) : MemoryStream(stored.Bytes), IVersionedContent
    {
        public string? Version => stored.Entry.Version;
    }
}
