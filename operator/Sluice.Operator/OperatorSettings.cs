using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sluice.Api;
using Sluice.Operator.Cluster;

namespace Sluice.Operator;

/// <summary>How the operator was installed.</summary>
internal sealed record OperatorSettings
{
    private const string DefaultLeaseName = "sluice";

    public required string StagerImage { get; init; }

    public string StagerImagePullPolicy { get; init; } = "IfNotPresent";

    public string? DefaultWorkDir { get; init; }

    public string? DefaultStorageSecret { get; init; }

    /// <summary>The rules that send addresses to mirrors, for runs whose storage Secret has none.</summary>
    public string Mirrors { get; init; } = "";

    /// <summary>The namespaces whose runs, if they have no keys, reach their buckets with the operator's own cloud identity.</summary>
    public IReadOnlyList<string> IdentityNamespaces { get; init; } = [];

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

    public LogLevel LogLevel { get; init; } = LogLevel.Information;

    public string Identity { get; init; } = Environment.MachineName;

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
            IdentityNamespaces = (Text("SLUICE_IDENTITY_NAMESPACES") ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries),
            Namespaces = [.. (Text("SLUICE_WATCH_NAMESPACES") ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Distinct()],
            RunSelector = Text("SLUICE_RUN_SELECTOR") ?? "",
            PodTemplate = Parsed("SLUICE_POD_TEMPLATE", "a JSON object", text => JsonSerializer.Deserialize<JsonObject>(text), null),
            MaxParallelTasks = Parsed("SLUICE_MAX_PARALLEL_TASKS", "a positive number", Positive, defaults.MaxParallelTasks),
            ImagePullGrace = Parsed("SLUICE_IMAGE_PULL_GRACE_SECONDS", "a positive number", Seconds, defaults.ImagePullGrace),
            AllowPrivilegedPods = Parsed("SLUICE_ALLOW_PRIVILEGED_PODS", "true or false", bool.Parse, false),
            LogLevel = Parsed("SLUICE_LOG_LEVEL", "Debug, Information, Warning or Error", Level, defaults.LogLevel),
            Identity = Text("POD_NAME") ?? defaults.Identity,
            Lease = Text("POD_NAMESPACE") is { } home ? new ObjectKey(home, Text("SLUICE_LEASE_NAME") ?? DefaultLeaseName) : null,
        };
    }

    public string? StorageSecretOf(WorkflowRun run) => run.Spec.Storage?.SecretRef?.Name ?? DefaultStorageSecret;

    public IReadOnlyList<Selection> Watching(string labels = "") =>
        Namespaces.Count == 0 ? [new(null, labels)] : [.. Namespaces.Select(name => new Selection(name, labels))];

    private static int Positive(string text) =>
        int.Parse(text, CultureInfo.InvariantCulture) is > 0 and var number ? number : throw new OverflowException();

    private static TimeSpan Seconds(string text) => TimeSpan.FromSeconds(Positive(text));

    private static LogLevel Level(string text) => Enum.Parse<LogLevel>(text, ignoreCase: true);
}
