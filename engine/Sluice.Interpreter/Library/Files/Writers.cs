using System.Globalization;
using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;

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

/// <summary>A Java writer or print stream.</summary>
internal sealed class WriterValue(TextWriter writer) : ILibraryObject
{
    private static readonly MethodTable<WriterValue> Table = new MethodTable<WriterValue>()
        .Add("append", 1, (target, call) => target.Write(Printing.ToText(call[0])))
        .Alias("append", "leftShift", "write", "print")
        .Add("println", 0, 1, (target, call) => target.Write(call.Count == 0 ? "\n" : Printing.ToText(call[0]) + "\n"))
        .Alias("println", "writeLine", "newLine")
        .Add("printf", 1, MethodTable.Many, (target, call) => target.Write(JavaFormat.Apply(call.Text(0), call.Rest(1))))
        .Alias("printf", "format")
        .Add("withWriter", 1, (target, call) => target.Use(call))
        .Alias("withWriter", "withPrintWriter", "withCloseable")
        .AddAction("flush", 0, 0, (target, _) => target.Writer.Flush())
        .AddAction("close", 0, 0, (target, _) => target.Writer.Dispose());

    public TextWriter Writer { get; } = writer;

    public string ClassName => "java.io.Writer";

    public MethodTable Methods => Table;

    public static WriterValue InMemory() => new(new StringWriter(CultureInfo.InvariantCulture));

    public static WriterValue Onto(Stream content, object? charset) => new(new StreamWriter(content, Charsets.Of(charset)));

    public static WriterValue Onto(ScriptRuntime runtime, OutputKind kind) => new(new HostWriter(runtime, kind));

    /// <summary>Hands the writer to the call's closure, then closes it.</summary>
    public object? Use(Call call) => Reading.Using(Writer, _ => call.Closure(call.Count - 1).Call(this));

    public override string ToString() => Writer is StringWriter held ? held.ToString() : "Writer";

    private WriterValue Write(string text)
    {
        Writer.Write(text);
        Sizes.CheckString((Writer as StringWriter)?.GetStringBuilder().Length ?? 0);
        return this;
    }

    private sealed class HostWriter(ScriptRuntime runtime, OutputKind kind) : TextWriter(CultureInfo.InvariantCulture)
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value) => runtime.Write(kind, value ?? "");
    }
}

/// <summary>Gathers bytes and adds them to a file when it is flushed or closed, since a store takes no trickle of small writes.</summary>
internal sealed class FileSink : MemoryStream
{
    private readonly ScriptRuntime runtime;
    private readonly StorePath path;

    public FileSink(ScriptRuntime runtime, StorePath path, bool append)
    {
        (this.runtime, this.path) = (runtime, path);
        runtime.Wait(token =>
            append ? runtime.Host.Files.AppendAsync(path, [], token) : runtime.Host.Files.WriteBytesAsync(path, [], token));
    }

    public override void Flush()
    {
        if (CanWrite && Length > 0)
        {
            var pending = ToArray();
            SetLength(0);
            runtime.Wait(token => runtime.Host.Files.AppendAsync(path, pending, token));
        }
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }
}
