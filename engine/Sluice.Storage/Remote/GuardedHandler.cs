using System.Net;
using System.Security.Cryptography.X509Certificates;

namespace Sluice.Storage.Remote;

/// <summary>
/// Sends only what a <see cref="NetworkPolicy"/> permits. It follows redirects itself, since behind a proxy a new destination
/// needs no new connection, and would otherwise go unseen.
/// </summary>
internal sealed class GuardedHandler : HttpMessageHandler
{
    private readonly NetworkPolicy policy;
    private readonly int mostRedirects;
    private readonly HttpMessageInvoker direct;
    private readonly HttpMessageInvoker proxied;

    /// <param name="policy">Decides.</param>
    /// <param name="create">Makes a handler as it would be for a trusted run.</param>
    public GuardedHandler(NetworkPolicy policy, Func<SocketsHttpHandler> create)
    {
        var (toServers, toProxy) = (create(), create());
        this.policy = policy;
        mostRedirects = toServers.AllowAutoRedirect ? toServers.MaxAutomaticRedirections : 0;
        toServers.UseProxy = false;
        toServers.ConnectCallback = async (context, cancellation) => await Network.ConnectAsync(context.DnsEndPoint, policy, cancellation);
        (toProxy.Proxy, toProxy.CookieContainer) = (policy.Proxy, toServers.CookieContainer);
        (direct, proxied) = (Confine(toServers), Confine(toProxy));
    }

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        for (var redirects = 0; ; redirects++)
        {
            var response = await SendOnceAsync(request, cancellationToken);
            if (redirects == mostRedirects || DestinationOf(request, response) is not { } destination)
            {
                return response;
            }

            response.Dispose();
            (request.RequestUri, request.Headers.Authorization) = (destination, null);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            direct.Dispose();
            proxied.Dispose();
        }

        base.Dispose(disposing);
    }

    private async Task<HttpResponseMessage> SendOnceAsync(HttpRequestMessage request, CancellationToken cancellation)
    {
        var address = request.RequestUri!;
        if (policy.Proxy.IsBypassed(address) || policy.Proxy.GetProxy(address) is null)
        {
            return await direct.SendAsync(request, cancellation);
        }

        await policy.RequireForProxyAsync(address.IdnHost, cancellation);
        return await proxied.SendAsync(request, cancellation);
    }

    /// <summary>Where a redirect leads; null if there is none, or if it would send a body again or give up TLS.</summary>
    private static Uri? DestinationOf(HttpRequestMessage request, HttpResponseMessage response)
    {
        var isRedirect = response.StatusCode is (>= HttpStatusCode.MultipleChoices and <= HttpStatusCode.SeeOther)
            or HttpStatusCode.TemporaryRedirect or HttpStatusCode.PermanentRedirect;
        if (!isRedirect || request.Content is not null || response.Headers.Location is not { } location
            || !Uri.TryCreate(request.RequestUri, location, out var destination))
        {
            return null;
        }

        return destination.Scheme == "https" || destination.Scheme == request.RequestUri!.Scheme ? destination : null;
    }

    // A certificate names addresses for its issuer and its revocation, which .NET would fetch without asking the policy.
    private static HttpMessageInvoker Confine(SocketsHttpHandler handler)
    {
        handler.AllowAutoRedirect = false;
        handler.SslOptions.CertificateChainPolicy =
            new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck };
        return new(handler);
    }
}
