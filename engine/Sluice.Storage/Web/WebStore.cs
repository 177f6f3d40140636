using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Web;

/// <summary>
/// Files on web servers. The first stat of each is kept, so that it has one identity for the length of a run. A later read is refused
/// if the server's marks show a change. A change goes unnoticed where they are unsteady, or in a large file that has none.
/// </summary>
internal sealed class WebStore(StoreSettings settings) : ReadOnlyStore, IDisposable
{
    private const long LargestDigested = 1 << 20;
    private const long MostKeptBytes = 4 << 20;
    private const int ConfirmingHeads = 3;

    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(5);

    private readonly Connection<HttpClient> connection = new(settings, variables => Network.CreateClient(variables, followRedirects: true));
    private readonly ConcurrentDictionary<string, Patience> servers = [];
    private readonly ConcurrentDictionary<StorePath, SeenFile> known = [];
    private long keptBytes;

    protected override string WhyReadOnly => "a web address can only be read";

    public override async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation)
    {
        try
        {
            return (known.GetValueOrDefault(path) ?? known.GetOrAdd(path, await DescribeAsync(path, cancellation))).Entry;
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }

    /// <summary>The web has no folders.</summary>
    public override IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        AsyncEnumerable.Empty<FileEntry>();

    public override Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation) =>
        known.GetValueOrDefault(path)?.Content is { } kept
            ? Task.FromResult<Stream>(new MemoryStream(kept, writable: false))
            : DownloadAsync(path, cancellation);

    public void Dispose() => connection.Dispose();

    private Task<Stream> DownloadAsync(StorePath path, CancellationToken cancellation) =>
        PatienceFor(path).SendAsync<Stream>(path, async token =>
        {
            var response = await GetAsync(path, start: 0, token);
            var (length, version) = (response.Content.Headers.ContentLength, VersionOf(response));
            var file = new RemoteFile(path, length, (rest, again) => ContinueAsync(path, version, length, rest.Start, again));
            return new Download(file, await response.Content.ReadAsStreamAsync(token), PatienceFor(path));
        }, cancellation);

    private async Task<SeenFile> DescribeAsync(StorePath path, CancellationToken cancellation)
    {
        using var response = await PatienceFor(path).SendAsync(path, token => HeadAsync(path, token), cancellation);
        var headers = response.Content.Headers;
        var entry = new FileEntry(path, IsDirectory: false, headers.ContentLength ?? 0, headers.LastModified ?? DateTimeOffset.UnixEpoch);
        var marks = WebMarks.Of(response);
        return (VersionOf(response), headers.ContentLength) switch
        {
            ({ } version, not null) => new SeenFile(entry with { Version = version }, marks),
            (null, > LargestDigested) => new SeenFile(entry with { Version = "unmarked" }, marks),
            _ => await MeasureAsync(entry, marks, cancellation),
        };
    }

    // Many servers refuse HEAD, each with a status of its own, and a signed address is good for GET alone.
    private async Task<HttpResponseMessage> HeadAsync(StorePath path, CancellationToken cancellation, bool hangsUp = false)
    {
        var response = await SendAsync(HttpMethod.Head, path, start: 0, cancellation, hangsUp);
        if (response is { StatusCode: HttpStatusCode.OK, Content.Headers.ContentLength: > 0 })
        {
            return response;
        }

        response.Dispose();
        return Accept(path, await SendAsync(HttpMethod.Get, path, start: 0, cancellation, hangsUp));
    }

    // What a server makes up on request has no size or version until it is read. It may differ each time, so a small one is kept.
    private async Task<SeenFile> MeasureAsync(FileEntry entry, WebMarks marks, CancellationToken cancellation)
    {
        await using var content = await DownloadAsync(entry.Path, cancellation);
        using var copy = new MemoryStream();
        using var digest = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var (buffer, size) = (new byte[64 << 10], 0L);
        while (await content.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            digest.AppendData(buffer, 0, count);
            size += count;
            if (size <= LargestDigested)
            {
                copy.Write(buffer.AsSpan(0, count));
            }
        }

        var isKept = size <= LargestDigested && Interlocked.Add(ref keptBytes, size) <= MostKeptBytes;
        var measured = entry with { Size = size, Version = Convert.ToHexStringLower(digest.GetHashAndReset()) };
        return new(measured, marks, isKept ? copy.ToArray() : null);
    }

    private async Task<HttpResponseMessage> GetAsync(StorePath path, long start, CancellationToken cancellation)
    {
        var response = Accept(path, await SendAsync(HttpMethod.Get, path, start, cancellation));
        try
        {
            return start == 0 && await HasChangedAsync(path, WebMarks.Of(response), cancellation)
                ? throw new IOException($"{path.Shown} has changed since the run first saw it. Resume the run to take its new content.")
                : response;
        }
        catch
        {
            response.Dispose();
            throw;
        }
    }

    // Marks may also differ by method, by replica or on each request. So further HEADs must agree on the new ones, and each closes its
    // connection, so that the next may reach another replica.
    private async Task<bool> HasChangedAsync(StorePath path, WebMarks served, CancellationToken cancellation)
    {
        if (known.GetValueOrDefault(path) is not { HasUnsteadyMarks: false } seen || seen.Marks.Fit(served))
        {
            return false;
        }

        var answers = new List<WebMarks>();
        while (answers.Count < ConfirmingHeads)
        {
            using var response = await HeadAsync(path, cancellation, hangsUp: true);
            var marks = WebMarks.Of(response);
            if (seen.Marks.Fit(marks) || !answers.TrueForAll(earlier => earlier.Fit(marks)))
            {
                known[path] = seen with { HasUnsteadyMarks = true };
                return false;
            }

            answers.Add(marks);
        }

        return true;
    }

    private async Task<Stream> ContinueAsync(StorePath path, string? version, long? length, long start, CancellationToken cancellation)
    {
        var response = await GetAsync(path, start, cancellation);
        var range = response.Content.Headers.ContentRange;
        var isOtherLength = length is not null && length != (range?.Length ?? response.Content.Headers.ContentLength);
        var mayBeOtherVersion = VersionOf(response) != version || (version, length) is (null, null);
        var leavesGap = range?.From > start;

        // Before the first byte other marks will do, but the reader stops at the length that the first answer gave.
        if (isOtherLength || (start > 0 && (mayBeOtherVersion || leavesGap)))
        {
            response.Dispose();
            throw new IOException($"The download of {path.Shown} broke off, and the file may have changed since it began.");
        }

        var content = await response.Content.ReadAsStreamAsync(cancellation);
        var skipped = new byte[64 << 10];

        // A server that knows no ranges starts again from the beginning.
        for (var position = range?.From ?? 0; position < start; position += skipped.Length)
        {
            await content.ReadExactlyAsync(skipped.AsMemory(0, (int)Math.Min(skipped.Length, start - position)), cancellation);
        }

        return content;
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpMethod method, StorePath path, long start, CancellationToken cancellation, bool hangsUp = false)
    {
        var address = Uri.TryCreate(path.ToString(), UriKind.Absolute, out var parsed)
            ? parsed
            : throw new IOException($"{path.Shown} is not a valid web address.");
        using var request = new HttpRequestMessage(method, address);
        request.Headers.UserAgent.Add(new ProductInfoHeaderValue("sluice", null));
        request.Headers.Accept.Add(new("*/*"));
        request.Headers.Range = start > 0 ? new(start, null) : null;
        request.Headers.ConnectionClose = hangsUp;
        if (address.UserInfo.Length > 0)
        {
            request.Headers.Authorization =
                new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo))));
        }

        return await (await connection.GetAsync(cancellation)).SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
    }

    private Patience PatienceFor(StorePath path) => servers.GetOrAdd(path.Authority, _ => new(settings, LongestOutage, requestsAtOnce: 16));

    private static HttpResponseMessage Accept(StorePath path, HttpResponseMessage response)
    {
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using var refusal = response;
        var answer = $"the server answered {(int)response.StatusCode} {response.ReasonPhrase}".TrimEnd();
        throw (int)response.StatusCode switch
        {
            404 or 410 => new FileNotFoundException($"No such file: {path.Shown}"),
            >= 300 and < 400 => new IOException($"Cannot fetch {path.Shown}: its redirects go round in a loop, or from https to http."),
            var status when StoreFault.IsBusy(status) =>
                new StoreFault(FaultKind.Busy, answer) { RetryAfter = response.Headers.RetryAfter?.Delta },
            _ => new IOException($"Cannot fetch {path.Shown}: {answer}."),
        };
    }

    private static string? VersionOf(HttpResponseMessage response) =>
        WebMarks.TagOf(response) ?? response.Content.Headers.LastModified?.ToString("u", CultureInfo.InvariantCulture);

    /// <summary>A file as the run first saw it, with its bytes if they are kept.</summary>
    private sealed record SeenFile(FileEntry Entry, WebMarks Marks, byte[]? Content = null, bool HasUnsteadyMarks = false);
}
