using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Graphs;

/// <summary>Makes a workflow's graph fit to be shown.</summary>
public static class GraphViews
{
    public static WorkflowGraph Masked(this WorkflowGraph graph, Func<string, string> mask) =>
        graph with { Nodes = [.. graph.Nodes.Select(node => node with { Name = mask(node.Name) })] };

    /// <summary>Without operators, topics and empty channels: an edge says that what one node gives reaches another.</summary>
    public static WorkflowGraph Condensed(this WorkflowGraph graph)
    {
        bool IsKept(int node) => graph.Nodes[node] is { Kind: not (NodeKind.Operator or NodeKind.Topic), Name: not "channel.empty" };

        var readers = graph.Edges.ToLookup(edge => edge.From, edge => edge.To);
        var edges = new List<GraphEdge>();
        foreach (var from in Enumerable.Range(0, graph.Nodes.Count).Where(IsKept))
        {
            var (reached, waiting) = (new HashSet<int>(), new Queue<int>([from]));
            while (waiting.TryDequeue(out var node))
            {
                foreach (var reader in readers[node].Where(reached.Add))
                {
                    if (IsKept(reader))
                    {
                        edges.Add(new(from, reader));
                    }
                    else
                    {
                        waiting.Enqueue(reader);
                    }
                }
            }
        }

        var feeding = edges.Select(edge => edge.From).ToHashSet();
        bool IsUnused(int node) => graph.Nodes[node].Kind == NodeKind.Source && !feeding.Contains(node);
        return Regroup(graph with { Edges = edges }, node => IsKept(node) && !IsUnused(node) ? (node, graph.Nodes[node]) : null);
    }

    /// <summary>Each workflow that lies more than <paramref name="depth"/> calls deep becomes one node.</summary>
    internal static WorkflowGraph Folded(this WorkflowGraph graph, int depth) => Regroup(graph, index =>
    {
        var node = graph.Nodes[index];
        var path = node.Workflow.Split(':', StringSplitOptions.RemoveEmptyEntries);
        if (path.Length <= depth)
        {
            return (index, node);
        }

        var name = string.Join(':', path[..(depth + 1)]);
        return (name, new GraphNode(NodeKind.Process, name, string.Join(':', path[..depth])));
    });

    /// <summary>The name without those of the workflows around it.</summary>
    internal static string ShortName(this GraphNode node) =>
        node.Kind == NodeKind.Process ? node.Name[(node.Name.LastIndexOf(':') + 1)..] : node.Name;

    // Nodes with equal keys merge, and one without a key is left out.
    private static WorkflowGraph Regroup(WorkflowGraph graph, Func<int, (object Key, GraphNode Node)?> choose)
    {
        var groups = new OrderedDictionary<object, GraphNode>();
        var places = new int[graph.Nodes.Count];
        for (var index = 0; index < places.Length; index++)
        {
            places[index] = -1;
            if (choose(index) is var (key, node))
            {
                groups.TryAdd(key, node, out places[index]);
            }
        }

        var edges = graph.Edges.Where(edge => edge.From == edge.To || places[edge.From] != places[edge.To])
            .Select(edge => edge with { From = places[edge.From], To = places[edge.To] });
        return new([.. groups.Values], [.. edges.Where(edge => edge is { From: >= 0, To: >= 0 }).Distinct()]);
    }
}
