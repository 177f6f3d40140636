using System.Security.Cryptography;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary>A <c>java.util.UUID</c>.</summary>
public sealed record Uuid(Guid Value) : ILibraryObject
{
    private static readonly MethodTable<Uuid> Table = new MethodTable<Uuid>().Add("version", 0, (uuid, _) => uuid.Value.Version);

    string ILibraryObject.ClassName => "java.util.UUID";

    MethodTable ILibraryObject.Methods => Table;

    public override string ToString() => Value.ToString();

    internal static ScriptClass Class() => new("java.util.UUID")
    {
        Statics = new MethodTable<ScriptClass>()
            .Add("randomUUID", 0, (_, call) => Random(call.Runtime.Host.Random))
            .Add("nameUUIDFromBytes", 1, (_, call) => FromName(call.Get<ArrayValue>(0, "an array of bytes").ToBytes()))
            .Add("fromString", 1, (_, call) =>
                new Uuid(Guid.TryParse(call.Text(0), out var parsed) ? parsed : throw call.Mismatch(0, "a UUID"))),
    };

    private static Uuid Random(Random source)
    {
        var bytes = new byte[16];
        source.NextBytes(bytes);
        return Stamp(bytes, version: 4);
    }

    private static Uuid FromName(byte[] name) => Stamp(CryptographicOperations.HashData(HashAlgorithmName.MD5, name), version: 3);

    private static Uuid Stamp(byte[] bytes, int version)
    {
        bytes[6] = (byte)((bytes[6] & 0x0F) | (version << 4));
        bytes[8] = (byte)((bytes[8] & 0x3F) | 0x80);
        return new Uuid(new Guid(bytes, bigEndian: true));
    }
}
