using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Running;
using Sluice.Workflow.Scripts;
using Sluice.Workflow.Tasks;
using Sluice.Workflow.Wiring;

namespace Sluice.Workflow.Processes;

/// <summary>A process as it is declared. Its sections are read only when a workflow calls it.</summary>
internal sealed class ProcessDefinition(Run run, ScriptModule module, ProcessDeclaration declaration) : IComponent
{
    public Declaration Declaration => declaration;

    public string Kind => "Process";

    public int InputCount => declaration.Inputs.Count;

    public IEnumerable<ProcessInput> Inputs =>
        declaration.Inputs.Select(line => module.IsTyped ? ProcessInput.OfTyped(line) : ProcessInput.Of(line));

    public ChannelGroup Wire(string name, string qualifiedName, object?[] inputs)
    {
        if (!module.IsTyped && declaration.Stage.Concat(declaration.Topics).FirstOrDefault() is { } typed)
        {
            throw Positions.Error(typed, "The `stage` and `topic` sections need `nextflow.enable.types = true` in their script.");
        }

        var declared = Inputs.ToList();
        var channels = declared.Zip(inputs, (input, value) => ToChannel(name, input, value)).ToList();
        var call = Configure(name, qualifiedName) with
        {
            Inputs = declared,
            Outputs =
            [
                .. declaration.Outputs.Select(line => module.IsTyped ? ProcessOutput.OfTyped(line) : ProcessOutput.Of(line)),
                .. declaration.Topics.Select(ProcessOutput.OfTopic),
            ],
            IsSingleton = channels.TrueForAll(channel => channel.IsValue) && !declared.Exists(input => input is EachInput),
        };
        var outputs = call.Outputs.Select(output => (output.Name, Channel: NewOutput(output, call.IsSingleton))).ToList();
        run.Graph.Sketch.AddProcess(qualifiedName, channels.Zip(declared.Select(input => input.Label)), new(name, outputs));
        new ProcessNode(call, [.. outputs.Select(output => output.Channel)]).Subscribe(channels);
        return new ChannelGroup($"process `{name}`", outputs[..declaration.Outputs.Count]);
    }

    public ProcessContainer Inspect() =>
        new(declaration.Name, ContainerImages.Of(new(Configure(declaration.Name, declaration.Name), index: 0)));

    private ProcessCall Configure(string name, string qualifiedName)
    {
        var scope = module.Scope.CreateChild();
        var call =
            new ProcessCall(run, module, declaration, qualifiedName) { Directives = new(declaration.Directives, scope), Scope = scope };
        var labels = new TaskContext(call, index: 0).Task.Texts("label");
        call.Directives.Apply(run.Config.ForProcess(declaration.Name, name, qualifiedName, labels));
        return call;
    }

    private Channel NewOutput(ProcessOutput output, bool isValue)
    {
        var channel = isValue ? run.Graph.NewValue() : run.Graph.NewQueue();
        if (output.Topic is { } topic)
        {
            run.Graph.TopicNamed(topic).Feed(channel);
        }

        return channel;
    }

    private Channel ToChannel(string name, ProcessInput input, object? value) => (input, value) switch
    {
        (not TypedInput, null) =>
            throw new ScriptException($"Process `{name}` was given null for its input `{input.Site.Span.Text}`; pass [] for none."),
        (EachInput, Channel { IsValue: false } queue) => (Channel)run.Runtime.CallMethod(queue, "toList")!,
        (_, Channel channel) => channel,
        (_, IPipeTarget uncalled) => throw new ScriptException($"Process `{name}` was given {uncalled.TypeName} in place of a channel."),
        _ => run.Graph.ValueOf(value),
    };
}
