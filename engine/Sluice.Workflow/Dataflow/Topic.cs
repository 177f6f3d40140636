using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Dataflow;

/// <summary>A channel that any number of others feed by name. It ends when they all have.</summary>
internal sealed class Topic
{
    private int openSources = 1;

    public Topic(Graph graph, string name)
    {
        Channel = graph.NewQueue();
        graph.Sketch.Add(NodeKind.Topic, name, [], [Channel]);

        // The extra source stands for those that the workflow may still add.
        graph.OnStart(EndSource);
    }

    public Channel Channel { get; }

    public void Feed(Channel source)
    {
        openSources++;
        source.Graph.Sketch.Feed(source, Channel);
        source.Subscribe(Channel.Emit, EndSource);
    }

    private void EndSource()
    {
        if (--openSources == 0)
        {
            Channel.Close();
        }
    }
}
