using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Operators;

namespace Sluice.Workflow.Dsl1;

/// <summary>The operators that only the first dialect has.</summary>
internal static class Dsl1Operators
{
    public static void Install(ScriptRuntime runtime) => runtime.Extend<Channel>()
        .Add("choice", 2, MethodTable.Many, Drawn(Choice))
        .AddAction("close", 0, 0, (source, _) => source.Graph.OnStart(source.Close))
        .Add("countBy", 0, 1, Drawn(CountBy))
        .Add("fork", 1, Drawn(MultiMap.Apply))
        .Add("into", 1, MethodTable.Many, Drawn(Into))
        .Add("phase", 1, 3, Drawn(Phase))
        .Add("print", 0, 1, (source, call) =>
            Viewing.View(source, call with { Arguments = [new MapValue { ["newLine"] = false }, .. call.Arguments] }))
        .Add("println", 0, 1, Viewing.View)
        .Add("separate", 1, MethodTable.Many, Drawn(Separate))
        .Add("spread", 1, Drawn(Combine.Apply));

    private static Func<Channel, Call, object?> Drawn(Func<Channel, Call, object?> apply) => (source, call) =>
    {
        var result = apply(source, call);
        source.Graph.Sketch.AddOperator(call.Name, source, call.Arguments, result);
        return result;
    };

    /// <summary>Copies: <c>into { a; b }</c>, <c>into(a, b)</c> or <c>into(2)</c>.</summary>
    private static object? Into(Channel source, Call call)
    {
        if (call.Arguments is [Closure])
        {
            ChannelNaming.Tap(source, call);
            return null;
        }

        var targets = TargetsOf(source, call, call.Count);
        source.Feed(targets, call, item => Array.ForEach(targets, target => target.Emit(item)));
        return new List<object?>(targets);
    }

    /// <summary>Sends each item to the channel whose index the closure gives.</summary>
    private static object? Choice(Channel source, Call call)
    {
        var choose = call.Closure(call.Count - 1);
        var targets = TargetsOf(source, call, call.Count - 1);
        source.Feed(targets, call, item =>
        {
            var choice = choose.Call(item);
            var target = choice is int index ? targets.ElementAtOrDefault(index) : null;
            (target ?? throw Tuples.Unexpected(call.Name, $"an index from 0 to {targets.Length - 1}", choice)).Emit(item);
        });
        return null;
    }

    /// <summary>Sends the first element of each item, or of what the closure makes of it, to the first channel, and so on.</summary>
    private static List<object?> Separate(Channel source, Call call)
    {
        var targets = TargetsOf(source, call, call.TrailingClosure is null ? call.Count : call.Count - 1);
        source.Feed(targets, call, item =>
        {
            var parts = call.TrailingClosure is { } split ? split.Call(item) : item;
            var row = Tuples.AsTuple(parts) is { } tuple && tuple.Count >= targets.Length
                ? tuple
                : throw Tuples.Unexpected(call.Name, $"a list of {targets.Length} elements", parts);
            foreach (var (target, part) in targets.Zip(row))
            {
                target.Emit(part);
            }
        });
        return [.. targets];
    }

    /// <summary>Pairs each item with one of the other channel that has the same key.</summary>
    private static Channel Phase(Channel source, Call call)
    {
        var keepsRemainder = NamedOptions.Of(call, positional: 2, "remainder").Flag("remainder");
        var operands = call.WithoutOptions();
        var keyOf = operands.Count == 2 ? operands.Mapper(1) : Cross.FirstPart;
        var target = source.Graph.NewQueue();
        var unpaired = new OrderedDictionary<MatchKey, Queue<object?>[]>();
        return target.FeedFromAll([source, operands.ChannelAt(0)], call, Take, keepsRemainder ? EmitRemainder : null);

        void Take(int side, object? item)
        {
            var key = new MatchKey(keyOf(item));
            var sides = unpaired.TryGetValue(key, out var known) ? known : unpaired[key] = [new(), new()];
            sides[side].Enqueue(item);
            if (sides[1 - side].Count > 0)
            {
                EmitPair(sides);
            }
        }

        void EmitRemainder()
        {
            foreach (var sides in unpaired.Values)
            {
                while (sides[0].Count + sides[1].Count > 0)
                {
                    EmitPair(sides);
                }
            }
        }

        void EmitPair(Queue<object?>[] sides) => target.Emit(sides.Select(side => side.TryDequeue(out var item) ? item : null).ToList());
    }

    private static Channel CountBy(Channel source, Call call)
    {
        var keyOf = call.Mapper(0);
        var counts = new MapValue();
        var target = source.Graph.NewValue();
        return source.Feed(target, call, Count, () => target.Emit(counts));

        void Count(object? item)
        {
            var key = keyOf(item);
            counts[key] = (counts[key] as int? ?? 0) + 1;
        }
    }

    /// <summary>The channels among the first arguments, or as many new ones as a number asks for.</summary>
    private static Channel[] TargetsOf(Channel source, Call call, int count) => (count, call[0]) switch
    {
        (1, int wanted and > 0 and <= 10_000) => [.. Enumerable.Range(0, wanted).Select(_ => source.NewAlike())],
        (1, IReadOnlyList<object?> listed) => TargetsOf(source, call with { Arguments = [.. listed] }, listed.Count),
        _ => [.. Enumerable.Range(0, count).Select(index => call.ChannelAt(index))],
    };
}
