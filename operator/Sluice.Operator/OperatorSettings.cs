using System.Globalization;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using k8s.Models;
using Sluice.Api;
using Sluice.Interpreter;
using Sluice.Operator.Cluster;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Operator;

/// <summary>How the operator was installed.</summary>
internal sealed record OperatorSettings
{
    private const string DefaultLeaseName = "sluice";
    private const int DoorPort = 8080;

    public required string StagerImage { get; init; }

    public string StagerImagePullPolicy { get; init; } = "IfNotPresent";

    public string? DefaultWorkDir { get; init; }

    public string? DefaultStorageSecret { get; init; }

    /// <summary>The rules that send addresses to mirrors, for runs whose storage Secret has none.</summary>
    public string Mirrors { get; init; } = "";

    /// <summary>The namespaces whose runs, if they have no keys, reach their buckets with the operator's own cloud identity.</summary>
    public IReadOnlyList<string> IdentityNamespaces { get; init; } = [];

    /// <summary>The bucket prefixes that the identity serves, in which <c>{namespace}</c> stands for the run's. Empty for all.</summary>
    public IReadOnlyList<string> IdentityPrefixes { get; init; } = [];

    public NetworkPolicy Network { get; init; } = new();

    /// <summary>Empty for all.</summary>
    public IReadOnlyList<string> Namespaces { get; init; } = [];

    /// <summary>A label selector for the runs that this release serves. Empty for all.</summary>
    public string RunSelector { get; init; } = "";

    /// <summary>What tells this release's task pods from those of others; null if it has no selector and so watches them all.</summary>
    public string? Release =>
        RunSelector.Length == 0 ? null : Names.LabelValue(Lease is { } lease ? $"{lease.Namespace}.{lease.Name}" : RunSelector);

    public JsonObject? PodTemplate { get; init; }

    public int MaxParallelTasks { get; init; } = 1000;

    public TimeSpan ImagePullGrace { get; init; } = TimeSpan.FromMinutes(5);

    public bool AllowPrivilegedPods { get; init; }

    /// <summary>What runs may set in a pod besides what <see cref="Pods.PodFields"/> lists.</summary>
    public IReadOnlyList<string> AllowedPodFields { get; init; } = [];

    public Budgets Budgets { get; init; } = Budgets.Shared;

    /// <summary>The size of the folder for temporary files.</summary>
    public long ScratchBytes { get; init; } = 2L << 30;

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public string Identity { get; init; } = Environment.MachineName;

    /// <summary>NAMESPACE/NAME of the Service in front of the HTTP API; null if there is none.</summary>
    public string? ApiService { get; init; }

    /// <summary>Where stagers tell of their results; null if they do not.</summary>
    public IPEndPoint? Door { get; init; }

    /// <summary>Null outside a cluster, where there is no election.</summary>
    public ObjectKey? Lease { get; init; }

