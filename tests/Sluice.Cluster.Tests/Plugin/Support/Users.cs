using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Plugin.Support;

/// <summary>Makes people who have one role in a test's namespace and no other right, and writes their kubeconfigs.</summary>
internal sealed class Users(TestCluster cluster, TestNamespace space, TemporaryFolder folder)
{
    public const string Viewer = "--clusterrole=sluice-view";
    public const string Editor = "--clusterrole=sluice-edit";

    public string Administrator => cluster.Kubeconfig;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <param name="name">Also names the user's RoleBinding.</param>
    /// <param name="role">As <c>kubectl create rolebinding</c> takes it; null for none.</param>
    /// <returns>The path of the kubeconfig.</returns>
    public async Task<string> WithTokenAsync(string name, string? role) =>
        await WriteAsync(name, new() { ["token"] = await TokenAsync(name, role) });

    /// <summary>A user whose token comes from a credential plugin, in an argument with a space in it.</summary>
    public async Task<string> WithPluginAsync(string name, string? role)
    {
        const string Version = "client.authentication.k8s.io/v1beta1";
        var token = await TokenAsync(name, role);
        var answer = $$$"""{"apiVersion": "{{{Version}}}", "kind": "ExecCredential", "status": {"token": "{{{token}}}"}}""";
        var plugin = new JsonObject { ["apiVersion"] = Version, ["command"] = "echo", ["args"] = new JsonArray(answer) };
        return await WriteAsync(name, new() { ["exec"] = plugin });
    }

    public async Task<string> WithCertificateAsync(string name, string? role)
    {
        var user = $"{space.Name}-{name}";
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var certificate = await SignAsync(user, new($"CN={user}", key, HashAlgorithmName.SHA256));
        await BindAsync(name, role, $"--user={user}");
        folder.Write($"users/{name}.key", key.ExportPkcs8PrivateKeyPem());
        return await WriteAsync(
            name, new() { ["client-certificate-data"] = Convert.ToBase64String(certificate), ["client-key"] = $"{name}.key" });
    }

    private async Task<string> TokenAsync(string name, string? role)
    {
        var core = cluster.Client.CoreV1;
        await core.CreateNamespacedServiceAccountAsync(
            new() { Metadata = new() { Name = name } }, space.Name, cancellationToken: Cancellation);
        await BindAsync(name, role, $"--serviceaccount={space.Name}:{name}");
        var answer = await core.CreateNamespacedServiceAccountTokenAsync(
            new() { Spec = new() { Audiences = [] } }, name, space.Name, cancellationToken: Cancellation);
        return answer.Status.Token;
    }

    private Task BindAsync(string name, string? role, string subject) =>
        role is null ? Task.CompletedTask : space.Kubectl.RunAsync("create", "rolebinding", name, role, subject);

    // The lab has no signer, and keeps its authority beside its kubeconfig. The request to a signer is untried.
    private async Task<byte[]> SignAsync(string user, CertificateRequest request)
    {
        var authorityKey = Path.Combine(Path.GetDirectoryName(Administrator)!, "ca.key");
        if (!File.Exists(authorityKey))
        {
            return await RequestAsync(user, request);
        }

        using var authority = X509Certificate2.CreateFromPemFile(Path.ChangeExtension(authorityKey, "crt"), authorityKey);
        var signer = X509SignatureGenerator.CreateForRSA(authority.GetRSAPrivateKey()!, RSASignaturePadding.Pkcs1);
        using var signed = request.Create(authority.SubjectName, signer, authority.NotBefore, authority.NotAfter, [1]);
        return Encoding.ASCII.GetBytes(signed.ExportCertificatePem());
    }

    private async Task<byte[]> RequestAsync(string user, CertificateRequest request)
    {
        var requests = cluster.Client.CertificatesV1;
        var spec = new V1CertificateSigningRequestSpec
        {
            Request = Encoding.ASCII.GetBytes(request.CreateSigningRequestPem()),
            SignerName = "kubernetes.io/kube-apiserver-client",
            Usages = ["client auth"],
        };
        await requests.CreateCertificateSigningRequestAsync(
            new() { Metadata = new() { Name = user }, Spec = spec }, cancellationToken: Cancellation);
        await cluster.Kubectl.RunAsync("certificate", "approve", user);
        async Task<byte[]?> IssuedAsync() =>
            (await requests.ReadCertificateSigningRequestAsync(user, cancellationToken: Cancellation)).Status.Certificate;

        byte[]? issued = null;
        await Eventually.HoldsAsync(
            async () => (issued = await IssuedAsync()) is not null,
            () => "The cluster did not sign the certificate");
        return issued!;
    }

    private async Task<string> WriteAsync(string name, JsonObject credentials)
    {
        var config = JsonNode.Parse(await cluster.Kubectl.RunAsync("config", "view", "--minify", "--flatten", "--output", "json"))!;
        config["users"]![0]!["user"] = credentials;
        config["contexts"]![0]!["context"]!["namespace"] = space.Name;
        return folder.Write($"users/{name}.kubeconfig", config.ToJsonString()).Path;
    }
}
