using System.Security.Cryptography;
using Sluice.Storage.Snapshots;

namespace Sluice.Operator.Sources;

/// <summary>
/// Keeps one copy of a file, or of a whole source, that several runs have, for as long as any of them holds it. A source is most of
/// what a waiting run costs. Both are matched by content, so a run is never given what it did not have.
/// </summary>
internal sealed class SharedContents
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, WeakReference<byte[]>> contents = [];
    private readonly Dictionary<string, WeakReference<SnapshotStore>> snapshots = [];

    public IReadOnlyList<SnapshotFile> Share(IReadOnlyList<SnapshotFile> files)
    {
        var digests = files.Select(file => Convert.ToBase64String(SHA256.HashData(file.Content))).ToList();
        lock (gate)
        {
            Sweep(contents);
            return [.. files.Zip(digests, (file, digest) => file with { Content = Share(contents, digest, file.Content) })];
        }
    }

    /// <param name="digest">Of the whole source, as <see cref="SourceCopies"/> gives it.</param>
    /// <param name="create">Makes that source, if no run holds it.</param>
    public SnapshotStore Share(string digest, Func<SnapshotStore> create)
    {
        lock (gate)
        {
            if (Find(snapshots, digest) is { } known)
            {
                return known;
            }
        }

        // This hashes every file, which other runs must not wait for.
        var snapshot = create();
        lock (gate)
        {
            Sweep(snapshots);
            return Share(snapshots, digest, snapshot);
        }
    }

    private static void Sweep<T>(Dictionary<string, WeakReference<T>> byDigest)
        where T : class
    {
        foreach (var (digest, _) in byDigest.Where(entry => !entry.Value.TryGetTarget(out _)))
        {
            byDigest.Remove(digest);
        }
    }

    private static T? Find<T>(Dictionary<string, WeakReference<T>> byDigest, string digest)
        where T : class =>
        byDigest.TryGetValue(digest, out var reference) && reference.TryGetTarget(out var known) ? known : null;

    private static T Share<T>(Dictionary<string, WeakReference<T>> byDigest, string digest, T item)
        where T : class
    {
        if (Find(byDigest, digest) is { } known)
        {
            return known;
        }

        byDigest[digest] = new(item);
        return item;
    }
}
