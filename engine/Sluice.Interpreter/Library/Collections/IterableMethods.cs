using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Evaluation;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using static Sluice.Interpreter.Library.Collections.Sequences;
using static Sluice.Interpreter.Library.Collections.TraversalMethods;
using static Sluice.Interpreter.Values.Iteration;

namespace Sluice.Interpreter.Library.Collections;

/// <summary>The methods of whatever has items: collections, iterators, matchers, and paths, whose items are their names.</summary>
internal static class IterableMethods
{
    public static MethodTable<object> Table { get; } = new MethodTable<object>()
        .Add("size", 0, (self, _) => Items(self).Count())
        .Add("isEmpty", 0, (self, _) => !Items(self).Any())
        .Add("contains", 1, (self, call) => Items(self).Contains(call[0], Equality.Comparer))
        .Add("containsAll", 1, MethodTable.Many, (self, call) => call.Rest(0).All(new SetValue(Items(self)).Contains))
        .Add("count", 1, (self, call) => Items(self).Count(Selector(call[0])))
        .Add("getAt", 1, (self, call) => call[0] is string or GString
            ? call.Runtime.GetProperty(self, call.Text(0))
            : ListMethods.GetAt([.. Items(self)], call))
        .Add("first", 0, (self, call) => Items(self).Take(1).ToList() is [var first] ? first : throw Empty(self, call))
        .Alias("first", "head")
        .Add("last", 0, (self, call) => NonEmpty(self, call)[^1])
        .Add("tail", 0, (self, call) => Like(self, NonEmpty(self, call).Skip(1)))
        .Add("init", 0, (self, call) => Like(self, NonEmpty(self, call).SkipLast(1)))
        .Add("take", 1, (self, call) => Like(self, Items(self).Take(call.Integer(0))))
        .Add("drop", 1, (self, call) => Like(self, Items(self).Skip(call.Integer(0))))
        .Add("takeRight", 1, (self, call) => Like(self, Items(self).TakeLast(call.Integer(0))))
        .Add("dropRight", 1, (self, call) => Like(self, Items(self).SkipLast(call.Integer(0))))
        .Add("takeWhile", 1, (self, call) => Like(self, Items(self).TakeWhile(Condition(call))))
        .Add("dropWhile", 1, (self, call) => Like(self, Items(self).SkipWhile(Condition(call))))
        .Add("join", 0, 1, (self, call) => Sizes.Join(call[0] is null ? "" : call.Text(0), Items(self).Select(Printing.ToText)))
        .Add("sum", 0, 2, Sum)
        .Add("average", 0, 1, (self, call) => Average([.. Transformed(self, call)], call))
        .Add("min", 0, 1, (self, call) => Extreme(Items(self), call.TrailingClosure, sign: -1))
        .Add("max", 0, 1, (self, call) => Extreme(Items(self), call.TrailingClosure, sign: 1))
        .Add("toList", 0, (self, _) => Items(self).ToList())
        .Add("asList", 0, (self, _) => self as IReadOnlyList<object?> ?? Items(self).ToList())
        .Add("toSet", 0, (self, _) => ToSet([.. Items(self)]))
        .Add("toArray", 0, 1, (self, call) => new ArrayValue((call[0] as ArrayValue)?.ElementType ?? "Object", Items(self)))
        .Add("stream", 0, (self, _) => new IteratorValue(Items(self)))
        .Add("toSorted", 0, 1, (self, call) => Sorted(Items(self), call.TrailingClosure))
        .Add("sort", 0, 2, (self, call) => Rearrange(self, call, Sorted(Items(self), call.TrailingClosure)))
        .Add("toUnique", 0, 1, (self, call) => Like(self, Distinct(Items(self), call.TrailingClosure)))
        .Add("unique", 0, 2, (self, call) => Rearrange(self, call, Like(self, Distinct(Items(self), call.TrailingClosure))))
        .Add("flatten", 0, 1, (self, call) => Like(self, Flatten(Items(self), call.TrailingClosure, [])))
        .Add("collectMany", 1, (self, call) => Transformed(self, call).SelectMany(part => Part(part, call)).ToList())
        .Add("collectMany", 2, (self, call) => AddAll(call[0], Transformed(self, call).SelectMany(part => Part(part, call))))
        .Add("collectNested", 1, (self, call) => CollectNested(Items(self), call.Closure(0)))
        .Add("collectEntries", 0, 2, CollectEntries)
        .Add("findResults", 0, 1, (self, call) => Transformed(self, call).Where(result => result is not null).ToList())
        .Add("groupBy", 1, MethodTable.Many, (self, call) => Group(Items(self), Closures(call), items => items.ToList()))
        .Add("countBy", 1, (self, call) => Group(Items(self), [call.Closure(0)], items => items.Count()))
        .Add("withIndex", 0, 1, (self, call) => Numbered(self, call).Select(pair => Pair(pair.Value, pair.Key)).ToList<object?>())
        .Add("indexed", 0, 1, (self, call) => new MapValue(Numbered(self, call)))
        .Add("collate", 1, 3, (self, call) => Collate([.. Items(self)], call))
        .Add("combinations", 0, 1, (self, call) => Transformed(Combinatorics.Combinations(Items(self)), call).ToList())
        .Add("eachCombination", 1, (self, call) => Each(self, Combinatorics.Combinations(Items(self)), call.Closure(0)))
        .Add("permutations", 0, (self, _) => SetValue.InHashOrder([.. Combinatorics.Permutations([.. Items(self)])]))
        .Add("subsequences", 0, (self, _) => SetValue.InHashOrder(Combinatorics.Subsequences(Items(self))))
        .Add("reverseEach", 1, (self, call) => Each(self, Items(self).Reverse(), call.Closure(0)))
        .AddAction("forEach", 1, 1, (self, call) => Each(self, Items(self), call.Closure(0)));

