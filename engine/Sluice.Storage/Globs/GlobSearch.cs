namespace Sluice.Storage.Globs;

public enum EntryFilter
{
    File,
    Directory,
    Any,
}

/// <param name="Type">Which kinds of entry match.</param>
/// <param name="Hidden">Whether names that start with a dot match a pattern that does not spell the dot.</param>
/// <param name="MaxDepth">How many levels of folders to enter; zero is the top folder alone.</param>
/// <param name="FollowLinks">Whether to enter linked folders.</param>
public sealed record GlobOptions(EntryFilter Type = EntryFilter.File, bool Hidden = false, int? MaxDepth = null, bool FollowLinks = true);

public static class GlobSearch
{
    /// <summary>What matches <paramref name="pattern"/> below <paramref name="folder"/>, in order of name.</summary>
    public static async Task<IReadOnlyList<FileEntry>> GlobAsync(
        this FileSystem files, StorePath folder, string pattern, GlobOptions options, CancellationToken cancellation)
    {
        var (fixedPart, wildPart) = Glob.Split(pattern.TrimEnd('/'));
        var root = folder.Resolve(fixedPart).Normalize();
        var glob = new Glob(wildPart);
        var showHidden = options.Hidden || wildPart.StartsWith('.') || wildPart.Contains("/.", StringComparison.Ordinal);
        var depth = options.MaxDepth is { } limit && limit < glob.Depth ? limit + 1 : glob.Depth;
        var linkedFolders = new List<StorePath>();
        var matches = new List<FileEntry>();
        await foreach (var entry in files.ListAsync(root, LiteralStartOf(wildPart), depth, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsOfType(entry, options.Type) && (showHidden || !entry.Path.Name.StartsWith('.'))
                && glob.IsMatch(entry.Path.RelativeTo(root)!) && !linkedFolders.Exists(entry.Path.IsWithin))
            {
                matches.Add(entry);
            }

            if (!options.FollowLinks && entry is { IsLink: true, IsDirectory: true })
            {
                linkedFolders.Add(entry.Path);
            }
        }

        return [.. matches.OrderBy(entry => entry.Path)];
    }

    private static string LiteralStartOf(string pattern) => pattern[..Math.Max(0, pattern.IndexOfAny(['*', '?', '[', '{', '\\', '/']))];

    private static bool IsOfType(FileEntry entry, EntryFilter type) =>
        type == EntryFilter.Any || entry.IsDirectory == (type == EntryFilter.Directory);
}
