using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Evaluation;

/// <summary>A script's <c>binding</c>: the variables that were assigned without being declared.</summary>
internal sealed class BindingObject(Scope scope) : IScriptObject
{
    private static readonly MethodTable<BindingObject> Methods = new MethodTable<BindingObject>()
        .Add("hasVariable", 1, (binding, call) => binding.TryGetVariable(call.Text(0), out _))
        .Add("getVariable", 1, (binding, call) => call.Runtime.GetProperty(binding, call.Text(0)))
        .AddAction("setVariable", 2, 2, (binding, call) => call.Runtime.SetProperty(binding, call.Text(0), call[1]))
        .Add("getVariables", 0, (binding, _) => binding.Variables());

    public string TypeName => "Binding";

    public IEnumerable<string> MemberNames => scope.Owner?.MemberNames ?? [];

    public bool TryGetProperty(string name, out object? value)
    {
        value = name == "variables" ? Variables() : null;
        return value is not null || TryGetVariable(name, out value);
    }

    public bool TrySetProperty(string name, object? value) => scope.Owner?.TrySetProperty(name, value) == true;

    public bool TryInvoke(Call call, out object? result) => Methods.TryInvoke(this, call, out result);

    private bool TryGetVariable(string name, out object? value)
    {
        value = null;
        return scope.Owner?.TryGetProperty(name, out value) == true;
    }

    private MapValue Variables()
    {
        var variables = new MapValue();
        foreach (var name in MemberNames)
        {
            if (TryGetVariable(name, out var value))
            {
                variables[name] = value;
            }
        }

        return variables;
    }
}
