using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Splitting;

namespace Sluice.Workflow.Operators;

/// <summary>Every operator of a channel, by name and number of arguments. Named options count as one argument.</summary>
internal static class OperatorTable
{
    private static readonly MethodTable<Channel> Operators = SplitOperators.AddTo(new MethodTable<Channel>())
        .Add("bind", 1, Mapping.Bind).Alias("bind", "leftShift")
        .Add("branch", 1, Branch.Apply)
        .Add("buffer", 1, 2, Buffering.Buffer)
        .Add("chain", 1, Mapping.Chain)
        .Add("collate", 1, 3, Buffering.Collate)
        .Add("collect", 0, 2, Collecting.Collect)
        .Add("collectFile", 0, 2, CollectFile.Apply)
        .Add("combine", 1, 2, Combine.Apply)
        .Add("concat", 1, MethodTable.Many, Mixing.Concat)
        .Add("count", 0, 1, Reducing.Count)
        .Add("cross", 1, 2, Cross.Apply)
        .Add("distinct", 0, 1, Filtering.Distinct)
        .Add("dump", 0, 2, Viewing.Dump)
        .Add("filter", 1, Filtering.Filter)
        .Add("first", 0, 1, Filtering.First)
        .Add("flatMap", 0, 1, Mapping.FlatMap)
        .Add("flatten", 0, Mapping.Flatten)
        .Add("groupBy", 0, GroupBy.Apply)
        .Add("groupTuple", 0, 1, GroupTuple.Apply)
        .Add("ifEmpty", 1, Mapping.IfEmpty)
        .Add("join", 1, 2, Join.Apply)
        .Add("last", 0, Filtering.Last)
        .Add("map", 1, Mapping.Map)
        .Add("max", 0, 1, Reducing.Max)
        .Add("mean", 0, 1, Summing.Mean)
        .Add("merge", 1, MethodTable.Many, Merge.Apply)
        .Add("min", 0, 1, Reducing.Min)
        .Add("mix", 1, MethodTable.Many, Mixing.Mix)
        .Add("multiMap", 1, MultiMap.Apply)
        .Add("randomSample", 1, 2, RandomSample.Apply)
        .Add("reduce", 1, 2, Reducing.Reduce)
        .Add("set", 1, (source, call) => ChannelNaming.Set(call.Runtime, source, call.Arguments))
        .Add("subscribe", 1, Viewing.Subscribe)
        .Add("sum", 0, 1, Summing.Sum)
        .Add("take", 1, Filtering.Take)
        .Add("tap", 1, ChannelNaming.Tap)
        .Add("toDouble", 0, Mapping.CastTo("Double"))
        .Add("toFloat", 0, Mapping.CastTo("Float"))
        .Add("toInteger", 0, Mapping.CastTo("Integer"))
        .Add("toList", 0, Collecting.ToList)
        .Add("toLong", 0, Mapping.CastTo("Long"))
        .Add("toSortedList", 0, 1, Collecting.ToSortedList)
        .Add("transpose", 0, 1, Transpose.Apply)
        .Add("unique", 0, 1, Filtering.Unique)
        .Add("until", 1, Filtering.Until)
        .Add("view", 0, 2, Viewing.View);

    public static IEnumerable<string> Names => Operators.Names;

    public static bool Contains(string name) => Names.Contains(name);

    /// <summary>Whether the operator has further channels as arguments.</summary>
    public static bool TakesChannels(string name) => name is "combine" or "concat" or "cross" or "join" or "merge" or "mix";

    public static bool TryInvoke(Channel source, Call call, out object? result)
    {
        var spread = call with { Arguments = ChannelGroup.Spread(call.Arguments) };
        if (TypedOperators.TryInvoke(source, spread, out result) || Operators.TryInvoke(source, spread, out result))
        {
            source.Graph.Sketch.AddOperator(call.Name, source, spread.Arguments, result);
            return true;
        }

        if (source.IsValue && call is { Name: "plus" or "minus" or "multiply" or "div", Count: 1 })
        {
            result = Mapping.Calculate(source, spread);
            source.Graph.Sketch.AddOperator(call.Name, source, spread.Arguments, result);
            return true;
        }

        var arguments = spread.Count == 1 ? "1 argument" : $"{spread.Count} arguments";
        return Contains(call.Name) ? throw new ScriptException($"The operator `{call.Name}` cannot be called with {arguments}.") : false;
    }
}
