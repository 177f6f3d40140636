using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Dataflow;

/// <summary>Notes what is connected to what while the workflow is wired up, for those who draw it.</summary>
internal sealed class GraphSketch
{
    private List<GraphNode> nodes = [];
    private List<(Channel Channel, int Reader, string? Input)> readings = [];
    private Dictionary<Channel, int> writers = [];
    private Dictionary<Channel, string> names = [];
    private bool isFinished;

    /// <summary>The full name of the workflow that is being wired up.</summary>
    public Func<string> CurrentWorkflow { get; init; } = () => "";

    public Channel AddSource(string name, Channel channel)
    {
        Add(NodeKind.Source, name, [], [channel]);
        return channel;
    }

    public void AddOperator(string name, Channel source, object?[] arguments, object? result)
    {
        if (isFinished || name is "set" or "tap" or "dump")
        {
            return;
        }

        // An operator of DSL1 may fill the channels among its arguments, which nothing has filled before.
        var fillsArguments = name is "into" or "choice" or "separate";
        var given = arguments.OfType<Channel>().ToLookup(channel => fillsArguments && !writers.ContainsKey(channel));
        if (result is ChannelGroup group)
        {
            NameMembers(group);
        }

        var made = ChannelGroup.Spread(result as IEnumerable<object?> ?? [result]).OfType<Channel>();
        Add(NodeKind.Operator, name, [source, .. given[false]], [.. made, .. given[true]]);
    }

    /// <param name="name">Its full name.</param>
    /// <param name="inputs">Each channel with the input that it feeds, which labels a plain value.</param>
    /// <param name="outputs">Its channels.</param>
    public void AddProcess(string name, IEnumerable<(Channel Channel, string Input)> inputs, ChannelGroup outputs)
    {
        readings.AddRange(inputs.Select(input => (input.Channel, nodes.Count, (string?)input.Input)));
        NameMembers(outputs);
        Add(NodeKind.Process, name, [], outputs.Channels);
    }

    public void Add(NodeKind kind, string name, IEnumerable<Channel> inputs, IEnumerable<Channel> outputs)
    {
        if (isFinished)
        {
            return;
        }

        readings.AddRange(inputs.Select(input => (input, nodes.Count, (string?)null)));
        foreach (var output in outputs)
        {
            writers.TryAdd(output, nodes.Count);
        }

        nodes.Add(new(kind, name, kind == NodeKind.Topic ? "" : CurrentWorkflow()));
    }

    /// <summary>Makes whatever fills <paramref name="target"/> a reader of <paramref name="source"/>.</summary>
    public void Feed(Channel source, Channel target)
    {
        if (!isFinished && writers.TryGetValue(target, out var reader))
        {
            readings.Add((source, reader, null));
        }
    }

    /// <summary>A channel keeps its first name, which is the one nearest to where it is made.</summary>
    public void Name(object? value, string name)
    {
        if (!isFinished && value is Channel channel)
        {
            names.TryAdd(channel, name);
        }
    }

    /// <summary>Hands the drawing over, and keeps nothing.</summary>
    public WorkflowGraph Finish()
    {
        isFinished = true;
        foreach (var (channel, reader, input) in readings)
        {
            var isEmpty = channel is { IsBound: true, Value: null or IReadOnlyCollection<object?> { Count: 0 } };
            if (!isEmpty && writers.TryAdd(channel, nodes.Count))
            {
                nodes.Add(new(NodeKind.Source, names.GetValueOrDefault(channel) ?? input ?? "value", nodes[reader].Workflow));
            }
        }

        var edges = from reading in readings
                    where writers.ContainsKey(reading.Channel)
                    select new GraphEdge(writers[reading.Channel], reading.Reader, names.GetValueOrDefault(reading.Channel));
        var drawing = new WorkflowGraph(nodes, [.. edges.Distinct()]);
        (nodes, readings, writers, names) = ([], [], [], []);
        return drawing;
    }

    private void NameMembers(ChannelGroup group)
    {
        foreach (var (name, channel) in group.Members.Where(member => member.Name is not null))
        {
            Name(channel, name!);
        }
    }
}
