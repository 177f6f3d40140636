using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library;

/// <summary>The <c>log</c> namespace.</summary>
internal sealed class Log : ILibraryObject
{
    private static readonly MethodTable<Log> Table = new MethodTable<Log>()
        .AddAction("info", 0, MethodTable.Many, (_, call) => Write(OutputKind.Info, call))
        .AddAction("warn", 1, MethodTable.Many, (_, call) => Write(OutputKind.Warning, call))
        .AddAction("error", 1, MethodTable.Many, (_, call) => Write(OutputKind.Error, call))
        .AddAction("debug", 1, MethodTable.Many, (_, call) => Write(OutputKind.Debug, call))
        .Alias("debug", "trace")
        .AddAction("warn1", 1, 2, (log, call) => log.WriteOnce(OutputKind.Warning, call.WithoutOptions()))
        .AddAction("info1", 1, 2, (log, call) => log.WriteOnce(OutputKind.Info, call.WithoutOptions()))
        .Add("isDebugEnabled", 0, (_, _) => true)
        .Add("isTraceEnabled", 0, (_, _) => false);

    private readonly HashSet<string> written = [];

    public string ClassName => "org.slf4j.Logger";

    public MethodTable Methods => Table;

    public override string ToString() => "Logger";

    // Further arguments take the places of the message's {} marks, as in SLF4J.
    private static void Write(OutputKind kind, Call call)
    {
        var parts = (call.Count == 0 ? "" : Printing.ToText(call[0])).Split("{}", Math.Max(call.Count, 1));
        var message = string.Concat(parts.Select((part, index) => index == 0 ? part : Printing.ToText(call[index]) + part));
        call.Runtime.Write(kind, message);
    }

    private void WriteOnce(OutputKind kind, Call call)
    {
        if (written.Add(Printing.ToText(call[0])))
        {
            Write(kind, call);
        }
    }
}
