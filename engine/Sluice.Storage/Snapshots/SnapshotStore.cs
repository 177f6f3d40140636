namespace Sluice.Storage.Snapshots;

/// <summary>One file of a snapshot, named relative to the snapshot's root.</summary>
public sealed record SnapshotFile(string Name, byte[] Content, bool IsExecutable = false);

/// <summary>A fixed tree of files held in memory, each identified by its content.</summary>
public sealed class SnapshotStore : ReadOnlyStore
{
    private readonly SortedDictionary<StorePath, FileEntry> entries = [];
    private readonly Dictionary<StorePath, byte[]> contents = [];

    /// <exception cref="IOException">A name leads outside <paramref name="root"/>.</exception>
    public SnapshotStore(StorePath root, IEnumerable<SnapshotFile> files)
    {
        entries[root] = new FileEntry(root, IsDirectory: true);
        foreach (var file in files)
        {
            var path = root.Join(file.Name).Normalize();
            if (path == root || !path.IsWithin(root))
            {
                throw new IOException($"The file name '{file.Name}' leads outside its folder.");
            }

            contents[path] = file.Content;
            entries[path] = new FileEntry(path, IsDirectory: false, file.Content.Length)
            {
                Version = HexDigest.Of(file.Content),
                IsExecutable = file.IsExecutable,
            };
            for (var folder = path.Parent!; folder != root; folder = folder.Parent!)
            {
                entries.TryAdd(folder, new FileEntry(folder, IsDirectory: true));
            }
        }
    }

    protected override string WhyReadOnly => "the project directory is read-only";

    public override Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation) =>
        Task.FromResult(entries.GetValueOrDefault(path));

    public override IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        entries.Values.Where(entry => entry.Path.RelativeTo(folder) is { Length: > 0 } name && name.Count('/') < depth).ToAsyncEnumerable();

    public override Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation) =>
        contents.TryGetValue(path, out var content)
            ? Task.FromResult<Stream>(new MemoryStream(content, writable: false))
            : throw new FileNotFoundException($"No such file: {path}");
}
