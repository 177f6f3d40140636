using YamlDotNet.Serialization;

namespace Sluice.Cli.Cluster.Connection;

// KubernetesClient's own types lack tokenFile, proxy-url and as-uid, and it splits a credential plugin's arguments at their spaces.
internal sealed record KubeconfigFile
{
    public string? CurrentContext { get; init; }

    public List<KubeconfigEntry>? Contexts { get; init; }

    public List<KubeconfigEntry>? Clusters { get; init; }

    public List<KubeconfigEntry>? Users { get; init; }
}

/// <summary>A name with a context, a cluster or a user.</summary>
internal sealed record KubeconfigEntry
{
    public string? Name { get; init; }

    public ContextEntry? Context { get; init; }

    public ClusterEntry? Cluster { get; init; }

    public UserEntry? User { get; init; }
}

internal sealed record ContextEntry
{
    public string? Cluster { get; init; }

    public string? User { get; init; }

    public string? Namespace { get; init; }
}

internal sealed record ClusterEntry
{
    public string? Server { get; init; }

    public string? CertificateAuthority { get; init; }

    public string? CertificateAuthorityData { get; init; }

    public string? TlsServerName { get; init; }

    public bool InsecureSkipTlsVerify { get; init; }

    public string? ProxyUrl { get; init; }
}

internal sealed record UserEntry
{
    public string? Token { get; init; }

    [YamlMember(Alias = "tokenFile", ApplyNamingConventions = false)]
    public string? TokenFile { get; init; }

    public string? ClientCertificate { get; init; }

    public string? ClientCertificateData { get; init; }

    public string? ClientKey { get; init; }

    public string? ClientKeyData { get; init; }

    public string? As { get; init; }

    public string? AsUid { get; init; }

    public List<string>? AsGroups { get; init; }

    public Dictionary<string, List<string>>? AsUserExtra { get; init; }

    public ExecEntry? Exec { get; init; }

    public AuthProviderEntry? AuthProvider { get; init; }
}

internal sealed record ExecEntry
{
    [YamlMember(Alias = "apiVersion", ApplyNamingConventions = false)]
    public string? ApiVersion { get; init; }

    public string Command { get; init; } = "";

    public List<string>? Args { get; init; }

    public List<Dictionary<string, string>>? Env { get; init; }

    [YamlMember(Alias = "installHint", ApplyNamingConventions = false)]
    public string? InstallHint { get; init; }

    [YamlMember(Alias = "provideClusterInfo", ApplyNamingConventions = false)]
    public bool ProvideClusterInfo { get; init; }
}

internal sealed record AuthProviderEntry
{
    public Dictionary<string, string>? Config { get; init; }
}
