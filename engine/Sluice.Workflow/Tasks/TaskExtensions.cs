using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Tasks;

/// <summary><c>task.ext</c>. A closure in it is called at each read, since it may use what the script has assigned by then.</summary>
internal sealed class TaskExtensions(TaskContext context, IReadOnlyList<object?> settings) : IScriptObject
{
    private readonly MapValue entries = new(settings.SelectMany(setting =>
        setting as MapValue ?? throw new ScriptException($"The `ext` directive takes a map, not {Printing.Inspect(setting)}.")));

    public string TypeName => "task.ext";

    public bool IsTrue => entries.Count > 0;

    public object? Underlying => new MapValue(entries.Keys.Select(key => KeyValuePair.Create(key, Read(Printing.ToText(key)))));

    public bool TryGetProperty(string name, out object? value)
    {
        value = Read(name);
        return true;
    }

    public bool TrySetProperty(string name, object? value)
    {
        entries[name] = value;
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = null;
        return call is { Name: "get" or "getAt", Count: 1 } && TryGetProperty(Printing.ToText(call[0]), out result);
    }

    private object? Read(string name)
    {
        var value = context.Run.Reads.Into(null, () => context.Task.Resolve(entries[name]));
        context.Run.Reads.Record($"task.ext.{name}", value);
        return value;
    }
}
