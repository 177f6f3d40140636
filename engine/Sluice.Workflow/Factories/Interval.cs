using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Operators;

namespace Sluice.Workflow.Factories;

/// <summary><c>channel.interval</c>: 0 at once, then 1, 2 and so on, one in each period.</summary>
internal static class Interval
{
    public static Channel Create(Graph graph, Call call)
    {
        var period = Duration.From(call[0] ?? throw call.Mismatch(0, "a duration")).Milliseconds;
        var mapper = call.Mapper(1);
        long index = 0;
        return period > 0
            ? Ticker.Start(graph, call, TimeSpan.FromMilliseconds(period), Tick)
            : throw new ScriptException("IllegalArgumentException", "The period of `channel.interval` must be longer than zero.");

        void Tick(Channel target)
        {
            Totals.CountTick(TimeSpan.FromMilliseconds(period));
            target.Emit(mapper(index++));
        }
    }
}
