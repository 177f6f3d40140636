using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sluice.Storage;
using Sluice.Storage.Secrets;

namespace Sluice.Staging.Documents;

/// <summary>
/// A store that keeps secret values out of what Sluice itself stores: orders, results, scripts, logs and journals. They hold
/// marks instead, and read back whole through a store with the same secrets. A task's output files are its own affair.
/// </summary>
public sealed class SealingStore : ForwardingStore, IDisposable
{
    private const string MarksField = "marksInOutput";

    private readonly IFileStore store;
    private readonly SecretSeal seal;
    private readonly string? launch;
    private readonly SortedSet<string> marksInOutput = new(StringComparer.Ordinal);

    private SealingStore(IFileStore store, SecretSeal seal, string? launch) => (this.store, this.seal, this.launch) = (store, seal, launch);

    /// <summary>For one task, whose order must open whole.</summary>
    public static SealingStore ForStager(IFileStore store, SecretSeal seal) => new(store, seal, null);

    /// <summary>For the engine, which must not take another launch's result unless that opens whole.</summary>
    public static SealingStore ForLaunch(IFileStore store, SecretSeal seal, string launch) => new(store, seal, launch);

    public override async Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation)
    {
        var content = await store.OpenReadAsync(path, cancellation);
        if (!IsDocument(path))
        {
            return IsText(path) && !seal.IsEmpty ? seal.Open(content) : content;
        }

        await using (content)
        {
            var stored = await ReadAllAsync(content, cancellation);
            return stored.AsSpan().IndexOf("[secret "u8) < 0
                ? new Unchanged(stored, (content as IVersionedContent)?.Version)
                : new MemoryStream(Open(path, stored), writable: false);
        }
    }

    public override async Task WriteAsync(StorePath path, Stream content, ObjectAttributes attributes, CancellationToken cancellation)
    {
        var noteMark = launch is null && path.Name == TaskFiles.StandardOutput ? mark => marksInOutput.Add(mark) : (Action<string>?)null;
        var stored = seal.IsEmpty ? content
            : IsDocument(path) ? new MemoryStream(Seal(path, await ReadAllAsync(content, cancellation)), writable: false)
            : IsText(path) ? seal.Seal(content, noteMark)
            : content;
        await store.WriteAsync(path, stored, attributes, cancellation);
    }

    public override Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) =>
        store.TryCreateAsync(path, IsDocument(path) && !seal.IsEmpty ? Seal(path, content) : content, cancellation);

    public void Dispose() => (store as IDisposable)?.Dispose();

    protected override IFileStore ToRead(StorePath path) => store;

    private byte[] Seal(StorePath path, byte[] content)
    {
        if (Parse(content) is not { } document)
        {
            return content;
        }

        // What a task printed may be its output, so its result is of no use to whoever cannot open that.
        if (path.Name == TaskFiles.Result && marksInOutput.Count > 0)
        {
            document[MarksField] = string.Concat(marksInOutput);
        }

        return Encoding.UTF8.GetBytes(Rewrite(document, seal.Seal).ToJsonString());
    }

    private byte[] Open(StorePath path, byte[] content)
    {
        if (Parse(content) is not { } document)
        {
            return content;
        }

        var opened = Rewrite(document, seal.Open).ToJsonString();
        return (path.Name, SecretSeal.HasMark(opened)) switch
        {
            (TaskFiles.Order, true) when launch is null => throw new IOException(
                "A value that this task needs has gone from a Secret of spec.paramsFrom or spec.secrets. Retry the run to go on."),
            (TaskFiles.Result, true) when launch is not null && document["launch"]?.ToString() != launch =>
                throw new DamagedDocumentException($"{path} needs a secret value that the run no longer has.", null),
            _ => Encoding.UTF8.GetBytes(opened),
        };
    }

    // Only texts change, so a reader without the secrets still finds every field and number.
    private static JsonNode Rewrite(JsonNode node, Func<string, string> change)
    {
        List<JsonNode?> children = node switch
        {
            JsonObject fields => [.. fields.Select(field => field.Value)],
            JsonArray items => [.. items],
            _ => [],
        };
        children.OfType<JsonNode>().ToList().ForEach(child => Rewrite(child, change));
        if (node is JsonValue value && value.TryGetValue(out string? text) && change(text) is var changed && changed != text)
        {
            Replace(node, JsonValue.Create(changed));
        }

        return node;
    }

    private static void Replace(JsonNode node, JsonNode replacement)
    {
        if (node.Parent is JsonArray items)
        {
            items[node.GetElementIndex()] = replacement;
        }
        else
        {
            node.Parent![node.GetPropertyName()] = replacement;
        }
    }

    private static JsonObject? Parse(byte[] content)
    {
        try
        {
            return JsonNode.Parse(content, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static async Task<byte[]> ReadAllAsync(Stream content, CancellationToken cancellation)
    {
        using var buffer = new MemoryStream();
        await content.CopyToAsync(buffer, cancellation);
        return buffer.ToArray();
    }

    private static bool IsDocument(StorePath path) =>
        path.Name is TaskFiles.Order or TaskFiles.Result || path.Path.Split('/') is [.., ".sluice", _, "journal", _];

    internal static bool IsText(StorePath path) => TaskFiles.AlwaysKept.Contains(path.Name);

    /// <summary>Only what had no secret in it is a version of the stored file, and so only that is ever copied elsewhere.</summary>
    private sealed class Unchanged(byte[] content, string? version) : MemoryStream(content, writable: false), IVersionedContent
    {
        public string? Version => version;
    }
}
