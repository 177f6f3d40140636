using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Remote;

/// <summary>The one way out: every connection that is made for a run, after a redirect too, is opened here.</summary>
internal static class Network
{
    public const string BundleVariable = "SLUICE_CA_BUNDLE";

    private const string CertificateMark = "-----BEGIN CERTIFICATE-----";

    public static HttpMessageHandler CreateHandler(StoreVariables variables, bool followRedirects = false) => variables.Policy is { } policy
        ? new GuardedHandler(policy, () => CreateSockets(variables, followRedirects))
        : CreateSockets(variables, followRedirects);

    /// <summary>A client without a time limit, since <see cref="Patience"/> sets one for each request.</summary>
    public static HttpClient CreateClient(StoreVariables variables, bool followRedirects = false) =>
        new(CreateHandler(variables, followRedirects)) { Timeout = Timeout.InfiniteTimeSpan };

    /// <exception cref="RefusedAddressException">The policy permits none of the server's addresses.</exception>
    public static Task<NetworkStream> ConnectAsync(DnsEndPoint server, NetworkPolicy? policy, CancellationToken cancellation) =>
        OpenAsync(async socket => await (policy is null
            ? socket.ConnectAsync(server, cancellation)
            : socket.ConnectAsync(await policy.ResolveAsync(server.Host, cancellation), server.Port, cancellation)));

    /// <summary>Another port of the machine to which a connection leads already.</summary>
    public static Task<NetworkStream> ConnectBesideAsync(NetworkStream open, int port, CancellationToken cancellation) =>
        OpenAsync(socket => socket.ConnectAsync(((IPEndPoint)open.Socket.RemoteEndPoint!).Address, port, cancellation));

    private static SocketsHttpHandler CreateSockets(StoreVariables variables, bool followRedirects) => new()
    {
        ConnectTimeout = TimeSpan.FromSeconds(10),
        AllowAutoRedirect = followRedirects,
        MaxAutomaticRedirections = 20,
        UseCookies = followRedirects,

        // A store's addresses change, and a connection that is always busy would never learn of it.
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        SslOptions = { RemoteCertificateValidationCallback = TrustAlso(AuthoritiesOf(variables)) },
    };

    private static async Task<NetworkStream> OpenAsync(Func<Socket, ValueTask> connect)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await connect(socket);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static X509Certificate2Collection AuthoritiesOf(StoreVariables variables)
    {
        var authorities = new X509Certificate2Collection();
        foreach (var name in new[] { BundleVariable, "AWS_CA_BUNDLE" })
        {
            try
            {
                authorities.ImportFromPem(variables.Document(name, CertificateMark));
            }
            catch (CryptographicException error)
            {
                throw new IOException($"{name} is not a list of certificates in PEM form: {error.Message}", error);
            }
        }

        return authorities;
    }

    private static RemoteCertificateValidationCallback? TrustAlso(X509Certificate2Collection authorities) => authorities.Count == 0
        ? null
        : (_, certificate, chain, errors) =>
        {
            if (errors != SslPolicyErrors.RemoteCertificateChainErrors || certificate is not X509Certificate2 presented || chain is null)
            {
                return errors == SslPolicyErrors.None;
            }

            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
            return chain.Build(presented);
        };
}
