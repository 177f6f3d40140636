using System.Globalization;
using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Files;

/// <summary>A Java writer or print stream.</summary>
internal sealed class WriterValue(TextWriter writer) : ILibraryObject
{
    private static readonly MethodTable<WriterValue> Table = new MethodTable<WriterValue>()
        .Add("append", 1, (target, call) => target.Write(Printing.ToText(call[0])))
        .Alias("append", "leftShift", "print")
        .Add("write", 1, (target, call) => target.Write(call[0] is int code ? $"{(char)code}" : Printing.ToText(call[0])))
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
