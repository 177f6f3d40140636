namespace Sluice.Storage;

/// <summary>What a store knows of one file or folder. For a symbolic link, it describes the target.</summary>
public sealed record FileEntry(StorePath Path, bool IsDirectory, long Size = 0, DateTimeOffset Modified = default)
{
    /// <summary>Changes whenever the content does: an ETag or a digest. Null where the store keeps only a time.</summary>
    public string? Version { get; init; }

    /// <summary>The CRC-32C of the content, if a bucket has it with the object. A listing may leave it out.</summary>
    public uint? Checksum { get; init; }

    public bool IsExecutable { get; init; }

    public bool IsLink { get; init; }

    /// <summary>A symbolic link whose target is missing, or that leads round in a loop.</summary>
    public bool IsBrokenLink { get; init; }
}
