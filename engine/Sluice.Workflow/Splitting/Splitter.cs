using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Operators;

namespace Sluice.Workflow.Splitting;

/// <summary>One call of a <c>split</c> or <c>count</c> method or operator: it turns an item into chunks of records.</summary>
internal sealed class Splitter
{
    private readonly Graph graph;
    private readonly string name;
    private readonly TextFormat format;
    private readonly ChunkFiles? files;
    private readonly ChunkIndex? chunkIndex;
    private readonly Encoding? encoding;
    private readonly bool? isCompressed;
    private readonly long chunkWeight;
    private readonly int? limit;
    private readonly int[]? elements;
    private readonly Func<object?, object?> mapper;

    public Splitter(Graph graph, TextFormat.Kind kind, Call call)
    {
        var options = NamedOptions.Of(call, positional: 1, ["by", "charset", "decompress", "each", "elem", "limit", .. kind.Options]);
        (this.graph, name) = (graph, call.Name);
        format = kind.Create(options, call);
        encoding = ReadCharset(options);
        files = ChunkFiles.From(graph, options, encoding);
        chunkIndex = files is { AreInWorkDirectory: true } ? new(graph, $"{kind.SplitName} {Printing.Inspect(call.Options)}") : null;
        isCompressed = options.Has("decompress") ? options.Flag("decompress") : null;
        chunkWeight = ReadChunkWeight(options);
        limit = options.Integer("limit") is var most and > 0 ? most : null;
        elements = ReadElements(options);
        mapper = options["each"] is Closure each ? each.Call : call.WithoutOptions().Mapper(0);
        if (files is not null && !format.GivesText)
        {
            throw options.Conflict("file", "record");
        }
    }

    /// <summary>The chunks of a file or a string. For a tuple, copies of it with a chunk in place of each element that is split.</summary>
    public IEnumerable<object?> Split(object? item) =>
        (Tuples.AsTuple(item) is { } tuple ? SplitWithin(tuple) : Chunks(item, element: null)).Select(mapper);

    private static Encoding? ReadCharset(NamedOptions options)
    {
        if (!options.Has("charset"))
        {
            return null;
        }

        try
        {
            var charset = Printing.ToText(options["charset"]);
            var encoding = CodePagesEncodingProvider.Instance.GetEncoding(charset) ?? Encoding.GetEncoding(charset);
            return encoding is UTF8Encoding ? null : encoding;
        }
        catch (ArgumentException)
        {
            throw options.Invalid("charset", "the name of a character set, such as 'UTF-8'");
        }
    }

    private static long ReadChunkWeight(NamedOptions options) => options["size"] switch
    {
        null => Math.Max(options.Count("by") ?? 1, 1),
        _ when options.Has("by") => throw options.Conflict("by", "size"),
        var size => Math.Max(MemoryUnit.From(size).Bytes, 1),
    };

    // A negative index counts the files in the tuple: -1 is the first file, -2 the second.
    private static int[]? ReadElements(NamedOptions options) => options.Flag("pe") switch
    {
        true when options.Has("elem") => throw options.Conflict("pe", "elem"),
        true => [-1, -2],
        false => options.Indices("elem") is [_, ..] indices ? indices : null,
    };

    private IEnumerable<object?> SplitWithin(IReadOnlyList<object?> tuple)
    {
        var indices = IndicesIn(tuple);
        var parts = indices.Select(index => Chunks(tuple[index], indices.Length > 1 ? index : null).GetEnumerator()).ToList();
        try
        {
            while (parts.Count(part => part.MoveNext()) is var ready and > 0)
            {
                if (ready < parts.Count)
                {
                    throw new ScriptException($"`{name}` found different numbers of records in the files of {Tuples.Excerpt(tuple)}.");
                }

                var row = tuple.ToList();
                foreach (var (index, part) in indices.Zip(parts))
                {
                    row[index] = part.Current;
                }

                yield return row;
            }
        }
        finally
        {
            parts.ForEach(part => part.Dispose());
        }
    }

    private int[] IndicesIn(IReadOnlyList<object?> tuple)
    {
        var paths = tuple.Index().Where(element => element.Item is PathValue).Select(element => element.Index).ToList();
        return [.. (elements ?? [paths.FirstOrDefault()]).Select(element => element switch
        {
            >= 0 when element < tuple.Count => element,
            >= 0 => throw Tuples.Unexpected(name, $"a tuple with an element at index {element}", tuple),
            _ when -element <= paths.Count => paths[-element - 1],
            _ => throw Tuples.Unexpected(name, $"a flat tuple with {-elements!.Min()} files", tuple),
        })];
    }

    private IEnumerable<object?> Chunks(object? item, int? element) => item switch
    {
        PathValue file when chunkIndex is not null => WithOrigin(chunkIndex.Recall(file, element, Read(file, element)), file),
        PathValue file when files is not null => WithOrigin(Read(file, element), file),
        PathValue or string or GString or StringBuilder => Read(item, element),
        _ => throw Tuples.Unexpected(name, "a file or a string", item),
    };

    private IEnumerable<object?> WithOrigin(IEnumerable<object?> chunks, PathValue whole)
    {
        foreach (var chunk in chunks.Cast<PathValue>())
        {
            graph.NoteOrigin(chunk.Location, name, [whole.Location]);
            yield return chunk;
        }
    }

    private IEnumerable<object?> Read(object item, int? element)
    {
        using var source = TextSource.Open(graph, item, encoding, isCompressed);
        var header = format.ReadHeader(source);
        using var records = (limit is { } most ? format.Read(source).Take(most) : format.Read(source)).GetEnumerator();
        for (var number = 1; records.MoveNext(); number++)
        {
            if (files is not null)
            {
                yield return files.Write(item as PathValue, element, number, NextChunk(records).Prepend(header));
            }
            else if (chunkWeight == 1)
            {
                // As in Nextflow, single records are not chunks, so they come without the header.
                yield return records.Current.Record;
            }
            else if (format.GivesText)
            {
                yield return header + string.Concat(NextChunk(records));
            }
            else
            {
                yield return NextChunk(records).ToList();
            }
        }
    }

    /// <summary>The current record, and as many after it as fill a chunk.</summary>
    private IEnumerable<object?> NextChunk(IEnumerator<(object? Record, long Weight)> records)
    {
        long weight = 0;
        do
        {
            yield return records.Current.Record;
            weight += records.Current.Weight;
        }
        while (weight < chunkWeight && records.MoveNext());
    }
}
