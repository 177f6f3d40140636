using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Library.Files;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary>The functions that any script can call and that need neither channels nor a session.</summary>
internal static class GlobalFunctions
{
    // Seven weeks, which is all that a timer can count.
    private const long LongestSleep = uint.MaxValue - 1;

    public static MethodTable<ScriptRuntime> Table { get; } = new MethodTable<ScriptRuntime>()
        .AddAction("print", 1, 1, (runtime, call) => Print(runtime, Printing.ToText(call[0])))
        .AddAction("println", 0, 1, (runtime, call) => Print(runtime, call.Count == 0 ? "\n" : Printing.ToText(call[0]) + "\n"))
        .AddAction("printf", 1, MethodTable.Many, (runtime, call) => Print(runtime, JavaFormat.Apply(call.Text(0), call.Rest(1))))
        .Add("sprintf", 1, MethodTable.Many, (_, call) => JavaFormat.Apply(call.Text(0), call.Rest(1)))
        .Add("file", 0, 2, (_, call) => FileSearch.File(call))
        .Add("files", 1, 2, (_, call) => FileSearch.Files(call))
        .Add("env", 1, (runtime, call) => runtime.Host.Environment.GetValueOrDefault(call.Text(0)))
        .Add("tuple", 0, MethodTable.Many, (_, call) =>
            new TupleValue(call.Arguments is [IReadOnlyList<object?> items] ? items : call.Arguments))
        .Add("record", 0, 1, (_, call) => new RecordValue(call.Count == 0 ? [] : call.Map(0)))
        .AddAction("sleep", 1, 1, (_, call) => Sleep(call))
        .Add("error", 0, 1, (_, call) => throw new ScriptException(ScriptException.RaisedByPipeline, TextOrNull(call[0]) ?? "Script error"))
        .Add("exit", 0, 2, (_, call) => throw (call.Count == 0 || call[0] is string or GString
            ? new ScriptExitException(0, TextOrNull(call[0]))
            : new ScriptExitException(call.Integer(0), TextOrNull(call[1]))));

    public static void Sleep(Call call)
    {
        var milliseconds = call[0] is Duration duration ? duration.Milliseconds : call.Long(0);
        var time = TimeSpan.FromMilliseconds(Math.Clamp(milliseconds, 0, LongestSleep));
        Totals.CountSleep(time);
        call.Runtime.Wait(token => Task.Delay(time, call.Runtime.Host.Clock, token));
    }

    private static void Print(ScriptRuntime runtime, string text) => runtime.Write(OutputKind.StandardOutput, text);

    private static string? TextOrNull(object? value) => value is null ? null : Printing.ToText(value);
}
