using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using Sluice.Testing.Suites;

namespace Sluice.Testing.Running;

/// <summary>The inside of <c>params { }</c>, where <c>name = value</c>, <c>name value</c> and <c>name { }</c> set one.</summary>
internal sealed class ParamsBlock(MapValue values, IReadOnlyDictionary<string, object?> variables) : IScriptObject
{
    private IReadOnlyCollection<string> functions = [];
    private ScriptClosure? written;

    public string TypeName => "params";

    public MapValue Fill(Closure code, ScriptRuntime runtime)
    {
        written = code as ScriptClosure;
        functions = [.. runtime.Functions.Names, .. written?.Captured.Names.FunctionNames ?? [], "print", "println"];
        code.WithDelegate(this).Call();
        foreach (var (name, value) in values.Where(entry => entry.Value is Closure).ToList())
        {
            values[name] = new ParamsBlock([], variables).Fill((Closure)value!, runtime);
        }

        return values;
    }

    /// <summary>Reads a JSON or YAML file, in which <c>$outputDir</c> and the like stand for the test's folders.</summary>
    public void Load(Call call)
    {
        var file = call.Path(0).Location;
        var scope = call.Runtime.CreateNamespace().CreateScope(new Block("a params file", []) { Variables = variables });
        var text = Printing.ToText(scope.Evaluate(Parser.ParseTemplate(Project.Read(file))));
        var parsed = file.Name.EndsWith(".json", StringComparison.Ordinal) ? JsonText.Parse(text) : YamlText.Parse(text);
        values.SetAll(parsed as MapValue ?? throw new ScriptException($"{file} does not hold a map of parameters."));
    }

    public bool TryGetProperty(string name, out object? value) =>
        variables.TryGetValue(name, out value) || values.TryGetValue(name, out value) || IsUndefined(name);

    public bool TrySetProperty(string name, object? value)
    {
        values[name] = value;
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = null;
        if (call is { Name: "load", Count: 1 })
        {
            Load(call);
            return true;
        }

        return call.Count == 1 && !functions.Contains(call.Name) && TrySetProperty(call.Name, call[0]);
    }

    // To nf-test this block is a map, so a name that means nothing else is null here.
    private bool IsUndefined(string name)
    {
        try
        {
            written?.Captured.Evaluate(new NameExpression(name) { Span = written.Syntax.Span });
            return false;
        }
        catch (ScriptException error) when (error.ClassName == "MissingPropertyException")
        {
            return true;
        }
    }
}
