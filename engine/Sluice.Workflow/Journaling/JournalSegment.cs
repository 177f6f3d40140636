using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sluice.Workflow.Journaling;

/// <param name="Format">The version of this layout.</param>
/// <param name="Launch">Who wrote it.</param>
/// <param name="Consumed">The hashes of the tries whose results the run took, in that order.</param>
/// <param name="Notes">What the launch would need in order to recover.</param>
internal sealed record JournalSegment(int Format, string Launch, List<string> Consumed, List<JournalNote> Notes)
{
    public const int CurrentFormat = 1;

    /// <summary>Null if it has none: a stored segment may lack the field.</summary>
    public List<ResultCopy>? Results { get; set; }

    /// <summary>The hashes of the other tries that have a directory, such as aborted ones. Null if it has none.</summary>
    public List<string>? Unconsumed { get; set; }

    [JsonIgnore]
    public int Entries => Consumed.Count + Notes.Count + (Results?.Count ?? 0) + (Unconsumed?.Count ?? 0);
}

/// <summary>An entry of a <see cref="LaunchMemory"/>.</summary>
internal sealed record JournalNote(string Question, string Answer);

/// <summary>A result as it lay in its try's directory, which spares reading it there for as long as that has the same version.</summary>
/// <param name="Hash">The try's hash.</param>
/// <param name="Try">Its number.</param>
/// <param name="Version">The store's version of the result.</param>
/// <param name="Document">The result.</param>
internal sealed record ResultCopy(string Hash, int Try, string Version, [property: JsonConverter(typeof(UnparsedJson))] byte[] Document)
{
    /// <summary>The hash of the try at which the search for it began, if that was an earlier one.</summary>
    public string? From { get; init; }

    /// <summary>Null unless the task's standard output was wanted, and is short.</summary>
    public string? StandardOutput { get; init; }
}

/// <summary>Copies of many segments, by their numbers, to be read in one request.</summary>
internal sealed record JournalVolume(int Format, Dictionary<int, JournalSegment> Segments)
{
    public const int CurrentFormat = 1;
}

/// <summary>Keeps a document within a document as its bytes, which take a fraction of the memory of its objects.</summary>
internal sealed class UnparsedJson : JsonConverter<byte[]>
{
    public override byte[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using var document = JsonDocument.ParseValue(ref reader);
        return JsonMarshal.GetRawUtf8Value(document.RootElement).ToArray();
    }

    public override void Write(Utf8JsonWriter writer, byte[] value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value, skipInputValidation: true);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(JournalVolume))]
[JsonSerializable(typeof(SeenEntry[]))]
internal sealed partial class JournalJson : JsonSerializerContext;
