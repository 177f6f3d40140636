using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Sluice.Storage;
using Sluice.Workflow.Caching;

namespace Sluice.Workflow.Journaling;

/// <summary>A file or folder as it was seen.</summary>
internal sealed record SeenEntry(string Path, bool IsDirectory, long Size, DateTimeOffset Modified, string? Version = null)
{
    public static SeenEntry Of(FileEntry entry) => new(entry.Path.ToString(), entry.IsDirectory, entry.Size, entry.Modified, entry.Version);

    public FileEntry ToEntry() => new(StorePath.Parse(Path), IsDirectory, Size, Modified) { Version = Version };
}

/// <summary>
/// A store as the code of a recoverable run sees it: what it read stays as it was, and what it changed is not changed again.
/// </summary>
/// <param name="store">The store itself.</param>
/// <param name="memory">The launch's record.</param>
/// <param name="work">Keeps copies of what was read. Its own files never change, so they need no record.</param>
/// <param name="files">Reads those copies.</param>
internal sealed class RecordingStore(IFileStore store, LaunchMemory memory, WorkDirectory work, FileSystem files) : IFileStore
{
    // Sample sheets and configs are copied. Of a larger file only the version is kept.
    private const long LargestCopied = 16 << 20;
    private const int LongestWebAnswer = 256 << 10;
    private const string Missing = "";
    private const string VersionMark = "version ";

    public async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation)
    {
        async Task<List<FileEntry>> Stat() => await store.StatAsync(path, cancellation) is { } entry ? [entry] : [];

        return (await EntriesAsync("stat", path, Stat)).SingleOrDefault();
    }

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        ListAsync(folder, "", depth, cancellation);

    public async IAsyncEnumerable<FileEntry> ListAsync(
        StorePath folder, string start, int depth, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Task<List<FileEntry>> List() => store.ListAsync(folder, start, depth, cancellation).ToListAsync(cancellation).AsTask();

        foreach (var entry in await EntriesAsync($"list {depth} {start}*", folder, List))
        {
            yield return entry;
        }
    }

    public async Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation)
    {
        if (work.IsSettled(path))
        {
            return await store.OpenReadAsync(path, cancellation);
        }

        var seen = await memory.RecallOrAskAsync($"read {path}", async () =>
            (path.IsWeb ? await TryKeepAnswerAsync(path, cancellation) : null) ?? await KeepAsync(path, cancellation));
        if (!seen.StartsWith(VersionMark, StringComparison.Ordinal))
        {
            return seen == Missing
                ? throw new FileNotFoundException($"No such file: {path}")
                : await files.OpenReadAsync(StorePath.Parse(seen), cancellation);
        }

        return await store.StatAsync(path, cancellation) is { } entry && VersionOf(entry) == seen
            ? await store.OpenReadAsync(path, cancellation)
            : throw new IOException($"{path} has changed since this run first read it. Retry the run to go on with its new content.");
    }

    public Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation) =>
        ChangeAsync(path, () => store.WriteAsync(path, content, cancellation));

    public Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) =>
        store.TryCreateAsync(path, content, cancellation);

    public Task CopyAsync(FileEntry source, StorePath target, CancellationToken cancellation) =>
        ChangeAsync(target, () => store.CopyAsync(source, target, cancellation));

    public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation) =>
        ChangeAsync(path, () => store.CreateDirectoryAsync(path, cancellation));

    public Task DeleteAsync(StorePath path, CancellationToken cancellation) =>
        ChangeAsync(path, () => store.DeleteAsync(path, cancellation));

    private async Task<List<FileEntry>> EntriesAsync(string verb, StorePath path, Func<Task<List<FileEntry>>> ask)
    {
        if (work.IsSettled(path))
        {
            return await ask();
        }

        var answer = await memory.RecallOrAskAsync($"{verb} {path}", async () =>
            JsonSerializer.Serialize([.. (await ask()).Select(SeenEntry.Of)], JournalJson.Default.SeenEntryArray));
        return [.. JsonSerializer.Deserialize(answer, JournalJson.Default.SeenEntryArray)!.Select(entry => entry.ToEntry())];
    }

    private async Task<string> KeepAsync(StorePath path, CancellationToken cancellation) => await store.StatAsync(path, cancellation) switch
    {
        null => Missing,
        { Size: > LargestCopied } entry => VersionOf(entry),
        _ => (await work.StoreAsync("read", await files.ReadBytesAsync(path, cancellation), cancellation)).ToString(),
    };

    // A stat pins the address to one version, so a short answer is read without one and can be polled.
    private async Task<string?> TryKeepAnswerAsync(StorePath path, CancellationToken cancellation)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(LongestWebAnswer);
        try
        {
            await using var content = await store.OpenReadAsync(path, cancellation);
            var length = await content.ReadAtLeastAsync(buffer, LongestWebAnswer, throwOnEndOfStream: false, cancellation);
            return length < LongestWebAnswer ? (await work.StoreAsync("read", buffer[..length], cancellation)).ToString() : null;
        }
        catch (FileNotFoundException)
        {
            return Missing;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    // What led to a change is stored first. Should the change be made but not noted, a recovery then makes the very same one.
    private async Task ChangeAsync(StorePath path, Func<Task> change)
    {
        if (work.IsSettled(path))
        {
            await change();
            return;
        }

        work.MarkChanged(path);
        if (memory.Recall($"change {path}") is null)
        {
            await memory.FlushAsync();
            await change();
            memory.Note($"change {path}");
        }
    }

    private static string VersionOf(FileEntry entry) => $"{VersionMark}{entry.Size} {entry.Version ?? entry.Modified.ToString("O")}";
}
