using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Values;
using Sluice.Storage;

namespace Sluice.Interpreter.Library.Files;

/// <summary>The methods of all that can be read: paths, URLs, input streams and readers.</summary>
internal static class Reading
{
    private const int BlockSize = 8192;

    /// <summary>The first argument's text, be it a string or something to read.</summary>
    public static string TextOf(Call call) => Conversions.Unwrap(call[0]) switch
    {
        string or GString => call.Text(0),
        ArrayValue bytes => TextDecoding.Decode(bytes.ToBytes()),
        PathValue or ReaderValue or InputStreamValue or Address => (string)call.Runtime.CallMethod(call[0], "getText")!,
        _ => throw call.Mismatch(0, "a string, a file or a reader"),
    };

    /// <summary>Decodes in the named character set, or without one, in whichever the bytes show.</summary>
    public static TextReader Decode(Stream content, object? charset) => charset is string or GString
        ? new StreamReader(new LineLimitStream(content), Charsets.Of(charset))
        : TextDecoding.OpenReader(new LineLimitStream(content));

    public static MethodTable<T> AddForBytes<T>(MethodTable<T> table, Func<T, Call, Stream> open)
        where T : notnull =>
            AddForText(table, (source, call) => Decode(open(source, call), call.Name == "splitEachLine" ? call[1] : call[0]))
        .Add("getBytes", 0, (source, call) => Using(open(source, call), ReadBytes))
        .Alias("getBytes", "readBytes", "readAllBytes")
        .Add("newInputStream", 0, 1, (source, call) => new InputStreamValue(open(source, call)))
        .Add("withInputStream", 1, (source, call) =>
            Using(open(source, call), stream => call.Closure(0).Call(new InputStreamValue(stream))))
        .Add("eachByte", 1, (source, call) => call.Runtime.CallMethod(Using(open(source, call), ReadBytes), "each", call[0]));

    public static MethodTable<T> AddForText<T>(MethodTable<T> table, Func<T, Call, TextReader> open)
        where T : notnull => table
        .Add("getText", 0, 1, (source, call) => Using(open(source, call), ReadText))
        .Add("readLines", 0, 1, (source, call) => Using(open(source, call), reader => StringLayout.Lines(reader).ToList<object?>()))
        .Add("eachLine", 1, 3, (source, call) =>
            Using(open(source, call), reader => StringLayout.EachLine(StringLayout.Lines(reader), call, 1)))
        .Add("splitEachLine", 2, 3, (source, call) =>
            Using(open(source, call), reader => StringLayout.SplitEachLine(StringLayout.Lines(reader), call)))
        .Add("filterLine", 1, (source, call) => Using(open(source, call), reader =>
            string.Concat(StringLayout.Lines(reader).Where(line => call.Closure(0).Test(line)).Select(line => line + "\n"))))
        .Add("head", 1, (source, call) =>
            Using(open(source, call), reader => string.Join('\n', StringLayout.Lines(reader).Take(call.Integer(0)))))
        .Add("tail", 1, (source, call) =>
            Using(open(source, call), reader => string.Join('\n', StringLayout.Lines(reader).TakeLast(call.Integer(0)))))
        .Add("newReader", 0, 1, (source, call) => new ReaderValue(open(source, call)))
        .Add("withReader", 1, 2, (source, call) =>
            Using(open(source, call), reader => call.Closure(call.Count - 1).Call(new ReaderValue(reader))));

    public static object? Using<T>(T resource, Func<T, object?> use)
        where T : IDisposable
    {
        using (resource)
        {
            return use(resource);
        }
    }

    private static ArrayValue ReadBytes(Stream content)
    {
        using var buffer = new MemoryStream();
        var block = new byte[BlockSize];
        while (content.Read(block) is > 0 and var count)
        {
            buffer.Write(block, 0, count);
            Sizes.CheckCollection(buffer.Length);
        }

        return ArrayValue.OfBytes(buffer.ToArray());
    }

    private static string ReadText(TextReader reader)
    {
        var (text, block) = (new StringBuilder(), new char[BlockSize]);
        while (reader.Read(block) is > 0 and var count)
        {
            text.Append(block, 0, count).Checked();
        }

        return text.ToString();
    }
}
