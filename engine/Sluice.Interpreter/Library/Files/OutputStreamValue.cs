using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Files;

internal sealed class OutputStreamValue(Stream content) : ILibraryObject
{
    private static readonly MethodTable<OutputStreamValue> Table = new MethodTable<OutputStreamValue>()
        .Add("leftShift", 1, (output, call) => output.Write(call[0] is int single ? [(byte)single] : BytesOf(call[0], null, call.Runtime)))
        .Alias("leftShift", "write", "setBytes")
        .Add("write", 3, (output, call) => output.Write(BytesOf(call[0], null, call.Runtime).AsSpan(call.Integer(1), call.Integer(2))))
        .Add("newWriter", 0, 1, (output, call) => WriterValue.Onto(output.Content, call[0]))
        .Alias("newWriter", "newPrintWriter")
        .Add("withWriter", 1, 2, (output, call) => WriterValue.Onto(output.Content, call[0]).Use(call))
        .Alias("withWriter", "withPrintWriter")
        .Add("withStream", 1, (output, call) => Reading.Using(output.Content, _ => call.Closure(0).Call(output)))
        .Alias("withStream", "withCloseable")
        .Add("toByteArray", 0, (output, _) => ArrayValue.OfBytes(output.Held))
        .AddAction("flush", 0, 0, (output, _) => output.Content.Flush())
        .AddAction("close", 0, 0, (output, _) => output.Content.Dispose())
        .Alias("close", "finish");

    public Stream Content { get; } = content;

    public string ClassName => "java.io.OutputStream";

    public MethodTable Methods => Table;

    private byte[] Held => (Content as MemoryStream)?.ToArray() ?? [];

    /// <summary>What writing a value writes: bytes as they are, a stream's content, and anything else as text.</summary>
    public static byte[] BytesOf(object? value, object? charset, ScriptRuntime runtime) => value switch
    {
        ArrayValue { ElementType: "byte" } bytes => bytes.ToBytes(),
        InputStreamValue => BytesOf(runtime.CallMethod(value, "getBytes"), charset, runtime),
        ReaderValue => BytesOf(runtime.CallMethod(value, "getText"), charset, runtime),
        _ => Charsets.Of(charset).GetBytes(Printing.ToText(value)),
    };

    public override string ToString() => Encoding.UTF8.GetString(Held);

    private OutputStreamValue Write(ReadOnlySpan<byte> bytes)
    {
        Content.Write(bytes);
        Meter.Check();
        return this;
    }
}
