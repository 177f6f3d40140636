using System.Text.Json.Nodes;
using Sluice.Interpreter.Budgeting;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Config;

namespace Sluice.Workflow.Hosting;

/// <summary>What to run, and as which run.</summary>
public sealed record RunRequest
{
    /// <summary>The folder of <c>nextflow.config</c>.</summary>
    public required StorePath ProjectDirectory { get; init; }

    /// <summary>Null for the one that the manifest names, or else <c>main.nf</c>.</summary>
    public StorePath? MainScript { get; init; }

    /// <summary>The name of the workflow to start with; null for the unnamed one.</summary>
    public string? Entry { get; init; }

    public IReadOnlyList<string> Profiles { get; init; } = [];

    /// <summary>Parameters with their types, as in a params file.</summary>
    public JsonObject Params { get; init; } = [];

    /// <summary>Config options as data, which are applied just before the text.</summary>
    public JsonObject? ConfigData { get; init; }

    /// <summary>Config text that is applied last.</summary>
    public string? ConfigText { get; init; }

    /// <summary>The further files and overrides of a command line. What this record also has is taken from this record.</summary>
    public ConfigSources? Config { get; init; }

    /// <summary>What <c>secrets.NAME</c> gives in scripts and configs.</summary>
    public IReadOnlyDictionary<string, string> Secrets { get; init; } = new Dictionary<string, string>();

    /// <summary>Folders of Groovy classes, besides the project's <c>lib</c>.</summary>
    public IReadOnlyList<StorePath> Libraries { get; init; } = [];

    /// <summary>The plugins that the pipeline may use.</summary>
    public IReadOnlyList<IPlugin> Plugins { get; init; } = [];

    /// <summary>What the script's <c>args</c> holds.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Null for the config's, or else <c>work</c> in the launch directory.</summary>
    public StorePath? WorkDirectory { get; init; }

    /// <summary>Null for the config's, or else <c>results</c> in the launch directory.</summary>
    public StorePath? OutputDirectory { get; init; }

    public bool Stub { get; init; }

    /// <summary>Lints the scripts before the first task, and fails if a called process cannot work.</summary>
    public bool LintsFirst { get; init; }

    /// <summary>Builds the dataflow graph and runs none of it.</summary>
    public bool Preview { get; init; }

    /// <summary>The tags of the <c>dump</c> operators that print: null for none, empty for all.</summary>
    public IReadOnlyList<string>? DumpedChannels { get; init; }

    /// <summary>Whether to log the ingredients of each task's key.</summary>
    public bool DumpKeys { get; init; }

    /// <summary>How the workflow's outputs are listed at the end.</summary>
    public OutputFormat OutputFormat { get; init; }

    public required string RunName { get; init; }

    /// <summary>Runs of one session share their cache.</summary>
    public required Guid Session { get; init; }

    /// <summary>False only if the session is new, which spares looking for results.</summary>
    public required bool Resume { get; init; }

    /// <summary>
    /// Names this launch within its session, in letters, digits, dots and dashes. Evaluating a run again under the same
    /// name is recovery: failures that were stored stand. Under a new name it is a resume: failed tasks get a new try.
    /// </summary>
    public required string Launch { get; init; }

    /// <summary>
    /// Whether this launch may be evaluated again after a crash. If so, the times and files that its code reads go into the
    /// journal, and <see cref="WorkDirectory"/> must be given, since reading the config may already need the journal.
    /// </summary>
    public bool IsRecoverable { get; init; }

    /// <summary>Holds the run to its budgets. Null for a run that has its process to itself.</summary>
    public Meter? Meter { get; init; }

    /// <summary>The parsed files that this run shares with the others of its process.</summary>
    public SyntaxTrees Trees { get; init; } = new();

    public SourceRevision? Source { get; init; }

    /// <summary>What <c>workflow.commandLine</c> reports.</summary>
    public string CommandLine { get; init; } = "";
}

public sealed record SourceRevision(string Repository, string? Revision, string CommitId);

public enum OutputFormat
{
    Text,
    Json,
    None,
}
