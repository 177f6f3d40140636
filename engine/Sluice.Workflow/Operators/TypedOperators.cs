using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;

namespace Sluice.Workflow.Operators;

/// <summary>
/// The operators that are stricter in a script with <c>nextflow.enable.types</c>: they neither flatten nor drop anything
/// unasked.
/// </summary>
internal static class TypedOperators
{
    private static readonly MethodTable<Channel> Operators = new MethodTable<Channel>()
        .Add("collect", 0, Collecting.ToList)
        .Add("flatMap", 0, 1, FlatMap)
        .Add("map", 1, Mapping.Chain)
        .Add("reduce", 1, Reduce);

    public static bool TryInvoke(Channel source, Call call, out object? result)
    {
        result = null;
        return call.Position is { } site && source.Graph.Options.TypedScripts.Contains(site.Source)
            && Operators.TryInvoke(source, call, out result);
    }

    private static Channel FlatMap(Channel source, Call call)
    {
        var (target, mapper) = (source.Graph.NewQueue(), call.Mapper(0));
        return source.Feed(target, call, item =>
        {
            var parts = mapper(item);
            if (parts is TupleValue)
            {
                throw new ScriptException($"`flatMap` needs a collection, not the tuple {Printing.ToText(parts)}.");
            }

            foreach (var part in Iteration.Items(parts))
            {
                target.Emit(part);
            }
        });
    }

    private static Channel Reduce(Channel source, Call call)
    {
        var (target, accumulator, isEmpty) = (source.Graph.NewValue(), call.Closure(0), true);
        object? total = null;
        return source.Feed(target, call, Add, End);

        void Add(object? item)
        {
            total = isEmpty ? item : accumulator.Call(total, item);
            isEmpty = false;
        }

        void End() => target.Emit(isEmpty ? throw new ScriptException("`reduce` got an empty channel; give it a start value.") : total);
    }
}
