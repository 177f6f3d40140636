using k8s.Models;
using ProtoBuf;
using ProtoBuf.Meta;

namespace Sluice.Operator.Cluster;

/// <summary>Reads Kubernetes' protobuf into its client's types. A text that JSON would leave out is empty here, and not null.</summary>
internal static class Protobuf
{
    // All that the operator looks at, by its number in the API. No quantity is among it: Kubernetes takes 1e999999999 for one,
    // and its client would work out every digit while all runs waited.
    private static readonly Dictionary<Type, (int Number, string Property)[]> Fields = new()
    {
        [typeof(V1Status)] = [(3, "Message"), (6, "Code")],
        [typeof(V1ListMeta)] = [(2, "ResourceVersion"), (3, "ContinueProperty")],
        [typeof(V1ObjectMeta)] =
        [
            (1, "Name"), (3, "NamespaceProperty"), (5, "Uid"), (6, "ResourceVersion"), (8, "CreationTimestamp"), (9, "DeletionTimestamp"),
            (10, "DeletionGracePeriodSeconds"), (12, "Annotations"), (13, "OwnerReferences"),
        ],
        [typeof(V1OwnerReference)] = [(1, "Kind"), (3, "Name"), (4, "Uid")],
        [typeof(V1Pod)] = [(1, "Metadata"), (2, "Spec"), (3, "Status")],
        [typeof(V1PodSpec)] = [(5, "ActiveDeadlineSeconds")],
        [typeof(V1PodStatus)] =
            [(1, "Phase"), (2, "Conditions"), (3, "Message"), (4, "Reason"), (8, "ContainerStatuses"), (10, "InitContainerStatuses")],
        [typeof(V1PodCondition)] = [(1, "Type"), (2, "Status"), (5, "Reason"), (6, "Message")],
        [typeof(V1ContainerStatus)] = [(1, "Name"), (2, "State"), (6, "Image")],
        [typeof(V1ContainerState)] = [(1, "Waiting"), (2, "Running"), (3, "Terminated")],
        [typeof(V1ContainerStateWaiting)] = [(1, "Reason"), (2, "Message")],
        [typeof(V1ContainerStateRunning)] = [],
        [typeof(V1ContainerStateTerminated)] = [(1, "ExitCode"), (3, "Reason"), (4, "Message")],
    };

    private static readonly RuntimeTypeModel Model = CreateModel();

    private static ReadOnlySpan<byte> Magic => "k8s\0"u8;

    public static bool IsWrapped(byte[] body) => body.AsSpan().StartsWith(Magic);

    /// <summary>The object in the envelope that every answer has.</summary>
    /// <exception cref="InvalidDataException">It is no such envelope.</exception>
    public static byte[] Unwrap(byte[] body) => IsWrapped(body)
        ? Read<Envelope>(body.AsMemory(Magic.Length)).Content
        : throw new InvalidDataException("The answer is not Kubernetes' protobuf.");

    /// <exception cref="InvalidDataException">It is no such message, or has a time past the year 9999.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> message)
    {
        try
        {
            return Model.Deserialize<T>(message);
        }
        catch (Exception error) when (error is ProtoException or IOException or InvalidOperationException or ArgumentException
            or OverflowException)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static RuntimeTypeModel CreateModel()
    {
        var model = RuntimeTypeModel.Create();
        foreach (var (type, fields) in Fields)
        {
            var message = model.Add(type, applyDefaultBehaviour: false);

            // From this level on, a time has the layout that Kubernetes gives it.
            message.CompatibilityLevel = CompatibilityLevel.Level300;
            foreach (var (number, property) in fields)
            {
                message.Add(number, property);
            }
        }

        return model;
    }

    [ProtoContract]
    private sealed class Envelope
    {
        [ProtoMember(2)]
        public byte[] Content { get; set; } = [];
    }
}
