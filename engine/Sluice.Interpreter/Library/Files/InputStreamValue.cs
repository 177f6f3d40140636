using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Files;

internal sealed class InputStreamValue(Stream content) : ILibraryObject
{
    private static readonly MethodTable<InputStreamValue> Table = Reading
        .AddForBytes(new MethodTable<InputStreamValue>(), (input, _) => input.Content)
        .Alias("withInputStream", "withStream", "withCloseable")
        .Add("read", 0, (input, _) => input.Content.ReadByte())
        .Add("read", 1, (input, call) => input.Fill(call.Get<ArrayValue>(0, "an array of bytes")))
        .Add("readNBytes", 1, (input, call) => ArrayValue.OfBytes(input.Read(call.Integer(0))))
        .AddAction("transferTo", 1, 1, (input, call) => input.Content.CopyTo(call.Get<OutputStreamValue>(0, "an output stream").Content))
        .AddAction("close", 0, 0, (input, _) => input.Content.Dispose());

    public Stream Content { get; } = content;

    public string ClassName => "java.io.InputStream";

    public MethodTable Methods => Table;

    private byte[] Read(int count)
    {
        Sizes.RequireCollection(count);
        var buffer = new byte[Math.Max(0, count)];
        return buffer[..Content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)];
    }

    private int Fill(ArrayValue buffer)
    {
        var bytes = Read(buffer.Count);
        foreach (var (index, value) in bytes.Index())
        {
            buffer[index] = (int)(sbyte)value;
        }

        return bytes.Length == 0 ? -1 : bytes.Length;
    }
}
