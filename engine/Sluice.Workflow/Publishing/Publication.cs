using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Workflow.Publishing;

internal enum PublishMode
{
    Symlink,
    Rellink,
    Link,
    Copy,
    CopyNoFollow,
    Move,
}

/// <summary>When a file that is already at the target is replaced.</summary>
internal enum Overwrite
{
    Never,
    Always,

    /// <summary>If its size differs, or both its version and its checksum, or its time where neither end is in a bucket.</summary>
    Standard,

    /// <summary>If its size differs.</summary>
    Lenient,

    /// <summary>If its content differs.</summary>
    Deep,
}

internal sealed record Publication(StorePath Source, StorePath Target, PublishMode Mode, Overwrite Overwrite)
{
    public PublishedAttributes Attributes { get; init; } = new(ObjectAttributes.None, GuessesContentType: false);

    public bool IgnoresErrors { get; init; }

    /// <summary>The source and all in it, named relative to it, where a cached result tells that without a request.</summary>
    public IReadOnlyList<OutputFile>? Recorded { get; init; }

    public static Publication Of(StorePath source, StorePath target, PublishOptions options) =>
        new(source, target, options.Mode, options.Overwrite) { Attributes = options.Attributes, IgnoresErrors = options.IgnoreErrors };

    /// <summary>The names that are not inside a folder that is also among them.</summary>
    public static IEnumerable<string> Outermost(IEnumerable<string> names)
    {
        var all = names.ToHashSet();
        return all.Where(name => !FoldersAbove(name).Any(all.Contains));
    }

    private static IEnumerable<string> FoldersAbove(string name)
    {
        for (var slash = name.IndexOf('/'); slash >= 0; slash = name.IndexOf('/', slash + 1))
        {
            yield return name[..slash];
        }
    }
}
