using System.Text.Json.Serialization;

namespace Sluice.Workflow.Hosting;

/// <summary>How a workflow is wired. A node's id is its index. Topics and recursion can make cycles.</summary>
public sealed record WorkflowGraph(IReadOnlyList<GraphNode> Nodes, IReadOnlyList<GraphEdge> Edges)
{
    public static WorkflowGraph Empty { get; } = new([], []);
}

/// <param name="Kind">What it is.</param>
/// <param name="Name">For a process its full name, as its tasks have it.</param>
/// <param name="Workflow">The full name of the workflow that holds it; empty for the entry workflow.</param>
public sealed record GraphNode(NodeKind Kind, string Name, string Workflow);

/// <param name="From">The node that fills the channel.</param>
/// <param name="To">The node that reads it.</param>
/// <param name="Name">What the script calls the channel, if anything.</param>
public sealed record GraphEdge(int From, int To, string? Name = null);

[JsonConverter(typeof(JsonStringEnumConverter<NodeKind>))]
public enum NodeKind
{
    /// <summary>A channel factory, or a plain value given to a process.</summary>
    Source,
    Operator,
    Topic,
    Process,

    /// <summary>An output of the <c>output</c> block.</summary>
    Output,
}
