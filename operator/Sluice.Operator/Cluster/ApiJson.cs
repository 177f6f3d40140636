using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

/// <summary>Reads the API server's objects, which any tenant may have written.</summary>
internal static class ApiJson
{
    // All that the operator looks at in a pod; the rest would be most of the watch's time and memory. No quantity is among it:
    // Kubernetes takes 1e999999999 for one, and its client would work out every digit while all runs waited.
    private static readonly Dictionary<Type, string[]> PodFields = new()
    {
        [typeof(V1ObjectMeta)] =
        [
            "name", "namespace", "uid", "resourceVersion", "labels", "annotations", "ownerReferences", "creationTimestamp",
            "deletionTimestamp", "deletionGracePeriodSeconds",
        ],
        [typeof(V1PodSpec)] = ["activeDeadlineSeconds"],
        [typeof(V1PodStatus)] = ["phase", "reason", "message", "conditions", "containerStatuses", "initContainerStatuses"],
        [typeof(V1ContainerStatus)] = ["name", "image", "state"],
    };

    private static readonly JsonSerializerOptions ForPods = new(JsonSerializerDefaults.Web)
    {
        TypeInfoResolver = new DefaultJsonTypeInfoResolver().WithAddedModifier(KeepPodFields),
    };

    /// <exception cref="JsonException">It is no such object.</exception>
    public static T Read<T>(string json) =>
        typeof(T) == typeof(V1Pod) ? JsonSerializer.Deserialize<T>(json, ForPods)! : KubernetesJson.Deserialize<T>(json);

    /// <inheritdoc cref="Read{T}(string)"/>
    public static T Read<T>(JsonElement json) => typeof(T) == typeof(V1Pod) ? json.Deserialize<T>(ForPods)! : Read<T>(json.GetRawText());

    private static void KeepPodFields(JsonTypeInfo type)
    {
        if (PodFields.TryGetValue(type.Type, out var kept))
        {
            foreach (var unused in type.Properties.ExceptBy(kept, property => property.Name).ToList())
            {
                type.Properties.Remove(unused);
            }
        }
    }
}
