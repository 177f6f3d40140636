using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Sluice.Storage;

namespace Sluice.Staging.Documents;

/// <summary>A stored document that cannot be read, as opposed to a store that cannot be reached.</summary>
public sealed class DamagedDocumentException(string message, Exception? cause) : IOException(message, cause);

/// <summary>Reads a stored document, each of which says in <c>format</c> which version of its layout it has.</summary>
public static class VersionedJson
{
    /// <exception cref="DamagedDocumentException">It is not such a document.</exception>
    /// <exception cref="IOException">A later release wrote it.</exception>
    public static T Read<T>(byte[] bytes, JsonTypeInfo<T> type, int newestFormat, StorePath origin) =>
        Read(bytes, root => root.Deserialize(type)!, newestFormat, origin);

    /// <summary>Like <see cref="Read{T}(byte[], JsonTypeInfo{T}, int, StorePath)"/>, for a layout with no null in any list.</summary>
    public static T ReadWithoutGaps<T>(byte[] bytes, JsonTypeInfo<T> type, int newestFormat, StorePath origin) =>
        Read(bytes, root => WithoutGaps(root).Deserialize(type)!, newestFormat, origin);

    private static T Read<T>(byte[] bytes, Func<JsonElement, T> deserialize, int newestFormat, StorePath origin)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            var format = document.RootElement.GetProperty("format").GetInt32();
            return format <= newestFormat
                ? deserialize(document.RootElement)
                : throw new IOException(
                    $"{origin} has format {format}, but this release reads formats up to {newestFormat}; upgrade Sluice.");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new DamagedDocumentException($"{origin} is damaged: {error.Message}", error);
        }
    }

    /// <summary>The serializer lets a null into a list of any type, which would fail far from its cause.</summary>
    /// <exception cref="JsonException">A list holds a null.</exception>
    public static JsonElement WithoutGaps(JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in value.EnumerateArray())
            {
                WithoutGaps(item.ValueKind == JsonValueKind.Null ? throw new JsonException("A list holds a null.") : item);
            }
        }
        else if (value.ValueKind == JsonValueKind.Object)
        {
            foreach (var member in value.EnumerateObject())
            {
                WithoutGaps(member.Value);
            }
        }

        return value;
    }
}
