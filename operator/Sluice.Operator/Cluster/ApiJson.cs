using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

/// <summary>Reads the API server's objects, which any tenant may have written.</summary>
internal static partial class ApiJson
{
    private static readonly JsonSerializerOptions ForPods = new(JsonSerializerDefaults.Web) { Converters = { new TameQuantities() } };

    /// <exception cref="JsonException">It is no such object.</exception>
    public static T Read<T>(string json) =>
        typeof(T) == typeof(V1Pod) ? JsonSerializer.Deserialize<T>(json, ForPods)! : KubernetesJson.Deserialize<T>(json);

    [GeneratedRegex(@"^[0-9]{1,30}(\.[0-9]{1,30})?([numkMGTPE]|[KMGTPE]i|[eE][-+]?[0-9]{1,2})?\z")]
    private static partial Regex Ordinary();

    /// <summary>
    /// Kubernetes takes <c>1e999999999</c> for a quantity, and its client would work out every digit while all runs waited.
    /// The operator makes no use of a pod's quantities, so it reads such a one as zero.
    /// </summary>
    private sealed class TameQuantities : JsonConverter<ResourceQuantity>
    {
        public override ResourceQuantity Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetString() is { } text && Ordinary().IsMatch(text) ? text : "0");

        public override void Write(Utf8JsonWriter writer, ResourceQuantity value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
