using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

internal readonly record struct ObjectKey(string Namespace, string Name)
{
    public static ObjectKey Of(IKubernetesObject<V1ObjectMeta> item) => new(item.Namespace(), item.Name());

    public override string ToString() => $"{Namespace}/{Name}";
}
