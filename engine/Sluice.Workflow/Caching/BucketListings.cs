using Sluice.Storage;

namespace Sluice.Workflow.Caching;

/// <summary>
/// Answers questions about files anywhere in buckets from listings, once several have been asked about one folder. A listing goes on
/// for as long as it gives answers, so a few files in a vast folder cost a few pages. Any thread may call it.
/// </summary>
internal sealed class BucketListings(FileSystem files, TimeProvider clock)
{
    private const int MissesBeforeListing = 8;
    private const int MissesForAPage = 16;
    private const int MostPages = 500;

    private readonly Lock gate = new();
    private readonly Dictionary<StorePath, Demand> demands = [];
    private long cleared = clock.GetTimestamp();

    /// <summary>The entry for a path, then all below it; null if the store itself must be asked.</summary>
    /// <param name="path">The file or folder.</param>
    /// <param name="since">A timestamp. No listing that began before it is used.</param>
    /// <param name="cancellation">Stops the listing for good.</param>
    public async Task<IReadOnlyList<FileEntry>?> FindAsync(StorePath path, long since, CancellationToken cancellation)
    {
        var located = files.Locate(path);
        if (!located.IsInBucket)
        {
            return null;
        }

        if (Nearest(located, since) is { } listing && await listing.FindAsync(located, cancellation) is { } found)
        {
            return [.. found.Select(entry => entry with { Path = path.Join(entry.Path.RelativeTo(located)!) })];
        }

        NoteMiss(located, since);
        return null;
    }

    private FolderListing? Nearest(StorePath path, long since)
    {
        lock (gate)
        {
            if (clock.GetElapsedTime(cleared) > FolderListing.Lifetime)
            {
                demands.Clear();
                cleared = clock.GetTimestamp();
            }

            return FoldersAbove(path).Select(folder => demands.GetValueOrDefault(folder)?.ListingSince(since))
                .FirstOrDefault(listing => listing is not null);
        }
    }

    // A folder's first miss also counts for the one above, which is how files in a folder for each sample come to share a listing.
    private void NoteMiss(StorePath path, long since)
    {
        lock (gate)
        {
            foreach (var folder in FoldersAbove(path))
            {
                var demand = demands.TryGetValue(folder, out var known) ? known : demands[folder] = new();
                if (demand.ListingSince(since) is null && ++demand.Misses == demand.Threshold)
                {
                    // Questions may keep coming that are newer than any listing, so each further one takes twice as many.
                    (demand.Listing, demand.Began) = (new(files, folder, IsWorthAPage), clock.GetTimestamp());
                    demand.Threshold *= 2;
                }

                if (demand.Misses > 1)
                {
                    return;
                }
            }
        }
    }

    private static bool IsWorthAPage(ListingTally tally) =>
        tally.Pages < Math.Min(MostPages, 2 + (tally.Questions / MissesForAPage) + (2 * tally.Answers));

    private static IEnumerable<StorePath> FoldersAbove(StorePath path)
    {
        for (var folder = path.Parent; folder is not null; folder = folder.Parent)
        {
            yield return folder;
        }
    }

    private sealed class Demand
    {
        public int Misses { get; set; }

        public int Threshold { get; set; } = MissesBeforeListing;

        public FolderListing? Listing { get; set; }

        public long Began { get; set; }

        public FolderListing? ListingSince(long timestamp) => Began > timestamp ? Listing : null;
    }
}
