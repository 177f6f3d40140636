using Sluice.Storage;

namespace Sluice.Workflow.Caching;

/// <summary>What a listing has cost and what it has been good for.</summary>
/// <param name="Pages">How many requests it took.</param>
/// <param name="Kept">How many of its entries were of interest.</param>
/// <param name="Questions">How often it was asked, the present question included.</param>
/// <param name="Answers">How many of those it answered.</param>
internal readonly record struct ListingTally(int Pages, int Kept, int Questions, int Answers);

/// <summary>
/// All below a folder in a bucket, read a page at a time and only as far as questions need it. One request thus answers for up to a
/// thousand files. It vouches for what it has seen, and never for an absence. Any thread may call it.
/// </summary>
/// <param name="files">The file system.</param>
/// <param name="folder">What to list.</param>
/// <param name="isWorthAPage">Whether to read on for a question that lies beyond what was read.</param>
internal sealed class FolderListing(FileSystem files, StorePath folder, Func<ListingTally, bool> isWorthAPage)
{
    /// <summary>For how long a listing may stand in for the store.</summary>
    public static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(5);

    private const int PageSize = 1000;

    private static readonly Comparer<Seen> ByName = Comparer<Seen>.Create((left, right) => string.CompareOrdinal(left.Name, right.Name));

    private readonly Lock gate = new();
    private readonly List<Seen> kept = [];
    private IAsyncEnumerator<FileEntry>? cursor;
    private Task reading = Task.CompletedTask;
    private ListingTally tally;
    private string reached = "";
    private Progress progress;

    private enum Progress
    {
        Partial,
        Complete,
        GivenUp,
    }

    /// <summary>With what every name in the listing starts.</summary>
    public string Start { get; init; } = "";

    /// <summary>Chooses the entries to remember by their names within the folder. A folder's ends in a slash.</summary>
    public Func<string, bool> IsOfInterest { get; init; } = _ => true;

    /// <summary>The entry for a path, then all below it; null if the listing cannot tell.</summary>
    public async Task<IReadOnlyList<FileEntry>?> FindAsync(StorePath path, CancellationToken cancellation)
    {
        var name = path.RelativeTo(folder)!;
        for (var isNew = true; ; isNew = false)
        {
            Task page;
            lock (gate)
            {
                tally = tally with { Kept = kept.Count, Questions = tally.Questions + (isNew ? 1 : 0) };
                if (Find(name) is { } found)
                {
                    tally = tally with { Answers = tally.Answers + (found.Count > 0 ? 1 : 0) };
                    return found.Count > 0 ? found : null;
                }

                if (reading.IsCompleted)
                {
                    if (progress == Progress.GivenUp || !isWorthAPage(tally))
                    {
                        return null;
                    }

                    tally = tally with { Pages = tally.Pages + 1 };
                    reading = Task.Run(() => ReadPageAsync(cancellation), cancellation);
                }

                page = reading;
            }

            await page;
        }
    }

    // Null until the listing has passed the name. In the order of keys, '0' comes right after the slash.
    private List<FileEntry>? Find(string name)
    {
        if (kept.BinarySearch(new(name), ByName) is >= 0 and var file)
        {
            return [ToEntry(kept[file])];
        }

        if (progress != Progress.Complete && string.CompareOrdinal(reached, $"{name}0") < 0)
        {
            return null;
        }

        var (first, end) = (kept.BinarySearch(new($"{name}/"), ByName), kept.BinarySearch(new($"{name}0"), ByName));
        return first < 0 ? [] : kept[first..(end < 0 ? ~end : end)].ConvertAll(ToEntry);
    }

    private async Task ReadPageAsync(CancellationToken cancellation)
    {
        var (page, last, outcome) = (new List<Seen>(), reached, Progress.Partial);
        try
        {
            cursor ??= files.ListAsync(folder, Start, int.MaxValue, cancellation).GetAsyncEnumerator(cancellation);
            for (var objects = 0; objects < PageSize;)
            {
                if (!await cursor.MoveNextAsync())
                {
                    outcome = Progress.Complete;
                    break;
                }

                var entry = cursor.Current;
                var name = $"{entry.Path.RelativeTo(folder)}{(entry.IsDirectory ? "/" : "")}";

                // Not every store keeps its keys in order, or gives versions.
                if (string.CompareOrdinal(name, last) <= 0 || entry is { IsDirectory: false, Version: null })
                {
                    (last, outcome) = (reached, Progress.GivenUp);
                    page.Clear();
                    break;
                }

                if (IsOfInterest(name))
                {
                    page.Add(new(name, entry.Size, entry.Version));
                }

                objects += entry.IsDirectory ? 0 : 1;
                last = name;
            }
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // One may be allowed to read a file but not to list its folder. Whoever asks the store itself meets any fault that matters.
            outcome = Progress.GivenUp;
        }

        lock (gate)
        {
            kept.AddRange(page);
            (reached, progress) = (last, outcome);
        }
    }

    private FileEntry ToEntry(Seen seen) => new(folder.Join(seen.Name), seen.Name.EndsWith('/'), seen.Size) { Version = seen.Version };

    private readonly record struct Seen(string Name, long Size = 0, string? Version = null);
}
