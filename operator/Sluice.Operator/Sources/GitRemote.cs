using System.Net;
using System.Net.Http.Headers;
using System.Text;
using Sluice.Storage.Remote;

namespace Sluice.Operator.Sources;

/// <summary>The two requests with which Git fetches over HTTP. Each call blocks, as the library that makes it expects.</summary>
internal sealed class GitRemote(Uri url, GitLogin? login, HttpClient http, SourceLimits limits, CancellationToken cancellation)
{
    private const string Service = "git-upload-pack";
    private const string Listing = $"/info/refs?service={Service}";

    private readonly byte[] block = new byte[64 << 10];
    private string root = url.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/');
    private AuthenticationHeaderValue? authorization;
    private long received;

    public Stream ListReferences()
    {
        var response = Send(HttpMethod.Get, Listing, null);

        // A repository that has moved takes the later requests at its new place.
        var reached = response.RequestMessage!.RequestUri!.AbsoluteUri;
        if (reached != root + Listing && reached.EndsWith(Listing, StringComparison.Ordinal))
        {
            (root, authorization) = (reached[..^Listing.Length], null);
        }

        if (response.StatusCode == HttpStatusCode.Unauthorized && authorization is null && LoginFor(new(root)) is { } proof)
        {
            response.Dispose();
            authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(proof)));
            response = Send(HttpMethod.Get, Listing, null);
        }

        return Accept(response, "advertisement");
    }

    public Stream UploadPack(byte[] wishes)
    {
        using var content = new ByteArrayContent(wishes) { Headers = { ContentType = new($"application/x-{Service}-request") } };
        return Accept(Send(HttpMethod.Post, $"/{Service}", content), "result");
    }

    /// <summary>Passes on the next part of an answer, and returns its length.</summary>
    public int Receive(Stream answer, Stream library, long room)
    {
        var count = answer.ReadAsync(block.AsMemory(0, (int)Math.Min(room, block.Length)), cancellation).AsTask().GetAwaiter().GetResult();
        received += count;
        limits.ReserveScratch?.Invoke(count);
        library.Write(block, 0, count);
        return received <= limits.DownloadBytes ? count : throw limits.DownloadTooLarge();
    }

    // The login is for the server that the run names, also over TLS, and not for wherever that sends us.
    private string? LoginFor(Uri server) =>
        server.Host != url.Host || (server.Port != url.Port && (server.Scheme, server.Port) != ("https", 443))
            ? throw new IOException($"it has moved to {server.AbsoluteUri}, which asks for a login. Give that address instead.")
            : login is null ? null : $"{login.Username}:{login.Password}";

    private HttpResponseMessage Send(HttpMethod method, string path, HttpContent? content)
    {
        using var request = new HttpRequestMessage(method, root + path) { Content = content, Headers = { Authorization = authorization } };

        // Some hosts answer anything else with a web page.
        request.Headers.UserAgent.ParseAdd("git/2.0 (sluice)");
        try
        {
            return http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation).GetAwaiter().GetResult();
        }
        catch (HttpRequestException error)
        {
            throw new IOException($"{(RefusedAddressException.Behind(error) ?? error.GetBaseException()).Message.TrimEnd('.')}.");
        }
    }

    private Stream Accept(HttpResponseMessage response, string kind)
    {
        if (response.IsSuccessStatusCode && response.Content.Headers.ContentType?.MediaType == $"application/x-{Service}-{kind}")
        {
            return response.Content.ReadAsStream(cancellation);
        }

        using var refusal = response;
        throw new IOException(response.StatusCode switch
        {
            HttpStatusCode.Unauthorized when authorization is null =>
                "the server asks for a login, or has no such repository. Check the address, or set spec.source.git.secretRef.",
            HttpStatusCode.Unauthorized => "the server refused the username and password of spec.source.git.secretRef.",
            _ when response.IsSuccessStatusCode => "the server's answer is not that of a Git repository. Check the address.",
            var status => $"the server answered {(int)status}.",
        });
    }
}
