using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using k8s.Models;
using ProtoBuf;

namespace Sluice.Operator.Cluster;

/// <summary>
/// Pods as protobuf, in which the kubelets and the scheduler take them too. The server then encodes each change once for all of them,
/// where JSON for Sluice alone would be a tenth of its work on a pod.
/// </summary>
internal sealed class PodWireFormat : IWireFormat<V1Pod>
{
    // Ten times what etcd stores.
    private const int LargestChange = 16 << 20;

    public string MediaType => "application/vnd.kubernetes.protobuf";

    public V1Pod ReadObject(byte[] body) => Protobuf.Read<V1Pod>(Protobuf.Unwrap(body));

    public Page<V1Pod> ReadPage(byte[] body)
    {
        var page = Protobuf.Read<Listing>(Protobuf.Unwrap(body));
        return new([.. page.Items.Select(Sight)], page.Metadata.ResourceVersion ?? "", page.Metadata.ContinueProperty ?? "");
    }

    public async IAsyncEnumerable<(string Type, Sighting<V1Pod> Item)> ReadChangesAsync(
        Stream watch, [EnumeratorCancellation] CancellationToken cancellation)
    {
        while (await ReadFrameAsync(watch, cancellation) is { } frame)
        {
            var change = Protobuf.Read<Change>(frame);
            var item = Protobuf.Unwrap(change.Item.Wrapped);
            yield return change.Type == "ERROR" ? throw ApiException.Of(Protobuf.Read<V1Status>(item)) : (change.Type, Sight(item));
        }
    }

    // A frame is a length of four bytes and then that many bytes. The result is null at the end of the watch.
    private static async Task<byte[]?> ReadFrameAsync(Stream watch, CancellationToken cancellation)
    {
        var header = new byte[sizeof(uint)];
        if (await watch.ReadAtLeastAsync(header, header.Length, throwOnEndOfStream: false, cancellation) < header.Length)
        {
            return null;
        }

        var length = BinaryPrimitives.ReadUInt32BigEndian(header);
        var frame = length <= LargestChange ? new byte[length] : throw new InvalidDataException("The watch is not protobuf.");
        await watch.ReadExactlyAsync(frame, cancellation);
        return frame;
    }

    private static Sighting<V1Pod> Sight(byte[] pod)
    {
        var identity = Protobuf.Read<Head>(pod).Identity;
        return new(new(identity.Namespace, identity.Name), identity.Version, () => Protobuf.Read<V1Pod>(pod));
    }

    [ProtoContract]
    private sealed class Listing
    {
        [ProtoMember(1, IsRequired = true)]
        public V1ListMeta Metadata { get; set; } = new();

        [ProtoMember(2)]
        public List<byte[]> Items { get; } = [];
    }

    [ProtoContract]
    private sealed class Change
    {
        [ProtoMember(1)]
        public string Type { get; set; } = "";

        [ProtoMember(2, IsRequired = true)]
        public Payload Item { get; set; } = new();
    }

    [ProtoContract]
    private sealed class Payload
    {
        [ProtoMember(1)]
        public byte[] Wrapped { get; set; } = [];
    }

    [ProtoContract]
    private sealed class Head
    {
        [ProtoMember(1, IsRequired = true)]
        public Identity Identity { get; set; } = new();
    }

    [ProtoContract]
    private sealed class Identity
    {
        [ProtoMember(1)]
        public string Name { get; set; } = "";

        [ProtoMember(3)]
        public string Namespace { get; set; } = "";

        [ProtoMember(6)]
        public string Version { get; set; } = "";
    }
}