    /// <summary>A closure as the test that it is, and any other value as a test for equality with it.</summary>
    public static Func<object?, bool> Selector(object? wanted) =>
        wanted is Closure condition ? condition.Test : item => Equality.AreEqual(item, wanted);

    public static object? Extreme(IEnumerable<object?> items, Closure? order, int sign)
    {
        var comparer = Comparer(order);
        return items.Where(item => item is not null || order is not null).DefaultIfEmpty()
            .Aggregate((best, item) => comparer.Compare(item, best) * sign > 0 ? item : best);
    }

    /// <summary>Groups by each closure in turn; <paramref name="finish"/> makes the value of an innermost group.</summary>
    public static MapValue Group(IEnumerable<object?> items, Closure[] keys, Func<IEnumerable<object?>, object?> finish)
    {
        StackGuard.Check();
        return new(items
            .GroupBy(keys[0].Call, Equality.Comparer)
            .Select(group => KeyValuePair.Create(group.Key, keys.Length > 1 ? Group(group, keys[1..], finish) : finish(group))));
    }

    public static Closure[] Closures(Call call) => [.. call.Rest(0).Select(item => item as Closure ?? throw call.Mismatch(0, "a closure"))];

    /// <summary>Adds to a map what a closure gave: a map, an entry, or a key and a value.</summary>
    public static MapValue AddEntries(MapValue map, IEnumerable<object?> results)
    {
        foreach (var result in results)
        {
            map.SetAll(Conversions.Unwrap(result) switch
            {
                null => [],
                MapValue entries => entries,
                EntryValue entry => [new(entry.Key, entry.Value)],
                IReadOnlyList<object?> pair => [new(pair.ElementAtOrDefault(0), pair.ElementAtOrDefault(1))],
                _ => throw new ScriptException("GroovyCastException", $"Expected a map or [key, value], not {TypeNames.Describe(result)}"),
            });
        }

        return map;
    }

    public static IEnumerable<object?> Part(object? part, Call call) => AsCollection(part)
        ?? throw new ScriptException(
            "GroovyCastException", $"The closure of {call.Name}() must give a list, not {TypeNames.Describe(part)}");

    private static SetValue ToSet(List<object?> items) => SetValue.InHashOrder(items, capacity: items.Count);

    private static TupleValue Pair(object? first, object? second) => new([first, second]);

    private static IEnumerable<KeyValuePair<object?, object?>> Numbered(object self, Call call)
    {
        var offset = call.Count == 0 ? 0 : call.Integer(0);
        return Items(self).Select((item, index) => new KeyValuePair<object?, object?>(index + offset, item));
    }

    // Groovy's sort and unique change a list in place unless their first argument is false.
    private static object Rearrange(object self, Call call, IReadOnlyCollection<object?> result) =>
        self is List<object?> && call[0] is not false ? Replace(self, result) : result;

    private static MapValue CollectEntries(object self, Call call) => call.Arguments switch
    {
        [Closure key, Closure value] => AddEntries([], Items(self).Select(item => Pair(key.Call(item), value.Call(item)))),
        [MapValue map] => AddEntries(map, Items(self)),
        _ => AddEntries(call.Count == 2 ? call.Map(0) : [], Transformed(self, call)),
    };

    private static object? Sum(object self, Call call)
    {
        var terms = call.TrailingClosure is null ? Items(self) : Transformed(self, call);
        return Total(call.Count > (call.TrailingClosure is null ? 0 : 1) ? terms.Prepend(call[0]) : terms, call.Runtime);
    }

    private static object? Total(IEnumerable<object?> terms, ScriptRuntime runtime) =>
        terms.DefaultIfEmpty().Aggregate((sum, term) => Operators.Apply(BinaryOperator.Add, sum, term, runtime));

    private static object? Average(List<object?> terms, Call call) =>
        Operators.Apply(BinaryOperator.Divide, Total(NonEmpty(terms, call), call.Runtime), terms.Count, call.Runtime);

    private static List<object?> Flatten(IEnumerable<object?> items, Closure? transform, List<object?> flat)
    {
        StackGuard.Check();
        foreach (var item in items)
        {
            var value = transform is null || AsCollection(item) is not null ? item : transform.Call(item);
            if (AsCollection(value) is { } nested)
            {
                Flatten(nested, value == item ? transform : null, flat);
            }
            else
            {
                flat.Add(value);
                Sizes.CheckCollection(flat.Count);
            }
        }

        return flat;
    }

    private static List<object?> CollectNested(IEnumerable<object?> items, Closure transform)
    {
        StackGuard.Check();
        return [.. items.Select(item => AsCollection(item) is { } nested ? CollectNested(nested, transform) : transform.Call(item))];
    }

    private static List<object?> Collate(List<object?> items, Call call)
    {
        var size = call.Integer(0);
        var step = call[1] is null or bool ? size : call.Integer(1);
        if (size <= 0)
        {
            return [items];
        }

        if (step <= 0)
        {
            throw call.Mismatch(1, "a step above zero");
        }

        var keepsRemainder = call.Arguments[^1] is not false;
        var groups = new List<object?>();
        for (long start = 0; start < items.Count && (keepsRemainder || start + size <= items.Count); start += step)
        {
            Meter.Check();
            groups.Add(items.GetRange((int)start, Math.Min(size, items.Count - (int)start)));
        }

        return groups;
    }
}
