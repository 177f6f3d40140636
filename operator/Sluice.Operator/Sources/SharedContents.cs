using System.Security.Cryptography;
using Sluice.Storage.Snapshots;

namespace Sluice.Operator.Sources;

/// <summary>
/// Keeps one copy of a file that the sources of several runs have, for as long as any of them holds it. A source is most of
/// what a waiting run costs. Files are matched by content, so a run is never given one that it did not have.
/// </summary>
internal sealed class SharedContents
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, WeakReference<byte[]>> byDigest = [];

    public IReadOnlyList<SnapshotFile> Share(IReadOnlyList<SnapshotFile> files)
    {
        var digests = files.Select(file => Convert.ToBase64String(SHA256.HashData(file.Content))).ToList();
        lock (gate)
        {
            foreach (var (digest, _) in byDigest.Where(entry => !entry.Value.TryGetTarget(out _)))
            {
                byDigest.Remove(digest);
            }

            return [.. files.Zip(digests, (file, digest) => file with { Content = Share(digest, file.Content) })];
        }
    }

    private byte[] Share(string digest, byte[] content)
    {
        if (byDigest.TryGetValue(digest, out var reference) && reference.TryGetTarget(out var known))
        {
            return known;
        }

        byDigest[digest] = new(content);
        return content;
    }
}
