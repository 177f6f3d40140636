using Sluice.Storage;

namespace Sluice.Workflow.Caching;

/// <summary>
/// Tells what lies in task directories in a bucket, from listings of the whole work directory where those are cheaper than one for
/// each. Hashes spread tasks evenly, so the first page shows whether that is so. Any thread may call it.
/// </summary>
/// <param name="files">The file system.</param>
/// <param name="work">The work directory.</param>
/// <param name="clock">Ages the listings.</param>
/// <param name="isOfInterest">Chooses what to remember, by a try's hash and a name in its directory.</param>
internal sealed class WorkSurvey(FileSystem files, WorkDirectory work, TimeProvider clock, Func<string, string, bool> isOfInterest)
{
    // About five tasks. With fewer on a page, most of the work directory is other sessions'.
    private const int FewestKeptOfAPage = 16;

    private readonly Lock gate = new();

    // One for each first digit of a hash, so that sixteen pages can be on their way at once.
    private readonly Dictionary<char, (FolderListing Listing, long Began)> parts = [];

    /// <summary>A try's directory, and at least all that is of interest in it.</summary>
    public async Task<IReadOnlyList<FileEntry>> ListAsync(string hash, CancellationToken cancellation)
    {
        var directory = work.DirectoryOf(hash);
        return await PartFor(hash[0]).FindAsync(directory, cancellation)
            ?? await files.ListAsync(directory, int.MaxValue, cancellation).Prepend(new(directory, IsDirectory: true))
                .ToListAsync(cancellation);
    }

    private FolderListing PartFor(char digit)
    {
        lock (gate)
        {
            if (!parts.TryGetValue(digit, out var part) || clock.GetElapsedTime(part.Began) > FolderListing.Lifetime)
            {
                var listing = new FolderListing(files, work.Path, IsWorthAPage) { Start = $"{digit}", IsOfInterest = IsOfInterest };
                parts[digit] = part = (listing, clock.GetTimestamp());
            }

            return part.Listing;
        }
    }

    private bool IsOfInterest(string name) => name.Split('/', 3) is [var first, var rest, var inside] && isOfInterest(first + rest, inside);

    // However large the session was, a launch that asks for few of its tasks reads few pages.
    private static bool IsWorthAPage(ListingTally tally) => tally.Pages < tally.Questions && tally.Kept >= tally.Pages * FewestKeptOfAPage;
}
