namespace Sluice.Storage;

/// <summary>A stream that knows which version of a stored file it reads.</summary>
public interface IVersionedContent
{
    /// <inheritdoc cref="FileEntry.Version"/>
    string? Version { get; }
}
