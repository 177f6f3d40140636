using System.IO.Compression;
using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Dataflow;

namespace Sluice.Workflow.Splitting;

/// <summary>A file or a string that is being split. It is read as it is needed, with any kind of line end.</summary>
internal sealed class TextSource(TextReader reader, string name, CancellationToken cancellation) : IDisposable
{
    public TextReader Reader => reader;

    /// <summary>The file's address, for messages.</summary>
    public string Name => name;

    /// <summary>The number of the last line that was read.</summary>
    public long LineNumber { get; private set; }

    private LineLimitStream? Lines { get; init; }

    /// <param name="graph">The run.</param>
    /// <param name="source">A path or a string.</param>
    /// <param name="encoding">Null to tell it from the content.</param>
    /// <param name="isCompressed">Null to tell it from the name.</param>
    public static TextSource Open(Graph graph, object source, Encoding? encoding, bool? isCompressed)
    {
        var runtime = graph.Runtime;
        if (source is not PathValue)
        {
            return new(new StringReader(Printing.ToText(source).TrimStart('\uFEFF')), "the text", graph.Options.Stopping);
        }

        var path = runtime.ToPath(source).Location;
        var content = runtime.OpenRead(path);
        try
        {
            if (isCompressed ?? path.Name.EndsWith(".gz", StringComparison.Ordinal))
            {
                content = new GZipStream(content, CompressionMode.Decompress);
            }

            var lines = new LineLimitStream(content) { IsEnforced = false };
            var reader = encoding is null ? TextDecoding.OpenReader(lines) : new StreamReader(lines, encoding);
            return new(reader, path.Shown, graph.Options.Stopping) { Lines = lines };
        }
        catch (Exception error)
        {
            content.Dispose();
            if (error is InvalidDataException)
            {
                throw NotGzip(path.Shown);
            }

            throw;
        }
    }

    public string? ReadLine()
    {
        cancellation.ThrowIfCancellationRequested();
        Meter.Pulse();
        Lines?.IsEnforced = true;
        try
        {
            var line = reader.ReadLine();
            LineNumber += line is null ? 0 : 1;
            return line;
        }
        catch (InvalidDataException)
        {
            throw NotGzip(name);
        }
    }

    /// <summary>Says where the last line that was read is.</summary>
    public string Locate(string message) => $"Line {LineNumber} of {name}: {message}";

    public ScriptException Fault(string message) => new("IllegalStateException", Locate(message));

    public void Dispose() => reader.Dispose();

    private static ScriptException NotGzip(string name) =>
        new("IOException", $"Cannot decompress {name}: it is cut short, damaged or not in gzip format.");
}
