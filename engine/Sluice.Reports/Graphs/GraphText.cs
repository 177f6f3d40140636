using System.Globalization;
using System.Text;
using System.Xml.Linq;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Graphs;

/// <summary>A graph in the languages of other tools. A name stays a label in each, whatever it holds.</summary>
internal static class GraphText
{
    public static string Mermaid(WorkflowGraph graph, string direction)
    {
        var nodes = Nest(graph, (id, name) => $"subgraph w{id} [{MermaidLabel(name)}]", "end", (id, node) => node.Kind switch
        {
            NodeKind.Process => $"v{id}([{MermaidLabel(node.ShortName())}])",
            NodeKind.Operator or NodeKind.Topic => $"v{id}({MermaidLabel(node.Name)})",
            _ => $"v{id}[{MermaidLabel(node.Name)}]",
        });
        var edges = graph.Edges.Select(edge => $"v{edge.From} -->{(edge.Name is null ? "" : $"|{MermaidLabel(edge.Name)}|")} v{edge.To}");
        return Lines([$"flowchart {direction}", .. Indent([.. nodes, .. edges])]);
    }

    public static string Dot(WorkflowGraph graph, string direction)
    {
        var nodes = Nest(graph, (id, name) => $"subgraph cluster_{id} {{ label={DotLabel(name)};", "}", (id, node) => node.Kind switch
        {
            NodeKind.Process => $"v{id} [label={DotLabel(node.ShortName())}];",
            NodeKind.Operator or NodeKind.Topic => $"v{id} [label={DotLabel(node.Name)}, shape=plaintext];",
            _ => $"v{id} [label={DotLabel(node.Name)}, shape=box];",
        });
        var edges = graph.Edges.Select(edge =>
            $"v{edge.From} -> v{edge.To}{(edge.Name is null ? "" : $" [label={DotLabel(edge.Name)}]")};");
        return Lines(["digraph workflow {", .. Indent([$"rankdir={direction};", .. nodes, .. edges]), "}"]);
    }

    public static string Gexf(WorkflowGraph graph)
    {
        XNamespace gexf = "http://gexf.net/1.3";
        var nodes = graph.Nodes.Select(
            (node, id) => new XElement(gexf + "node", new XAttribute("id", id), new XAttribute("label", Printable(node.Name))));
        var edges = graph.Edges.Select((edge, id) => new XElement(
            gexf + "edge", new XAttribute("id", id), new XAttribute("source", edge.From), new XAttribute("target", edge.To)));
        var body = new XElement(
            gexf + "graph",
            new XAttribute("defaultedgetype", "directed"),
            new XElement(gexf + "nodes", nodes),
            new XElement(gexf + "edges", edges));
        var document = new XElement(gexf + "gexf", new XAttribute("version", "1.3"), body);
        return Lines(["""<?xml version="1.0" encoding="UTF-8"?>""", document.ToString()]);
    }

    // The nodes' lines, with those of each workflow between an opening and a closing line.
    private static List<string> Nest(WorkflowGraph graph, Func<int, string, string> open, string close, Func<int, GraphNode, string> write)
    {
        var workflows = 0;
        return Within(graph.Nodes.Index(), 0);

        List<string> Within(IEnumerable<(int Index, GraphNode Item)> nodes, int depth) =>
        [
            .. nodes.GroupBy(node => node.Item.Workflow.Split(':').ElementAtOrDefault(depth) ?? "").SelectMany(group => group.Key is ""
                ? group.Select(node => write(node.Index, node.Item))
                : [open(workflows++, group.Key), .. Indent(Within(group, depth + 1)), close]),
        ];
    }

    // Mermaid reads HTML, Markdown and formulas even within quotes, but none of them from character codes.
    private static string MermaidLabel(string text)
    {
        var letters = Printable(text).EnumerateRunes().Select(rune => Rune.IsLetterOrDigit(rune) || rune.Value is '_' or '.' or ',' or ' '
            ? rune.ToString()
            : string.Create(CultureInfo.InvariantCulture, $"#{rune.Value};"));
        return $"\"{string.Concat(letters.DefaultIfEmpty(" "))}\"";
    }

    private static string DotLabel(string text) =>
        $"\"{Printable(text).Replace("&", "&amp;").Replace(@"\", @"\\").Replace("\"", "\\\"")}\"";

    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => rune.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    private static IEnumerable<string> Indent(IEnumerable<string> lines) => lines.Select(line => $"    {line}");

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines) + "\n";
}
