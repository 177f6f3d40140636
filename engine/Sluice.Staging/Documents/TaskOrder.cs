using Sluice.Storage;
using Sluice.Storage.Globs;

namespace Sluice.Staging.Documents;

/// <summary>All that is needed to carry out one try of a task, wherever it runs.</summary>
/// <remarks>The generated reader passes null for a list that a document lacks.</remarks>
public sealed record TaskOrder
{
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    public required string Name { get; init; }

    /// <summary>The launch of the run that placed this order. A launch that recovers from a crash keeps its name.</summary>
    public required string Launch { get; init; }

    public required int Attempt { get; init; }

    /// <summary>The text of <c>.command.sh</c>. Its first line names the interpreter.</summary>
    public required string Script { get; init; }

    public IReadOnlyList<TaskInput> Inputs { get; init => field = value ?? []; } = [];

    public StageInMode StageInMode { get; init; }

    public string? StandardInput { get; init; }

    public IReadOnlyList<TaskVariable> Environment { get; init => field = value ?? []; } = [];

    /// <summary>Folders added to the end of <c>PATH</c>.</summary>
    public IReadOnlyList<string> Binaries { get; init => field = value ?? []; } = [];

    /// <summary>The project's files, for a task that cannot see the project directory itself.</summary>
    public ProjectArchive? Project { get; init; }

    public string? BeforeScript { get; init; }

    public string? AfterScript { get; init; }

    public IReadOnlyList<OutputPattern> Outputs { get; init => field = value ?? []; } = [];

    public IReadOnlyList<Capture> Captures { get; init => field = value ?? []; } = [];

    /// <summary>The variables that the process's body set, for its outputs to read. Only the engine looks inside.</summary>
    public string? Variables { get; init; }

    public TaskOrigin? Origin { get; init; }
}

/// <summary>Why a task has its key, kept so that someone can be told later why it ran.</summary>
/// <param name="Process">The process's full name.</param>
/// <param name="Key">What all of the task's tries share.</param>
/// <param name="Ingredients">What the key was made from, by name.</param>
public sealed record TaskOrigin(string Process, string Key, IReadOnlyDictionary<string, string> Ingredients)
{
    private const int LongestKept = 16 * 1024;

    /// <summary>A long ingredient is cut short, and ends in a digest so that it still differs when it did.</summary>
    public static TaskOrigin Of(string process, string key, IEnumerable<(string Name, string Value)> ingredients) =>
        new(process, key, ingredients.ToDictionary(ingredient => ingredient.Name, ingredient => Shorten(ingredient.Value)));

    private static string Shorten(string value) => value.Length <= LongestKept
        ? value
        : $"{value[..LongestKept]}\n(and more, with the digest {DigestOf(value)})";

    private static string DigestOf(string value) => HexDigest.Of(value)[..16];
}

/// <param name="Name">Where the file or folder goes, relative to the task's directory.</param>
/// <param name="Source">Its address.</param>
public sealed record TaskInput(string Name, string Source)
{
    /// <summary>
    /// Which files are programs, relative to the source, since an object store does not remember. Empty names the source
    /// itself.
    /// </summary>
    public IReadOnlyList<string>? Executables { get; init; }

    /// <summary>Whether the task gets a copy of its own even where it could have a link, since it is free to change it.</summary>
    public bool IsPrivate { get; init; }
}

/// <summary>How an input on the same disk appears in the task's directory. One from anywhere else is copied.</summary>
public enum StageInMode
{
    Symlink,
    Rellink,
    Link,
    Copy,
}

/// <param name="Name">The variable's name.</param>
/// <param name="Value">Its value.</param>
/// <param name="Expand">Whether <c>$OTHER</c> in the value stands for that variable, as it does in the config's <c>env</c> scope.</param>
public sealed record TaskVariable(string Name, string Value, bool Expand = false);

/// <param name="Source">The address of a tar file.</param>
/// <param name="Directory">Where it is unpacked.</param>
public sealed record ProjectArchive(string Source, string Directory);

/// <summary>The files that one <c>path</c> output asks for.</summary>
/// <param name="Pattern">A name or a glob, relative to the task's directory.</param>
/// <param name="Glob">How to search; null if <paramref name="Pattern"/> is a plain name.</param>
/// <param name="IncludeInputs">Whether a glob also matches the staged inputs.</param>
public sealed record OutputPattern(string Pattern, GlobOptions? Glob = null, bool IncludeInputs = false);

/// <summary>A value read from the task's shell after its script: a variable, or what a command prints.</summary>
public sealed record Capture(CaptureKind Kind, string Expression);

public enum CaptureKind
{
    Env,
    Eval,
}
