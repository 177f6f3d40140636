namespace Sluice.Api.Views;

/// <param name="Total">How many files match, on all pages.</param>
/// <param name="Bytes">Their size together.</param>
/// <param name="Files">In order of name.</param>
public sealed record OutputPage(int Total, long Bytes, IReadOnlyList<PublishedFile> Files)
{
    public const int LongestPage = 10_000;
}

/// <param name="Name">Unique in the run: the path below its output directory or launch directory, or else the bucket and key.</param>
/// <param name="Address">Where it is.</param>
/// <param name="Size">In bytes.</param>
/// <param name="Modified">When it was stored.</param>
public sealed record PublishedFile(string Name, string Address, long Size, DateTimeOffset Modified);

/// <param name="Address">Where the file belongs.</param>
/// <param name="IsStored">Whether that content is there now.</param>
public sealed record UploadReceipt(string Address, bool IsStored);
