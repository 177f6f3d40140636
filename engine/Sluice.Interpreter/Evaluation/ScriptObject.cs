using Sluice.Interpreter.Dispatch;

namespace Sluice.Interpreter.Evaluation;

/// <summary>What <c>this</c> is outside a class: the file's functions and its owner's names.</summary>
internal sealed class ScriptObject(Scope scope) : IScriptObject
{
    private readonly Scope root = scope.Names.CreateScope(scope.Owner);

    public string TypeName => "Script";

    public IEnumerable<string> MemberNames => root.Names.FunctionNames.Concat(root.Owner?.MemberNames ?? []);

    public bool TryGetProperty(string name, out object? value)
    {
        value = new BindingObject(root);
        return name == "binding" || FreeNames.TryReadFromOwner(name, root, out value);
    }

    public bool TrySetProperty(string name, object? value) => root.Owner?.TrySetProperty(name, value) == true;

    public bool TryInvoke(Call call, out object? result) => FreeNames.TryInvoke(call, root, out result);
}
