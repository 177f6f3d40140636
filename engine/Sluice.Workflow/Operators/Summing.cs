using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;

namespace Sluice.Workflow.Operators;

/// <summary><c>sum</c> and <c>mean</c>, of numbers or, element by element, of lists of numbers. Null items are passed over.</summary>
internal static class Summing
{
    public static Channel Sum(Channel source, Call call) => Total(source, call, (total, _) => total);

    public static Channel Mean(Channel source, Call call) => Total(source, call, (total, count) => Tuples.AsTuple(total) is { } totals
        ? totals.Select(each => call.Runtime.CallMethod(each, "div", count)).ToList()
        : call.Runtime.CallMethod(total, "div", count));

    private static Channel Total(Channel source, Call call, Func<object, long, object?> finish)
    {
        var (target, mapper) = (source.Graph.NewValue(), call.Mapper(0));
        object? total = null;
        long count = 0;
        return source.Feed(target, call, Take, () => target.Emit(total is null ? null : finish(total, count)));

        void Take(object? item)
        {
            if (item is not null)
            {
                count++;
                total = total is null ? mapper(item) : Add(total, mapper(item), call);
            }
        }
    }

    private static object? Add(object? total, object? item, Call call)
    {
        StackGuard.Check();
        if (Tuples.AsTuple(total) is { } totals && Tuples.AsTuple(item) is { } items)
        {
            return totals.Select((each, index) => index < items.Count ? Add(each, items[index], call) : each).ToList();
        }

        return Conversions.IsNumber(total) && Conversions.IsNumber(item)
            ? call.Runtime.CallMethod(total, "plus", item)
            : throw Tuples.Unexpected(call.Name, "numbers", Conversions.IsNumber(total) ? item : total);
    }
}
