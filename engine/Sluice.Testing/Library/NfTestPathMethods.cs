using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;

namespace Sluice.Testing.Library;

/// <summary>What nf-test adds to a path.</summary>
internal static class NfTestPathMethods
{
    public static void AddTo(MethodTable<PathValue> table) => table
        .Add("getMd5", 0, (path, call) => Checksums.OfFile(OnDisk(path, call)))
        .Add("getJson", 0, (path, call) => JsonText.Parse(TextOf(path, call))).Alias("getJson", "readJSON")
        .Add("getYaml", 0, (path, call) => YamlText.Parse(TextOf(path, call)))
        .Add("getLinesGzip", 0, (path, call) => GzipLines(path, call).ToList()).Alias("getLinesGzip", "readLinesGzip")
        .Add("getTextGzip", 0, (path, call) => string.Join('\n', GzipLines(path, call)))
        .Add("grepLineGzip", 1, (path, call) => GzipLines(path, call).ElementAtOrDefault(call.Integer(0)))
        .Add("grepLinesGzip", 2, (path, call) => GzipLines(path, call).Take(call.Integer(1) + 1).Skip(call.Integer(0)).ToList())
        .Add("getVcf", 0, (path, call) => new VariantFile(OnDisk(path, call)))
        .Add("list", 0, List);

    private static string OnDisk(PathValue path, Call call) => call.Runtime.ToPath(path).Location.Path;

    private static string TextOf(PathValue path, Call call) => TextDecoding.Decode(File.ReadAllBytes(OnDisk(path, call)));

    // A path lists paths, and a File lists names.
    private static ArrayValue? List(PathValue path, Call call)
    {
        var folder = OnDisk(path, call);
        var entries = Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder).Select(StorePath.Parse).Order() : null;
        return entries is null ? null
            : TypeNames.Of(path) == "File" ? new("String", entries.Select(entry => entry.Name))
            : new("Path", entries.Select(entry => new PathValue(entry)));
    }

    private static IEnumerable<object?> GzipLines(PathValue path, Call call) => Gzip.Lines(OnDisk(path, call));
}
