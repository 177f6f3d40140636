using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Operators;

/// <summary>The <c>sort</c> option of <c>collect</c>, <c>collectFile</c> and <c>groupTuple</c>. Each sort is stable and in place.</summary>
internal static class Sorting
{
    public static Action<List<object?>> From(NamedOptions options, ScriptRuntime runtime, string byDefault = "none") =>
        (Conversions.AsString(options["sort"]) ?? options["sort"] ?? byDefault) switch
        {
            false or "false" or "none" or "index" => Leave,
            true or "true" or "natural" => By(null, runtime),
            "hash" => items => ByHash(items, runtime, readsFiles: false),
            "deep" => items => ByHash(items, runtime, readsFiles: true),
            Closure closure => By(closure, runtime),
            _ => throw options.Invalid("sort", "true, false, 'index', 'hash', 'deep' or a closure"),
        };

    /// <summary>Sorts as a script's <c>list.sort</c> does: naturally, by a key, or with a comparator.</summary>
    public static Action<List<object?>> By(Closure? order, ScriptRuntime runtime) =>
        items => runtime.CallMethod(items, "sort", order is null ? [] : [order]);

    private static void Leave(List<object?> items)
    {
    }

    private static void ByHash(List<object?> items, ScriptRuntime runtime, bool readsFiles)
    {
        var sorted = items.OrderBy(HashOf).ThenBy(item => (item as PathValue)?.Location).ToList();
        items.Clear();
        items.AddRange(sorted);

        long HashOf(object? item)
        {
            var hash = new Murmur3();
            Append(hash, item, runtime, readsFiles);
            return hash.Finish();
        }
    }

    // Text, numbers and file contents are hashed as Nextflow hashes them, so a collected file has its lines in the same order.
    private static void Append(Murmur3 hash, object? item, ScriptRuntime runtime, bool readsFiles)
    {
        StackGuard.Check();
        switch (Conversions.Unwrap(item))
        {
            case null:
                break;
            case int number:
                hash.Append(BitConverter.GetBytes(number));
                break;
            case long number:
                hash.Append(BitConverter.GetBytes(number));
                break;
            case PathValue file when readsFiles:
                AppendContent(hash, file, runtime);
                break;
            case PathValue file:
                hash.Append(Encoding.Unicode.GetBytes(file.Location.Name));
                break;
            case IReadOnlyCollection<object?> parts:
                parts.ToList().ForEach(part => Append(hash, part, runtime, readsFiles));
                break;
            case var other:
                hash.Append(Encoding.Unicode.GetBytes(Printing.ToText(other)));
                break;
        }
    }

    private static void AppendContent(Murmur3 hash, PathValue file, ScriptRuntime runtime)
    {
        using var content = runtime.OpenRead(runtime.ToPath(file).Location);
        var buffer = new byte[64 * 1024];
        while (content.Read(buffer) is var count and > 0)
        {
            hash.Append(buffer.AsSpan(0, count));
        }
    }
}
