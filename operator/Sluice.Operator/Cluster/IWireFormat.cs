namespace Sluice.Operator.Cluster;

/// <summary>Reads the API server's answers about one kind. Anything else is an <see cref="InvalidDataException"/>.</summary>
internal interface IWireFormat<T>
{
    string MediaType { get; }

    T ReadObject(byte[] body);

    Page<T> ReadPage(byte[] body);

    /// <exception cref="ApiException">The server reports an error within the stream.</exception>
    IAsyncEnumerable<(string Type, Sighting<T> Item)> ReadChangesAsync(Stream watch, CancellationToken cancellation);
}

/// <summary>An object in a list or a watch. Any tenant may have written it, so its name is known even if the rest cannot be read.</summary>
internal sealed record Sighting<T>(ObjectKey Key, string Version, Func<T> Read);

/// <summary>Part of a list. <c>Next</c> asks for the following part, and is empty after the last.</summary>
internal sealed record Page<T>(IReadOnlyList<Sighting<T>> Items, string Version, string Next);
