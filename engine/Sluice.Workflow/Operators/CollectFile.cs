using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Splitting;

namespace Sluice.Workflow.Operators;

/// <summary><c>collectFile</c>: strings and files are appended to one file, or to the files that a closure names.</summary>
internal sealed class CollectFile
{
    private const string DefaultName = "collect-file.data";

    private readonly Graph graph;
    private readonly Channel target;
    private readonly string? name;
    private readonly StorePath? folder;
    private readonly object? seed;
    private readonly Concatenation concatenation;
    private readonly Action<List<object?>> sort;
    private readonly SortedDictionary<string, List<object?>> entriesByFile = new(StringComparer.Ordinal);

    private CollectFile(Graph graph, NamedOptions options)
    {
        this.graph = graph;
        target = graph.NewQueue();
        seed = options["seed"];
        sort = Sorting.From(options, graph.Runtime, byDefault: "hash");
        concatenation = ReadLayout(graph.Runtime, options);
        name = Truth.Of(options["name"]) ? Printing.ToText(options["name"]) : null;
        if (options["name"] is PathValue || name?.Contains('/') == true)
        {
            var path = graph.Runtime.ToPath(options["name"]).Location;
            (name, folder) = (path.Name, path.Parent);
        }

        if (Truth.Of(options["storeDir"]))
        {
            folder = graph.Runtime.ToPath(options["storeDir"]).Location;
        }
    }

    public static Channel Apply(Channel source, Call call)
    {
        // The second row tunes Nextflow's temporary files and its cache, neither of which is needed for files named by content.
        string[] known =
        [
            "keepHeader", "name", "newLine", "seed", "skip", "sort", "storeDir",
            "cache", "deleteTempFilesOnClose", "sliceMaxItems", "sliceMaxSize", "tempDir",
        ];
        var collector = new CollectFile(source.Graph, NamedOptions.Of(call, positional: 1, known));
        var mapper = call.WithoutOptions().Mapper(0);
        return source.Feed(collector.target, call, item => collector.Take(mapper(item)), collector.Finish);
    }

    private static Concatenation ReadLayout(ScriptRuntime runtime, NamedOptions options)
    {
        var keepsHeader = options.Flag("keepHeader");
        var skip = options.Count("skip") ?? (keepsHeader ? 1 : 0);
        return keepsHeader switch
        {
            true when options.Has("seed") => throw options.Conflict("keepHeader", "seed"),
            true when skip == 0 => throw options.Invalid("skip", "greater than zero with `keepHeader`"),
            _ => new(runtime, skip, keepsHeader, options.Flag("newLine")),
        };
    }

    private void Take(object? value)
    {
        if (value is IReadOnlyList<object?> { Count: > 1 } tuple)
        {
            foreach (var entry in tuple.Skip(1))
            {
                Add(tuple[0] is PathValue path ? path.Location.ToString() : Printing.ToText(tuple[0]), entry);
            }
        }
        else if (value is not null)
        {
            Add(name ?? (value as PathValue)?.Location.Name ?? DefaultName, value);
        }
    }

    private void Add(string file, object? entry)
    {
        if (!entriesByFile.TryGetValue(file, out var entries))
        {
            entriesByFile.Add(file, entries = []);
        }

        entries.Add(Checked(entry));
    }

    private object Checked(object? entry) => entry switch
    {
        string or GString or StringBuilder => Printing.ToText(entry),
        PathValue => graph.Runtime.ToPath(entry),
        ArrayValue { ElementType: "byte" } => entry,
        _ => throw Tuples.Unexpected("collectFile", "a string or a file", entry),
    };

    private void Finish()
    {
        foreach (var (file, entries) in entriesByFile)
        {
            sort(entries);
            var destination = folder?.Resolve(file) ?? (StorePath.Parse(file) is { IsAbsolute: true } absolute ? absolute : null);
            using var output = new GeneratedFileWriter(graph, file, destination);
            concatenation.Write(SeedFor(file), entries, output);
            var stored = output.Store();
            graph.NoteOrigin(stored.Location, "collectFile", entries.OfType<PathValue>().Select(entry => entry.Location));
            target.Emit(stored);
        }

        entriesByFile.Clear();
    }

    private object? SeedFor(string file)
    {
        var given = seed is Closure closure ? closure.Call(file) : seed;
        var chosen = given is MapValue byFile ? byFile[file] : given;
        return chosen is PathValue || Truth.Of(chosen) ? Checked(chosen) : null;
    }
}
