using Sluice.Cli.CommandLine;
using Sluice.Storage;
using YamlDotNet.Core;
using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>Where to connect and as whom, with every path absolute.</summary>
internal sealed record ClusterTarget(ClusterEntry Cluster, UserEntry User, string Namespace);

/// <summary>The user's kubeconfig files, merged by kubectl's rule: the first to define a name wins.</summary>
internal sealed class Kubeconfig
{
    private const string AccountFolder = "/var/run/secrets/kubernetes.io/serviceaccount";

    private readonly Invocation invocation;
    private readonly KubectlFlags flags;
    private readonly List<(KubeconfigFile Content, StorePath Folder)> files;

    public Kubeconfig(Invocation invocation, KubectlFlags flags)
    {
        (this.invocation, this.flags) = (invocation, flags);
        files = [.. Paths().Select(path => (Read(path), path.Parent!))];
    }

    public IEnumerable<string> Names(Func<KubeconfigFile, List<KubeconfigEntry>?> section) =>
        files.SelectMany(file => section(file.Content) ?? []).Select(entry => entry.Name).OfType<string>().Distinct();

    public ClusterTarget Resolve()
    {
        var current = flags["--context"]
            ?? files.Select(file => file.Content.CurrentContext).FirstOrDefault(name => name is not (null or ""));
        var context = Find(current, "context", file => file.Contexts, (entry, _) => entry.Context) ?? new();
        var cluster = Find(flags["--cluster"] ?? context.Cluster, "cluster", file => file.Clusters, ClusterIn);
        var user = Find(flags["--user"] ?? context.User, "user", file => file.Users, UserIn);
        var target = cluster is not null || flags["--server"] is not null
            ? new(cluster ?? new(), user ?? new(), context.Namespace is { Length: > 0 } name ? name : "default")
            : OfThisPod() ?? throw new CommandException(
                "No cluster is configured. Set KUBECONFIG, pass --kubeconfig, or choose a context with 'kubectl config use-context'.");
        return new(Overridden(target.Cluster), Overridden(target.User), flags["--namespace"] ?? target.Namespace);
    }

    private IEnumerable<StorePath> Paths()
    {
        if (flags["--kubeconfig"] is { } named)
        {
            return File.Exists(invocation.Resolve(named).Path)
                ? [invocation.Resolve(named)]
                : throw new CommandException($"The kubeconfig {named} does not exist.");
        }

        var listed = invocation.Environment.GetValueOrDefault("KUBECONFIG") is { Length: > 0 } list
            ? list.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries).Select(invocation.Resolve)
            : invocation.PathFromVariable("HOME") is { } home ? [home.Join(".kube/config")] : [];
        return listed.Where(path => File.Exists(path.Path));
    }

    private static KubeconfigFile Read(StorePath path)
    {
        var yaml = new DeserializerBuilder().WithNamingConvention(HyphenatedNamingConvention.Instance).IgnoreUnmatchedProperties().Build();
        try
        {
            return yaml.Deserialize<KubeconfigFile?>(TextDecoding.Decode(File.ReadAllBytes(path.Path))) ?? new();
        }
        catch (YamlException error)
        {
            // The library's message may quote a token.
            throw new CommandException($"{path} is not a kubeconfig: line {error.Start.Line} cannot be read.");
        }
    }

    private T? Find<T>(
        string? name, string kind, Func<KubeconfigFile, List<KubeconfigEntry>?> section, Func<KubeconfigEntry, StorePath, T?> take)
        where T : class
    {
        var matches = from file in files from entry in section(file.Content) ?? [] where entry.Name == name select (entry, file.Folder);
        return string.IsNullOrEmpty(name) ? null
            : matches.FirstOrDefault() is ({ } found, var folder) ? take(found, folder)
            : throw new CommandException($"The kubeconfig has no {kind} named '{name}'.");
    }

    private static ClusterEntry? ClusterIn(KubeconfigEntry entry, StorePath folder) =>
        entry.Cluster is { } cluster ? cluster with { CertificateAuthority = Within(folder, cluster.CertificateAuthority) } : null;

    private static UserEntry? UserIn(KubeconfigEntry entry, StorePath folder) => entry.User is not { } user ? null : user with
    {
        TokenFile = Within(folder, user.TokenFile),
        ClientCertificate = Within(folder, user.ClientCertificate),
        ClientKey = Within(folder, user.ClientKey),
        Exec = user.Exec is { Command: var command } exec && command.Contains('/')
            ? exec with { Command = Within(folder, command)! }
            : user.Exec,
    };

    private static string? Within(StorePath folder, string? path) => string.IsNullOrEmpty(path) ? null : folder.Resolve(path).Path;

    private string? FileFlag(string name) => Within(invocation.LaunchDirectory, flags[name]);

    private ClusterEntry Overridden(ClusterEntry cluster) => cluster with
    {
        Server = flags["--server"] ?? cluster.Server,
        TlsServerName = flags["--tls-server-name"] ?? cluster.TlsServerName,
        InsecureSkipTlsVerify = flags.SkipsTlsVerification ?? (cluster.InsecureSkipTlsVerify && flags["--certificate-authority"] is null),
        CertificateAuthority = FileFlag("--certificate-authority") ?? cluster.CertificateAuthority,
        CertificateAuthorityData = flags["--certificate-authority"] is null ? cluster.CertificateAuthorityData : null,
    };

    private UserEntry Overridden(UserEntry user) => user with
    {
        Token = flags["--token"] ?? user.Token,
        TokenFile = flags["--token"] is null ? user.TokenFile : null,
        ClientCertificate = FileFlag("--client-certificate") ?? user.ClientCertificate,
        ClientCertificateData = flags["--client-certificate"] is null ? user.ClientCertificateData : null,
        ClientKey = FileFlag("--client-key") ?? user.ClientKey,
        ClientKeyData = flags["--client-key"] is null ? user.ClientKeyData : null,
        As = flags["--as"] ?? user.As,
        AsUid = flags["--as-uid"] ?? user.AsUid,
        AsGroups = flags["--as-group"] is null ? user.AsGroups : [.. flags.Every("--as-group")],
    };

    private ClusterTarget? OfThisPod()
    {
        if (invocation.Environment.GetValueOrDefault("KUBERNETES_SERVICE_HOST") is not { } host || !File.Exists($"{AccountFolder}/token"))
        {
            return null;
        }

        var port = invocation.Environment.GetValueOrDefault("KUBERNETES_SERVICE_PORT", "443");
        return new(
            new()
            {
                Server = $"https://{(host.Contains(':') ? $"[{host}]" : host)}:{port}",
                CertificateAuthority = $"{AccountFolder}/ca.crt",
            },
            new() { TokenFile = $"{AccountFolder}/token" },
            File.ReadAllText($"{AccountFolder}/namespace").Trim());
    }
}
