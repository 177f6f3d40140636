using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Values;
using Sluice.Storage;

namespace Sluice.Interpreter.Library.Files;

/// <summary>Reading and writing what is in a file.</summary>
internal static class PathContents
{
    public static MethodTable<PathValue> Table { get; } = Reading.AddForBytes(new MethodTable<PathValue>(), Open)
        .AddAction("write", 1, 3, (path, call) => call.Runtime.Wait(token =>
            call.Runtime.Host.Files.WriteBytesAsync(
                call.Runtime.Locate(path), OutputStreamValue.BytesOf(call[0], call[1], call.Runtime), token)))
        .Alias("write", "setText", "setBytes")
        .Add("leftShift", 1, 3, Append)
        .Alias("leftShift", "append")
        .Add("newWriter", 0, 2, (path, call) => WriterValue.Onto(Create(path, call, call.Arguments.Contains(true)), call[0]))
        .Alias("newWriter", "newPrintWriter")
        .Add("withWriter", 1, 2, (path, call) => WriterValue.Onto(Create(path, call, append: false), call[0]).Use(call))
        .Alias("withWriter", "withPrintWriter")
        .Add("withWriterAppend", 1, 2, (path, call) => WriterValue.Onto(Create(path, call, append: true), call[0]).Use(call))
        .Add("newOutputStream", 0, (path, call) => new OutputStreamValue(Create(path, call, append: false)))
        .Add("withOutputStream", 1, (path, call) =>
            Reading.Using(Create(path, call, append: false), sink => call.Closure(0).Call(new OutputStreamValue(sink))))
        .Add("md5", 0, (path, call) => Reading.Using(Open(path, call), content => Digests.Hex("MD5", content)))
        .Add("sha256", 0, (path, call) => Reading.Using(Open(path, call), content => Digests.Hex("SHA-256", content)));

    public static Stream Open(PathValue path, Call call) => call.Runtime.OpenRead(call.Runtime.Locate(path));

    public static Stream Create(PathValue path, Call call, bool append) => new FileSink(call.Runtime, call.Runtime.Locate(path), append);

    private static PathValue Append(PathValue path, Call call)
    {
        var content = OutputStreamValue.BytesOf(call[0], call[1], call.Runtime);
        call.Runtime.Wait(token => call.Runtime.Host.Files.AppendAsync(call.Runtime.Locate(path), content, token));
        return path;
    }
}
