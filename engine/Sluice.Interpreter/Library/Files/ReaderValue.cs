using System.Collections;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Files;

/// <summary>A Java reader. Its items are its lines.</summary>
internal sealed class ReaderValue(TextReader reader) : ILibraryObject, IEnumerable<object?>
{
    private static readonly MethodTable<ReaderValue> Table = Reading
        .AddForText(new MethodTable<ReaderValue>(), (source, _) => source.Reader)
        .Alias("withReader", "withCloseable")
        .Add("readLine", 0, (source, _) => source.Reader.ReadLine())
        .Add("read", 0, (source, _) => source.Reader.Read())
        .Add("ready", 0, (source, _) => source.Reader.Peek() >= 0)
        .Add("lines", 0, (source, _) => new IteratorValue(source))
        .AddAction("close", 0, 0, (source, _) => source.Reader.Dispose());

    public TextReader Reader { get; } = reader;

    public string ClassName => "java.io.BufferedReader";

    public MethodTable Methods => Table;

    public IEnumerator<object?> GetEnumerator() => StringLayout.Lines(Reader).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
