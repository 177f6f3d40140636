using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Syntax;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Operators;
using Sluice.Workflow.Running;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Wiring;

/// <summary>The names inside one call of a workflow: its inputs, what it assigns, and then its file's.</summary>
internal sealed class WorkflowBody : IScriptObject
{
    private readonly Run run;
    private readonly ScriptModule module;
    private readonly Dictionary<string, object?> variables = [];

    public WorkflowBody(Run run, ScriptModule module, string prefix)
    {
        (this.run, this.module) = (run, module);
        Frame = new(prefix);
        Scope = module.Scope.CreateChild(this);
    }

    public WorkflowFrame Frame { get; }

    public Scope Scope { get; }

    public string TypeName => "the workflow";

    public IEnumerable<string> MemberNames => [.. variables.Keys, .. module.MemberNames];

    /// <summary>Evaluates one line of an <c>emit</c> or <c>publish</c> section.</summary>
    public (string? Name, object? Value) EvaluateOutput(Statement line) => line switch
    {
        ExpressionStatement { Expression: AssignmentExpression { Target: NameExpression target, Operator: null } assignment } =>
            (target.Name, Scope.Evaluate(assignment)),
        ExpressionStatement { Expression: NameExpression name } => (name.Name, Scope.Evaluate(name)),
        TypedName typed => (typed.Name, Scope.Evaluate(typed.Value ?? new NameExpression(typed.Name) { Span = typed.Span })),
        _ => (null, Scope.Execute(line)),
    };

    /// <summary>The one channel that an output stands for.</summary>
    public Channel ToChannel(object? value, Statement line) => value switch
    {
        Channel channel => channel,
        ChannelGroup { Channels: [var only] } => only,
        ChannelGroup group => throw Positions.Error(line, $"An output is one channel, but {group.TypeName} has {group.Channels.Count}."),
        _ => run.Graph.ValueOf(value),
    };

    public bool TryGetProperty(string name, out object? value)
    {
        if (variables.TryGetValue(name, out value))
        {
            return true;
        }

        if (module.Components.TryGetValue(name, out var component))
        {
            value = new ComponentReference(run, Frame, name, component);
            return true;
        }

        return module.TryGetProperty(name, out value) || TryPipeOperator(name, [], out value);
    }

    public bool TrySetProperty(string name, object? value)
    {
        variables[name] = value;
        run.Graph.Sketch.Name(value, name);
        return true;
    }

    public bool TryInvoke(Call call, out object? result) =>
        module.TryInvoke(call, out result) || (!variables.ContainsKey(call.Name) && TryPipeOperator(call.Name, call.Arguments, out result));

    private bool TryPipeOperator(string name, object?[] arguments, out object? piped)
    {
        var isOperator = run.Workflows.IsWiring && name is not ("print" or "println") && OperatorTable.Contains(name);
        piped = isOperator ? new PipedOperator(name, arguments) : null;
        return isOperator;
    }
}
