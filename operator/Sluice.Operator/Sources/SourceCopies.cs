using Sluice.Storage;
using Sluice.Storage.Snapshots;

namespace Sluice.Operator.Sources;

/// <summary>
/// Keeps the files of a launch in the work directory. A restarted operator evaluates the very same pipeline, whatever has
/// become of the branch, the ConfigMap or the server.
/// </summary>
internal static class SourceCopies
{
    /// <summary>Writes the archive that <see cref="SaveAsync"/> takes.</summary>
    public static void Pack(IReadOnlyList<SnapshotFile> files, Stream archive)
    {
        using var writer = new SourceArchiveWriter(archive);
        foreach (var file in files.OrderBy(file => file.Name, StringComparer.Ordinal))
        {
            writer.Add(file.Name, new MemoryStream(file.Content, writable: false), file.IsExecutable);
        }
    }

    /// <returns>The digest by which to load it.</returns>
    public static async Task<string> SaveAsync(FileSystem stores, StorePath folder, Stream archive, CancellationToken cancellation)
    {
        archive.Position = 0;
        var digest = await HexDigest.OfAsync(archive, cancellation);
        archive.Position = 0;
        await stores.WriteAsync(PathOf(folder, digest), archive, cancellation);
        return digest;
    }

    /// <summary>Null if the copy is gone or was changed.</summary>
    public static async Task<IReadOnlyList<SnapshotFile>?> LoadAsync(
        FileSystem stores, StorePath folder, string digest, SourceLimits limits, CancellationToken cancellation)
    {
        var path = PathOf(folder, digest);
        if (await stores.StatAsync(path, cancellation) is not { IsDirectory: false })
        {
            return null;
        }

        await using var content = await stores.OpenReadAsync(path, cancellation);
        await using var archive = await Archives.SpoolAsync(content, limits, cancellation);
        var found = await HexDigest.OfAsync(archive, cancellation);
        archive.Position = 0;
        return found == digest ? Archives.Read(archive, path.ToString(), limits) : null;
    }

    private static StorePath PathOf(StorePath folder, string digest) => folder.Join($"source-{digest}.tar.gz");
}
