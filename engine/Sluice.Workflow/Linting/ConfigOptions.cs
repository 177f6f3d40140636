using Sluice.Interpreter.Dispatch;
using Sluice.Workflow.Processes;

namespace Sluice.Workflow.Linting;

/// <summary>The names of the config options, in the scopes where a misspelt one would change a run of Sluice's.</summary>
internal static class ConfigOptions
{
    private static readonly string[] Engine =
        ["enabled", "engineOptions", "envWhitelist", "registry", "registryOverride", "runOptions", "writableInputMounts"];
    private static readonly string[] Docker =
        [.. Engine, "cpuLimits", "fixOwnership", "legacy", "mountFlags", "remove", "sudo", "temp", "tty", "userEmulation"];
    private static readonly string[] Apptainer =
        [.. Engine, "autoMounts", "cacheDir", "libraryDir", "noHttps", "ociAutoPull", "ociMode", "pullTimeout", "resourceLimits"];
    private static readonly string[] Report = ["enabled", "file", "overwrite"];

    private static readonly Dictionary<string, string[]> Scopes = new()
    {
        ["apptainer"] = Apptainer,
        ["dag"] = [.. Report, "depth", "direction", "verbose"],
        ["docker"] = Docker,
        ["executor"] =
        [
            "account", "cpus", "dumpInterval", "exitReadTimeout", "jobName", "killBatchSize", "memory", "name", "onlyJobState",
            "perCpuMemAllocation", "perJobMemLimit", "perTaskReserve", "pollInterval", "queueGlobalStatus", "queueSize",
            "queueStatInterval", "retry", "submitRateLimit",
        ],
        ["manifest"] =
        [
            "author", "contributors", "defaultBranch", "description", "docsUrl", "doi", "gitmodules", "homePage", "icon", "license",
            "mainScript", "name", "nextflowVersion", "organization", "recurseSubmodules", "version",
        ],
        ["podman"] = Docker,
        ["process"] = [.. Directives.Known, "when"],
        ["report"] = Report,
        ["singularity"] = Apptainer,
        ["sluice"] = ["mirrors"],
        ["timeline"] = Report,
        ["trace"] = [.. Report, "fields", "raw", "sep"],
        ["workflow"] = ["failOnIgnore", "onComplete", "onError", "output"],
    };

    private static readonly string[] Roots =
    [
        .. Scopes.Keys, "appleContainer", "aws", "azure", "bucketDir", "charliecloud", "cleanup", "conda", "dumpHashes", "env",
        "fusion", "google", "k8s", "lineage", "lint", "mail", "nextflow", "notification", "outputDir", "params", "plugins", "registry",
        "resume", "sarus", "seqera", "shifter", "smolvm", "spack", "tower", "validation", "wave", "workDir",
    ];

    /// <summary>What is wrong with the name of an option; null if nothing is.</summary>
    public static string? FaultOf(IReadOnlyList<string> path) => path switch
    {
        [var root, ..] when !Roots.Contains(root) => $"there is no config option or scope `{root}`{Spelling.Suggest(root, Roots)}",

        // As in executor.$local.cpus.
        ["executor", ['$', ..], ..] => FaultOf(["executor", .. path.Skip(2)]),
        [var scope, var name, ..] when Scopes.TryGetValue(scope, out var known) && !known.Contains(name) =>
            $"there is no config option `{scope}.{name}`{Spelling.Suggest(name, known)}",
        _ => null,
    };
}
