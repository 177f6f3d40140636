using System.Collections.Concurrent;
using Sluice.Storage;

namespace Sluice.Workflow.Publishing;

/// <summary>Makes a published file or folder a copy of its source, and copies only what is missing or outdated.</summary>
internal sealed class PublishedCopies(FileSystem files, PublishedTargets targets)
{
    public async Task MakeAsync(Publication publication, Action<string>? warn, CancellationToken cancellation)
    {
        var (source, target, _, overwrite) = publication;
        var wanted = (await files.WalkAsync(source, cancellation)).ToDictionary(entry => target.Join(entry.Path.RelativeTo(source)!));
        var present = await ClearTheWayAsync(target, wanted, overwrite, cancellation);
        var copies = new ConcurrentQueue<(FileEntry, StorePath)>();
        var copiable = wanted.Where(file => !file.Value.IsBrokenLink);
        await Parallel.ForEachAsync(copiable, FileTrees.InParallel(cancellation), async (file, token) =>
        {
            if (!present.TryGetValue(file.Key, out var existing) || await IsOutdatedAsync(existing, file.Value, overwrite, token))
            {
                copies.Enqueue((file.Value, file.Key));
            }
        });

        foreach (var (path, link) in wanted.Where(file => file.Value.IsBrokenLink))
        {
            warn?.Invoke($"{path} is not published: {link.Path} is a link that leads nowhere, or round in a loop.");
        }

        await files.CopyEntriesAsync(copies, publication.Attributes.For, cancellation);
    }

    /// <summary>Whether the target has every file of the source, with the same content.</summary>
    public async Task<bool> IsMadeAsync(Publication publication, CancellationToken cancellation)
    {
        var (source, target, _, _) = publication;
        if (await files.StatAsync(source, cancellation) is null)
        {
            return false;
        }

        foreach (var entry in (await files.WalkAsync(source, cancellation)).Where(entry => !entry.IsDirectory && !entry.IsBrokenLink))
        {
            var copy = await files.StatAsync(target.Join(entry.Path.RelativeTo(source)!), cancellation);
            if (copy is not { IsDirectory: false, IsLink: false } || copy.Size != entry.Size
                || (!HaveOneVersion(copy, entry) && await IsOutdatedAsync(copy, entry, Overwrite.Deep, cancellation)))
            {
                return false;
            }
        }

        return true;
    }

    private static bool HaveOneVersion(FileEntry copy, FileEntry source) => copy.Version is not null && copy.Version == source.Version;

    // Removes links, through which a copy would write into a work directory, and what an older version of a folder held.
    // What this run publishes into the folder for other tasks stays.
    private async Task<Dictionary<StorePath, FileEntry>> ClearTheWayAsync(
        StorePath target, Dictionary<StorePath, FileEntry> wanted, Overwrite overwrite, CancellationToken cancellation)
    {
        var top = await files.StatAsync(target, cancellation);
        if (top is null or { IsLink: true })
        {
            if (files.IsOnDisk(target))
            {
                await files.DeleteAsync(target, cancellation);
            }

            return [];
        }

        var present = new Dictionary<StorePath, FileEntry>();
        var removedFolders = new List<StorePath>();
        foreach (var entry in await files.WalkAsync(target, cancellation))
        {
            if (removedFolders.Exists(entry.Path.IsWithin))
            {
                continue;
            }

            var isInTheWay = wanted.TryGetValue(entry.Path, out var replacement)
                ? entry.IsLink || entry.IsDirectory != replacement.IsDirectory
                : !entry.IsDirectory && !targets.IsPublishedApart(entry.Path, target);
            if (isInTheWay && overwrite != Overwrite.Never)
            {
                await files.DeleteAsync(entry.Path, cancellation);
                if (entry.IsDirectory)
                {
                    removedFolders.Add(entry.Path);
                }
            }
            else
            {
                present[entry.Path] = entry;
            }
        }

        return present;
    }

    private async Task<bool> IsOutdatedAsync(FileEntry existing, FileEntry source, Overwrite overwrite, CancellationToken cancellation) =>
        !source.IsDirectory && overwrite switch
        {
            Overwrite.Never => false,
            Overwrite.Lenient => existing.Size != source.Size,
            Overwrite.Standard => existing.Size != source.Size
                || (!Stamp(existing).Equals(Stamp(source)) && !await HaveOneChecksumAsync(existing, source, cancellation)),
            Overwrite.Deep => await files.DigestAsync(existing.Path, cancellation) != await files.DigestAsync(source.Path, cancellation),
            _ => true,
        };

    // A copy keeps its source's version only where versions are digests of the content, which they are not on Azure, for one.
    // The bucket is asked first, so that no file on the disk is read in vain.
    private async Task<bool> HaveOneChecksumAsync(FileEntry copy, FileEntry source, CancellationToken cancellation)
    {
        var (stored, other) = files.IsOnDisk(copy.Path) ? (source, copy) : (copy, source);
        return files.Locate(stored.Path).IsInBucket
            && await files.ChecksumAsync(stored, cancellation) is { } checksum
            && checksum == await files.ChecksumAsync(other, cancellation);
    }

    private static object Stamp(FileEntry file) => (object?)file.Version ?? file.Modified;
}
