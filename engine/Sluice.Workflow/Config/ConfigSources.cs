using System.Text.Json.Nodes;
using Sluice.Storage;
using Sluice.Syntax;

namespace Sluice.Workflow.Config;

/// <summary>Everything from which a run's config and parameters are made.</summary>
public sealed record ConfigSources
{
    public required StorePath ProjectDirectory { get; init; }

    /// <summary>The folder of the user's own <c>config</c> file; null if there is no such user.</summary>
    public StorePath? HomeDirectory { get; init; }

    /// <summary>Files to read after those of the home, project and launch directories.</summary>
    public IReadOnlyList<StorePath> Files { get; init; } = [];

    /// <summary>If there are any, files to read in place of all others.</summary>
    public IReadOnlyList<StorePath> OnlyFiles { get; init; } = [];

    /// <summary>Options as data, which are read after every file.</summary>
    public JsonObject? Data { get; init; }

    /// <summary>Config text that is read after the files and the data. Its includes are relative to the project directory.</summary>
    public string? Text { get; init; }

    /// <summary>Single options that win over the files and the text.</summary>
    public IReadOnlyList<ConfigOverride> Overrides { get; init; } = [];

    /// <summary>The profiles to apply, in order. None means <c>standard</c>, if there is one.</summary>
    public IReadOnlyList<string> Profiles { get; init; } = [];

    /// <summary>Applies no profile, and keeps each under <c>profiles</c> for display.</summary>
    public bool KeepsAllProfiles { get; init; }

    /// <summary>Nothing will run, so the version of Nextflow that the manifest asks for does not matter.</summary>
    public bool IsForDisplay { get; init; }

    /// <summary>A JSON or YAML file of parameters.</summary>
    public StorePath? ParamsFile { get; init; }

    /// <summary>Parameters with their types, which win over the params file.</summary>
    public JsonObject Params { get; init; } = [];

    /// <summary>Parameters as they were typed, without the leading dashes, which win over all others.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> CommandLineParams { get; init; } = [];

    public IReadOnlyDictionary<string, string> Secrets { get; init; } = new Dictionary<string, string>();

    /// <summary>Null to leave it to the config.</summary>
    public StorePath? WorkDirectory { get; init; }

    /// <summary>Null to leave it to the config.</summary>
    public StorePath? OutputDirectory { get; init; }

    internal SyntaxTrees Trees { get; init; } = new();
}

/// <summary>One option, by its dotted name, and a value of the interpreter.</summary>
public sealed record ConfigOverride(string Path, object? Value);
