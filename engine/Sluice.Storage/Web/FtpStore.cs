using System.Collections.Concurrent;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Web;

/// <summary>Files on FTP servers, each known by its size and time. As on the web, there are no folders.</summary>
internal sealed class FtpStore(StoreSettings settings) : ReadOnlyStore
{
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, Patience> servers = [];
    private readonly ConcurrentDictionary<StorePath, FileEntry> known = [];

    protected override string WhyReadOnly => "an FTP address can only be read";

    public override async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation)
    {
        try
        {
            return await DescribeAsync(path, cancellation);
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    public override IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        AsyncEnumerable.Empty<FileEntry>();

    public override async Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation)
    {
        var entry = await DescribeAsync(path, cancellation);
        return new Download(
            new(path, entry.Size, (rest, token) => RetrieveAsync(entry, rest.Start, token)), Stream.Null, PatienceFor(path));
    }

    private async Task<FileEntry> DescribeAsync(StorePath path, CancellationToken cancellation) =>
        known.GetValueOrDefault(path) ?? known.GetOrAdd(path, await PatienceFor(path).SendAsync(path, async token =>
        {
            using var session = await FtpSession.OpenAsync(path, settings.Policy, token);
            return await session.DescribeAsync(token);
        }, cancellation));

    private async Task<Stream> RetrieveAsync(FileEntry file, long start, CancellationToken cancellation)
    {
        var session = await FtpSession.OpenAsync(file.Path, settings.Policy, cancellation);
        try
        {
            return await session.DescribeAsync(cancellation) == file
                ? await session.RetrieveAsync(start, cancellation)
                : throw new IOException($"{file.Path.Shown} has changed since the run first saw it.");
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    // Public archives allow a visitor only a few connections.
    private Patience PatienceFor(StorePath path) => servers.GetOrAdd(path.Authority, _ => new(settings, LongestOutage, requestsAtOnce: 4));
}
