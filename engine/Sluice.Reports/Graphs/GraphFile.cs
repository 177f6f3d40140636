using Sluice.Interpreter.Hosting;
using Sluice.Reports.Pages;
using Sluice.Storage;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Graphs;

/// <summary>The file of the <c>dag</c> scope, in the format that its extension names.</summary>
internal sealed class GraphFile
{
    private static readonly string[] Formats = ["html", "mmd", "dot", "gexf", "svg", "png", "pdf"];

    private readonly IHost host;
    private readonly string format;
    private readonly string direction;
    private readonly int? depth;
    private readonly bool isVerbose;

    /// <exception cref="RunFailedException">An option has a value that means nothing.</exception>
    public GraphFile(ReportTarget target, ResolvedConfig config, IHost host)
    {
        (Target, this.host) = (target, host);
        format = Path.GetExtension(target.File.Name).TrimStart('.').ToLowerInvariant() is { Length: > 0 } extension ? extension : "html";
        direction = config.GetString("dag.direction") ?? "TB";
        depth = config.GetInteger("dag.depth") is >= 0 and var given ? given : null;
        isVerbose = config.GetBoolean("dag.verbose") ?? false;
        if (!Formats.Contains(format))
        {
            throw new RunFailedException($"The name of the dag file {target.File.Name} must end in one of .{string.Join(", .", Formats)}.");
        }

        if (direction is not ("TB" or "LR"))
        {
            throw new RunFailedException($"dag.direction must be 'TB' or 'LR', but is '{direction}'.");
        }
    }

    public ReportTarget Target { get; }

    public Task WriteAsync(WorkflowGraph whole, RunSummary run, CancellationToken cancellation)
    {
        var graph = isVerbose ? whole : whole.Condensed();
        graph = depth is { } deepest ? graph.Folded(deepest) : graph;
        var text = format switch
        {
            "html" => ReportPage.Html(new(PageKind.Graph, run with { Params = null }) { Graph = graph, Direction = direction }),
            "mmd" => GraphText.Mermaid(graph, direction),
            "gexf" => GraphText.Gexf(graph),
            _ => GraphText.Dot(graph, direction),
        };
        return format is "svg" or "png" or "pdf"
            ? DrawAsync(text, cancellation)
            : host.Files.WriteTextAsync(Target.File, text, cancellation);
    }

    // As in Nextflow, pictures are Graphviz's work, and without it the DOT file remains.
    private async Task DrawAsync(string dot, CancellationToken cancellation)
    {
        var source = Target.File.Parent!.Join(Path.ChangeExtension(Target.File.Name, "dot"));
        await host.Files.WriteTextAsync(source, dot, cancellation);
        try
        {
            var drawing = host.Files.IsOnDisk(source)
                ? await host.RunSubprocessAsync(new(["dot", $"-T{format}", $"-o{Target.File.Path}", source.Path]), cancellation)
                : null;
            if (drawing?.ExitCode != 0)
            {
                throw new IOException("Graphviz did not draw it.");
            }
        }
        catch (IOException error)
        {
            throw new IOException($"A picture needs Graphviz's `dot` and a local folder. The graph is in {source.Shown}.", error);
        }
    }
}
