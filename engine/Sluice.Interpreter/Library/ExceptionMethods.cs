using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

internal static class ExceptionMethods
{
    public static MethodTable<ScriptException> Table { get; } = new MethodTable<ScriptException>()
        .Add("getMessage", 0, (exception, _) => exception.Detail)
        .Alias("getMessage", "getLocalizedMessage")
        .Add("getCause", 0, (exception, _) => exception.InnerException is ScriptException cause ? (object?)cause.Instance ?? cause : null)
        .Add("getStackTrace", 0, (exception, _) => new ArrayValue("String", exception.Position is { } span ? [span.ToString()] : []))
        .AddAction("printStackTrace", 0, 0, (exception, call) =>
            call.Runtime.Write(OutputKind.StandardError, exception.Render() + "\n"));
}
