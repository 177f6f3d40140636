using System.Text.Json;
using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

internal readonly record struct ObjectKey(string Namespace, string Name)
{
    public static ObjectKey Of(IKubernetesObject<V1ObjectMeta> item) => new(item.Namespace(), item.Name());

    public static ObjectKey Of(JsonElement item)
    {
        var metadata = item.GetProperty("metadata");
        return new(metadata.GetProperty("namespace").GetString()!, metadata.GetProperty("name").GetString()!);
    }

    public override string ToString() => $"{Namespace}/{Name}";
}
