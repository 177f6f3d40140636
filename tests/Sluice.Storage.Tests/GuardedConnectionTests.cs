using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;
using Sluice.Tests.Servers;

namespace Sluice.Storage.Tests;

/// <summary>Two servers of the test's own, of which the policy allows the first. Every name and redirect leads to one of them.</summary>
public sealed class GuardedConnectionTests : IDisposable
{
    private static readonly IPAddress Forbidden = IPAddress.Parse("127.0.0.2");

    private readonly ConcurrentQueue<string> welcomed = [];
    private readonly ConcurrentQueue<string> intruded = [];
    private readonly TestServer allowed;
    private readonly TestServer forbidden;
    private NetworkPolicy policy = NetworkPolicy.Allowing("127.0.0.1") with { Proxy = new WebProxy(), Resolver = ResolveAsync };

    public GuardedConnectionTests()
    {
        allowed = new(AnswerAsync);
        forbidden = new(context => Task.Run(() => intruded.Enqueue(TestServer.TargetOf(context))), Forbidden);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private int ForbiddenPort => new Uri(forbidden.Address).Port;

    [Theory]
    [InlineData("http://127.0.0.2:PORT/file")]
    [InlineData("https://127.0.0.2:PORT/file")]
    [InlineData("ftp://127.0.0.2:PORT/file")]
    [InlineData("http://2130706434:PORT/file")]
    [InlineData("http://[::ffff:127.0.0.2]:PORT/file")]
    [InlineData("http://forbidden.test:PORT/file")]
    [InlineData("ftp://forbidden.test:PORT/file")]
    [InlineData("ALLOWED/go?to=http://127.0.0.2:PORT/file")]
    [InlineData("ALLOWED/go?to=ALLOWED/go?to=http://forbidden.test:PORT/file")]
    public Task A_web_address_is_judged_where_it_leads(string address) => AssertRefusedAsync(address);

    [Theory]
    [InlineData("s3", "AWS_ENDPOINT_URL=FORBIDDEN")]
    [InlineData("s3", "SLUICE_MIRRORS=s3://bucket=FORBIDDEN")]
    [InlineData("gs", "STORAGE_EMULATOR_HOST=FORBIDDEN")]
    [InlineData("az", "AZURE_STORAGE_ACCOUNT_NAME=a", "AZURE_STORAGE_SERVICE_ENDPOINT=FORBIDDEN/a")]
    [InlineData("az", "AZURE_STORAGE_CONNECTION_STRING=BlobEndpoint=FORBIDDEN/a;SharedAccessSignature=sig=a")]
    public Task The_endpoint_of_a_store_is_held_to_the_policy(string scheme, params string[] variables) =>
        AssertRefusedAsync($"{scheme}://bucket/file", variables);

    [Fact]
    public Task The_token_address_in_a_Google_key_is_held_to_the_policy()
    {
        using var key = RSA.Create(2048);
        var account = new JsonObject
        {
            ["type"] = "service_account",
            ["client_email"] = "runs@project.invalid",
            ["private_key"] = key.ExportPkcs8PrivateKeyPem(),
            ["token_uri"] = $"{forbidden.Address}/token",
        };
        return AssertRefusedAsync("gs://bucket/file", "SLUICE_GCS_ENDPOINT=ALLOWED", $"GOOGLE_APPLICATION_CREDENTIALS={account}");
    }

    [Fact]
    public Task The_authority_of_an_Azure_principal_is_held_to_the_policy() => AssertRefusedAsync(
        "az://bucket/file",
        "AZURE_STORAGE_ACCOUNT_NAME=a", $"AZURE_STORAGE_SERVICE_ENDPOINT={allowed.Address.Replace("http", "https")}/a",
        "AZURE_TENANT_ID=t", "AZURE_CLIENT_ID=c", "AZURE_CLIENT_SECRET=s", "AZURE_AUTHORITY_HOST=FORBIDDEN");

    [Fact]
    public async Task An_allowed_redirect_is_followed_without_the_login_and_a_loop_ends()
    {
        var start = allowed.Address.Replace("//", "//user:word@");

        Assert.Equal("content", await ReadAsync($"{start}/go?to=ALLOWED/file"));
        Assert.Equal([true, false], welcomed.Select(request => request.Contains("Basic")));
        Assert.Contains("loop", (await Assert.ThrowsAsync<IOException>(() => ReadAsync("ALLOWED/loop"))).Message);
    }

    [Fact]
    public async Task Of_a_name_with_several_addresses_only_the_allowed_one_is_tried()
    {
        // A socket that does not listen refuses callers, and keeps other tests' servers off its port.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var port = ((IPEndPoint)closed.LocalEndPoint!).Port;
        using var fallback = new TcpListener(Forbidden, port);
        fallback.Start();

        await Assert.ThrowsAsync<IOException>(() => ReadAsync($"http://both.test:{port}/file", "SLUICE_STORE_PATIENCE=0"));

        Assert.False(fallback.Pending());
        Assert.Equal("content", await ReadAsync(allowed.Address.Replace("127.0.0.1", "both.test")));
    }

    [Fact]
    public async Task A_proxy_is_reached_wherever_it_is_but_is_asked_only_for_what_the_policy_allows()
    {
        policy = NetworkPolicy.Allowing("listed.test") with { Proxy = new AnyProxy(new(allowed.Address)), Resolver = ResolveAsync };

        Assert.Equal("content", await ReadAsync("http://listed.test/file"));
        await AssertRefusedAsync("http://listed.test/go?to=http://forbidden.test:PORT/file");
        await AssertRefusedAsync("http://both.test:PORT/file");
        await AssertRefusedAsync("http://unlisted.test/file");
        await AssertRefusedAsync("ALLOWED/file");
        Assert.All(welcomed, request => Assert.StartsWith("http://listed.test/", request));
    }

    [Fact]
    public async Task The_address_that_a_certificate_gives_for_its_issuer_is_not_visited()
    {
        using var issuer = ECDsa.Create();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=leaf", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509AuthorityInformationAccessExtension(null, [$"{forbidden.Address}/issuer.cer"]));
        var now = DateTimeOffset.UtcNow;
        var signer = X509SignatureGenerator.CreateForECDsa(issuer);
        using var unkeyed = request.Create(new("CN=absent"), signer, now.AddDays(-1), now.AddDays(1), [1]);
        using var certificate = unkeyed.CopyWithPrivateKey(key);
        using var server = new TestServer(AnswerAsync, IPAddress.Loopback, certificate);

        // The server, too, may look for the issuer as it starts.
        intruded.Clear();
        var error = await Assert.ThrowsAsync<IOException>(() => ReadAsync($"{server.Address}/file", "SLUICE_STORE_PATIENCE=0"));

        Assert.Contains("certificate", error.Message);
        Assert.Empty(intruded);
    }

    public void Dispose()
    {
        allowed.Dispose();
        forbidden.Dispose();
    }

    private static Task<IPAddress[]> ResolveAsync(string host, CancellationToken cancellation) => Task.FromResult<IPAddress[]>(host switch
    {
        "forbidden.test" => [Forbidden],
        "both.test" => [Forbidden, IPAddress.Loopback],
        _ => [],
    });

    private async Task AssertRefusedAsync(string address, params string[] variables)
    {
        var error = await Assert.ThrowsAsync<IOException>(() => ReadAsync(address, variables));

        Assert.Matches("^Cannot reach .*network.allow", error.Message);
        Assert.DoesNotContain("tried", error.Message);
        Assert.Empty(intruded);
    }

    private async Task<string> ReadAsync(string address, params string[] variables)
    {
        var given = variables.Select(variable => Fill(variable).Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[1]);
        using var files = new FileSystem().AddRemoteStores(new(given, Trust.None) { Policy = policy });
        return await files.ReadTextAsync(StorePath.Parse(Fill(address)), Token);
    }

    private string Fill(string text) =>
        text.Replace(":PORT", $":{ForbiddenPort}").Replace("ALLOWED", allowed.Address).Replace("FORBIDDEN", forbidden.Address);

    private async Task AnswerAsync(HttpContext context)
    {
        welcomed.Enqueue($"{TestServer.TargetOf(context)} {context.Request.Headers.Authorization}");
        if (context.Request.Path.Value is "/go" or "/loop")
        {
            context.Response.Redirect(context.Request.Query["to"].FirstOrDefault() ?? "/loop");
            return;
        }

        await context.Response.WriteAsync("content");
    }

    private sealed record AnyProxy(Uri Address) : IWebProxy
    {
        public ICredentials? Credentials { get; set; }

        public Uri GetProxy(Uri destination) => Address;

        public bool IsBypassed(Uri host) => false;
    }
}
