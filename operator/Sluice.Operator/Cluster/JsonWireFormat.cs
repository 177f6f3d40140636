using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

internal sealed class JsonWireFormat<T> : IWireFormat<T>
{
    // The API server accepts this depth in free-form fields, and one such object must not make a whole list unreadable.
    private const int DeepestJson = 10_100;

    public string MediaType => "application/json";

    public T ReadObject(byte[] body) => Read<T>(Encoding.UTF8.GetString(body));

    public Page<T> ReadPage(byte[] body)
    {
        using var document = Parse(Encoding.UTF8.GetString(body));
        var page = document.RootElement;
        var items = page.GetProperty("items").EnumerateArray().Select(Sight);
        return new([.. items], Metadata(page, "resourceVersion"), Metadata(page, "continue"));
    }

    public async IAsyncEnumerable<(string Type, Sighting<T> Item)> ReadChangesAsync(
        Stream watch, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var lines = new StreamReader(watch);
        while (await lines.ReadLineAsync(cancellation) is { } line)
        {
            using var change = Parse(line);
            var (type, item) = (change.RootElement.GetProperty("type").GetString()!, change.RootElement.GetProperty("object"));
            yield return type == "ERROR" ? throw ApiException.Of(Read<V1Status>(item.GetRawText())) : (type, Sight(item));
        }
    }

    private static Sighting<T> Sight(JsonElement item)
    {
        var json = item.GetRawText();
        return new(new(Metadata(item, "namespace"), Metadata(item, "name")), Metadata(item, "resourceVersion"), () => Read<T>(json));
    }

    private static string Metadata(JsonElement item, string name) =>
        item.GetProperty("metadata").TryGetProperty(name, out var value) ? value.GetString() ?? "" : "";

    private static TValue Read<TValue>(string json) => Checked(() => KubernetesJson.Deserialize<TValue>(json));

    private static JsonDocument Parse(string json) => Checked(() => JsonDocument.Parse(json, new() { MaxDepth = DeepestJson }));

    private static TValue Checked<TValue>(Func<TValue> read)
    {
        try
        {
            return read();
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }
}
