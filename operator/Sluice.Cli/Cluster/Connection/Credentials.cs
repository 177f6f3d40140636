using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>What proves who the user is, until <paramref name="Expires"/>.</summary>
internal sealed record Credentials(string? Token, X509Certificate2? Certificate, DateTimeOffset Expires)
{
    private static readonly TimeSpan TokenFileLife = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(10);

    public static async Task<Credentials> ObtainAsync(ClusterTarget target, Invocation invocation)
    {
        var user = target.User;
        var token = user.TokenFile is { } file
            ? (await File.ReadAllTextAsync(file)).Trim()
            : user.Token ?? user.AuthProvider?.Config?.GetValueOrDefault("id-token");
        var certificate = CertificateOf(Pem(user.ClientCertificateData, user.ClientCertificate), Pem(user.ClientKeyData, user.ClientKey));
        return string.IsNullOrEmpty(token) && certificate is null && user.Exec is { } plugin
            ? await AskAsync(plugin, target.Cluster, invocation)
            : new(token, certificate, user.TokenFile is null ? DateTimeOffset.MaxValue : DateTimeOffset.UtcNow + TokenFileLife);
    }

    /// <summary>The text that a kubeconfig gives in base64 or as a file.</summary>
    public static string? Pem(string? data, string? file)
    {
        try
        {
            return data is { Length: > 0 } ? Encoding.UTF8.GetString(Convert.FromBase64String(data))
                : file is null ? null : File.ReadAllText(file);
        }
        catch (FormatException)
        {
            throw new CommandException("The kubeconfig holds a certificate or a key that is not base64.");
        }
    }

    private static X509Certificate2? CertificateOf(string? certificate, string? key)
    {
        try
        {
            return certificate is null ? null : X509Certificate2.CreateFromPem(certificate, key);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new CommandException($"The client certificate and its key cannot be used: {error.Message}");
        }
    }

    private static async Task<Credentials> AskAsync(ExecEntry plugin, ClusterEntry cluster, Invocation invocation)
    {
        var answer = await RunAsync(plugin, cluster, invocation);
        try
        {
            var status = JsonNode.Parse(answer)?["status"];
            var credentials = new Credentials(
                (string?)status?["token"],
                CertificateOf((string?)status?["clientCertificateData"], (string?)status?["clientKeyData"]),
                (DateTimeOffset?)status?["expirationTimestamp"] - Margin ?? DateTimeOffset.MaxValue);
            return credentials is { Token: null, Certificate: null } ? throw new FormatException() : credentials;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new CommandException($"The credential plugin '{plugin.Command}' gave neither a token nor a certificate.");
        }
    }

    // It keeps the terminal, on which it may ask the user to log in.
    private static async Task<string> RunAsync(ExecEntry plugin, ClusterEntry cluster, Invocation invocation)
    {
        var start = new ProcessStartInfo(plugin.Command, plugin.Args ?? []) { RedirectStandardOutput = true };
        var own = (plugin.Env ?? [])
            .Select(entry => KeyValuePair.Create(entry.GetValueOrDefault("name", ""), entry.GetValueOrDefault("value", "")));
        foreach (var (name, value) in invocation.Environment.Concat(own))
        {
            start.Environment[name] = value;
        }

        start.Environment["KUBERNETES_EXEC_INFO"] = Question(plugin, cluster).ToJsonString();
        try
        {
            using var process = Process.Start(start)!;
            var answer = await process.StandardOutput.ReadToEndAsync();
            await process.WaitForExitAsync();
            return process.ExitCode == 0
                ? answer
                : throw new CommandException($"The credential plugin '{plugin.Command}' ended with status {process.ExitCode}.");
        }
        catch (Exception error) when (error is Win32Exception or InvalidOperationException)
        {
            throw new CommandException($"The credential plugin '{plugin.Command}' cannot be started. {plugin.InstallHint}".TrimEnd());
        }
    }

    private static JsonObject Question(ExecEntry plugin, ClusterEntry cluster)
    {
        var spec = new JsonObject { ["interactive"] = !Console.IsInputRedirected };
        if (plugin.ProvideClusterInfo)
        {
            var authority = Pem(cluster.CertificateAuthorityData, cluster.CertificateAuthority);
            spec["cluster"] = new JsonObject
            {
                ["server"] = cluster.Server,
                ["tls-server-name"] = cluster.TlsServerName,
                ["insecure-skip-tls-verify"] = cluster.InsecureSkipTlsVerify,
                ["certificate-authority-data"] = authority is null ? null : Convert.ToBase64String(Encoding.UTF8.GetBytes(authority)),
                ["proxy-url"] = cluster.ProxyUrl,
            };
        }

        return new() { ["apiVersion"] = plugin.ApiVersion, ["kind"] = "ExecCredential", ["spec"] = spec };
    }
}