    /// <exception cref="FormatException">A variable is missing or malformed.</exception>
    public static OperatorSettings Read(Func<string, string?> environment)
    {
        string? Text(string name) => environment(name)?.Trim() is { Length: > 0 } value ? value : null;

        T Parsed<T>(string name, string expected, Func<string, T> parse, T otherwise)
        {
            try
            {
                return Text(name) is { } value ? parse(value) : otherwise;
            }
            catch (Exception error) when (error is FormatException or OverflowException or ArgumentException or JsonException)
            {
                throw new FormatException($"{name} must be {expected}, but is '{Text(name)}'.", error);
            }
        }

        var defaults = new OperatorSettings
        {
            StagerImage = Text("SLUICE_STAGER_IMAGE") ?? throw new FormatException("SLUICE_STAGER_IMAGE must name the stager's image."),
        };
        return defaults with
        {
            StagerImagePullPolicy = Text("SLUICE_STAGER_IMAGE_PULL_POLICY") ?? defaults.StagerImagePullPolicy,
            DefaultWorkDir = Text("SLUICE_DEFAULT_WORK_DIR"),
            DefaultStorageSecret = Text("SLUICE_DEFAULT_STORAGE_SECRET"),
            Mirrors = Text("SLUICE_MIRRORS") ?? "",
            IdentityNamespaces = Words(Text("SLUICE_IDENTITY_NAMESPACES")),
            IdentityPrefixes = Parsed("SLUICE_IDENTITY_PREFIXES", "a list of bucket prefixes", Prefixes, []),
            Network = Parsed("SLUICE_NETWORK_ALLOW", "a list of addresses, ranges and host names", Allowing, defaults.Network),
            Namespaces = Words(Text("SLUICE_WATCH_NAMESPACES")),
            RunSelector = Text("SLUICE_RUN_SELECTOR") ?? "",
            PodTemplate = Parsed("SLUICE_POD_TEMPLATE", "a JSON object", text => JsonSerializer.Deserialize<JsonObject>(text), null),
            MaxParallelTasks = Parsed("SLUICE_MAX_PARALLEL_TASKS", "a positive number", Positive, defaults.MaxParallelTasks),
            ImagePullGrace = Parsed("SLUICE_IMAGE_PULL_GRACE_SECONDS", "a positive number", Seconds, defaults.ImagePullGrace),
            AllowPrivilegedPods = Parsed("SLUICE_ALLOW_PRIVILEGED_PODS", "true or false", bool.Parse, false),
            AllowedPodFields = Words(Text("SLUICE_ALLOWED_POD_FIELDS")),
            Budgets = Parsed("SLUICE_BUDGETS", "a JSON object of budgets and positive numbers", Budgets.Parse, defaults.Budgets),
            ScratchBytes = Parsed("SLUICE_SCRATCH_SIZE", "a size such as 2Gi", Size, defaults.ScratchBytes),
            LogLevel = Parsed("SLUICE_LOG_LEVEL", "Debug, Information, Warning or Error", Level, defaults.LogLevel),
            ApiService = Text("SLUICE_API_SERVICE"),
            Door = Parsed("POD_IP", "an IP address", text => new IPEndPoint(IPAddress.Parse(text), DoorPort), null),
            Identity = Text("POD_NAME") ?? defaults.Identity,
            Lease = Text("POD_NAMESPACE") is { } home ? new ObjectKey(home, Text("SLUICE_LEASE_NAME") ?? DefaultLeaseName) : null,
        };
    }

    public string? StorageSecretOf(WorkflowRun run) => run.Spec.Storage?.SecretRef?.Name ?? DefaultStorageSecret;

    /// <summary>Where the operator's cloud identity serves a namespace: null for nowhere, and empty for wherever it reaches.</summary>
    public IReadOnlyList<string>? IdentityPrefixesOf(string @namespace) => IdentityNamespaces.Contains(@namespace)
        ? [.. IdentityPrefixes.Select(prefix => prefix.Replace("{namespace}", @namespace, StringComparison.Ordinal))]
        : null;

    public IReadOnlyList<Selection> Watching(string labels = "") =>
        Namespaces.Count == 0 ? [new(null, labels)] : [.. Namespaces.Select(name => new Selection(name, labels))];

    private static string[] Words(string? text) => [.. (text ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Distinct()];

    private static NetworkPolicy Allowing(string text) => NetworkPolicy.Allowing(Words(text));

    private static string[] Prefixes(string text)
    {
        _ = new IdentityScope(Words(text));
        return Words(text);
    }

    private static int Positive(string text) =>
        int.Parse(text, CultureInfo.InvariantCulture) is > 0 and var number ? number : throw new OverflowException();

    private static long Size(string text) => new ResourceQuantity(text).ToInt64();

    private static TimeSpan Seconds(string text) => TimeSpan.FromSeconds(Positive(text));

    private static LogLevel Level(string text) => Enum.Parse<LogLevel>(text, ignoreCase: true);
}
