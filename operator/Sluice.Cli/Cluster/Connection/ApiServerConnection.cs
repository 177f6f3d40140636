using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>Sends requests to the API server as the user. Their credentials go to no other server.</summary>
internal sealed class ApiServerConnection : IDisposable
{
    private static readonly TimeSpan ConnectPatience = TimeSpan.FromSeconds(30);

    private readonly ClusterTarget target;
    private readonly Invocation invocation;
    private readonly TimeSpan? patience;
    private readonly Uri server;
    private readonly HttpClient client;
    private readonly SemaphoreSlim renewing = new(1);
    private volatile Credentials? credentials;

    public ApiServerConnection(ClusterTarget target, Invocation invocation, TimeSpan? patience)
    {
        (this.target, this.invocation, this.patience) = (target, invocation, patience);
        var address = target.Cluster.Server ?? "";
        server = AddressOf($"{(address.Contains("://", StringComparison.Ordinal) ? "" : "https://")}{address.TrimEnd('/')}/", "server");
        client = new(CreateHandler()) { Timeout = Timeout.InfiniteTimeSpan };
        client.DefaultRequestHeaders.UserAgent.Add(new("kubectl-sluice", Product.Version));
    }

    /// <summary>An answer of any status, whose body is still arriving.</summary>
    /// <param name="path">Relative to the server.</param>
    /// <param name="prepare">Sets the method, the headers and the body, once for each try.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="ClusterException">No answer came.</exception>
    public async Task<HttpResponseMessage> SendAsync(string path, Action<HttpRequestMessage> prepare, CancellationToken cancellation)
    {
        var used = await CredentialsAsync(refused: null, cancellation);
        var response = await SendOnceAsync(path, prepare, used, cancellation);
        if (response.StatusCode != HttpStatusCode.Unauthorized || target.User.Exec is null)
        {
            return response;
        }

        response.Dispose();
        return await SendOnceAsync(path, prepare, await CredentialsAsync(used, cancellation), cancellation);
    }

    public void Dispose()
    {
        client.Dispose();
        renewing.Dispose();
    }

    private async Task<HttpResponseMessage> SendOnceAsync(
        string path, Action<HttpRequestMessage> prepare, Credentials used, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(server, path)) { Version = HttpVersion.Version20 };
        prepare(request);
        Identify(request, used);
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancellation);

        // An upload is answered only at its end.
        waiting.CancelAfter(patience is { } limit && request.Content is not StreamContent ? limit : Timeout.InfiniteTimeSpan);
        try
        {
            return await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, waiting.Token);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            var cause = error is HttpRequestException ? error.GetBaseException().Message : "It did not answer in time.";
            throw new ClusterException(HttpStatusCode.BadGateway, $"Cannot reach the API server at {server.Authority}: {cause}");
        }
    }

    private void Identify(HttpRequestMessage request, Credentials used)
    {
        var user = target.User;
        (string Name, string? Value)[] headers =
        [
            ("Host", target.Cluster.TlsServerName),
            ("Authorization", string.IsNullOrEmpty(used.Token) || server.Scheme != "https" ? null : $"Bearer {used.Token.Trim()}"),
            ("Impersonate-User", user.As),
            ("Impersonate-Uid", user.AsUid),
            ("Impersonate-Group", Only(user.AsGroups)),
            .. (user.AsUserExtra ?? []).Select(extra => ($"Impersonate-Extra-{Uri.EscapeDataString(extra.Key)}", Only(extra.Value))),
        ];
        foreach (var (name, value) in headers.Where(header => !string.IsNullOrEmpty(header.Value)))
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }
    }

    // HttpClient joins the values of a header with commas, and the API server would take them for one name.
    private static string? Only(List<string>? values) => values is { Count: > 1 }
        ? throw new CommandException($"Only one of {string.Join(", ", values)} can be impersonated at a time.")
        : values?.FirstOrDefault();

    private async Task<Credentials> CredentialsAsync(Credentials? refused, CancellationToken cancellation)
    {
        await renewing.WaitAsync(cancellation);
        try
        {
            return credentials is { } known && known.Expires > DateTimeOffset.UtcNow && !ReferenceEquals(known, refused)
                ? known
                : credentials = await Credentials.ObtainAsync(target, invocation);
        }
        finally
        {
            renewing.Release();
        }
    }

    private SocketsHttpHandler CreateHandler() => new()
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        AutomaticDecompression = DecompressionMethods.GZip,
        ConnectTimeout = ConnectPatience,
        KeepAlivePingDelay = ConnectPatience,
        KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
        Proxy = target.Cluster.ProxyUrl is { Length: > 0 } proxy ? ProxyAt(AddressOf(proxy, "proxy-url")) : null,
        SslOptions = TlsOptions(),
    };

    [SuppressMessage("Security", "CA5359", Justification = "Only under insecure-skip-tls-verify, which asks for just this.")]
    private SslClientAuthenticationOptions TlsOptions()
    {
        var options = new SslClientAuthenticationOptions
        {
            LocalCertificateSelectionCallback = (_, _, _, _, _) => credentials?.Certificate!,
        };
        if (target.Cluster.InsecureSkipTlsVerify)
        {
            options.RemoteCertificateValidationCallback = (_, _, _, _) => true;
        }
        else if (Credentials.Pem(target.Cluster.CertificateAuthorityData, target.Cluster.CertificateAuthority) is { } authorities)
        {
            options.CertificateChainPolicy =
                new() { TrustMode = X509ChainTrustMode.CustomRootTrust, RevocationMode = X509RevocationMode.NoCheck };
            try
            {
                options.CertificateChainPolicy.CustomTrustStore.ImportFromPem(authorities);
            }
            catch (CryptographicException error)
            {
                throw new CommandException($"The cluster's certificate authority cannot be read: {error.Message}");
            }
        }

        return options;
    }

    private static WebProxy ProxyAt(Uri address) => new(address)
    {
        Credentials = address.UserInfo.Split(':', 2) is [var name, var password]
            ? new NetworkCredential(Uri.UnescapeDataString(name), Uri.UnescapeDataString(password))
            : null,
    };

    private static Uri AddressOf(string text, string field) =>
        Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https" or "socks5"
            ? address
            : throw new CommandException($"The cluster's {field} is not a web address.");
}
