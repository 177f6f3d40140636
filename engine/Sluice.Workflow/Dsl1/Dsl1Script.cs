using Sluice.Interpreter.Values;
using Sluice.Syntax;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Running;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Dsl1;

/// <summary>
/// A script of the first dialect, where a process joins the graph as execution reaches it. Each one is translated and
/// then wired up as a workflow would call it, so the rest of the engine knows only the second dialect.
/// </summary>
internal sealed class Dsl1Script
{
    private readonly Run run;
    private readonly ScriptModule module;

    /// <summary>The channels of <c>Channel.create()</c>, which an output fills instead of replacing.</summary>
    private readonly HashSet<Channel> created = [];

    public Dsl1Script(Run run, ScriptModule module)
    {
        (this.run, this.module) = (run, module);
        Dsl1Operators.Install(run.Runtime);
        module.Names.FindClass("Channel")!.Statics.Add("create", 0, (_, _) => Create());
        module.Names.OnEngineDeclaration = (declaration, _) => Start(declaration);
    }

    public void Start(Declaration declaration)
    {
        if (declaration is not ProcessDeclaration written || !run.Workflows.IsWiring)
        {
            throw Positions.Error(
                declaration, "A DSL1 script has no workflows or includes, and declares no process inside an operator's closure.");
        }

        var process = Dsl1Process.Translate(written, name => TryRead(name, out var value) && value is not Channel);
        var definition = new ProcessDefinition(run, module, process.Declaration);
        var channels = definition.Wire(written.Name, written.Name, [.. process.Inputs.Select(Evaluate)]).Channels;
        foreach (var (output, channel) in process.Outputs.Zip(channels))
        {
            Connect(output, output.Flattens ? (Channel)run.Runtime.CallMethod(channel, "flatten")! : channel);
        }

        run.Workflows.Called.Add(written.Span.ToString());
        module.Components.TryAdd(written.Name, definition);
        module.HasStatements = true;
    }

    private Channel Create()
    {
        var channel = run.Graph.NewQueue();
        created.Add(channel);
        return channel;
    }

    private object? Evaluate(Dsl1Input input) => module.Scope.Evaluate(input.Source) switch
    {
        ChannelGroup { Channels: [var only] } => only,
        var value when !input.Repeats && Iteration.AsCollection(value) is { } items => QueueOf([.. items]),
        var value => value,
    };

    private Channel QueueOf(List<object?> items)
    {
        var queue = run.Graph.NewQueue();
        run.Graph.OnStart(() =>
        {
            items.ForEach(queue.Emit);
            queue.Close();
        });
        return queue;
    }

    private void Connect(Dsl1Output output, Channel channel)
    {
        foreach (var target in output.Targets)
        {
            var isDefined = TryRead(target.Name, out var current);
            if (current is Channel waiting && created.Remove(waiting))
            {
                channel.Subscribe(waiting.Emit, waiting.Close, waiting);
                run.Graph.Sketch.Add(NodeKind.Operator, "into", [channel], [waiting]);
            }
            else if (!output.IsImplicit || !isDefined || current is Channel)
            {
                module.Scope.Evaluate(
                    new AssignmentExpression(target, new LiteralExpression(channel) { Span = target.Span }) { Span = target.Span });
            }
        }
    }

    private bool TryRead(string name, out object? value) =>
        module.Scope.TryGetLocal(name, out value) || (module.TryGetProperty(name, out value) && value is not IPipeTarget);
}
