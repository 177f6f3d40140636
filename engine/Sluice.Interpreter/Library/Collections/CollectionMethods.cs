using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using static Sluice.Interpreter.Library.Collections.Sequences;

namespace Sluice.Interpreter.Library.Collections;

/// <summary>The methods that lists and sets share.</summary>
internal static class CollectionMethods
{
    public static MethodTable<IReadOnlyCollection<object?>> Table { get; } = new MethodTable<IReadOnlyCollection<object?>>()
        .Add("size", 0, (items, _) => items.Count)
        .Add("contains", 1, (items, call) => Contains(items, call[0]))
        .Alias("contains", "isCase")
        .Add("plus", 1, (items, call) => Concat(items, ItemsOrSelf(call[0])))
        .Alias("plus", "or")
        .Add("minus", 1, (items, call) => Like(items, Without(items, ItemsOrSelf(call[0]))))
        .Add("multiply", 1, (items, call) => Repeat(items, call.Integer(0)))
        .Add("intersect", 1, (items, call) => Like(items, Common(items, call.Items(0))))
        .Alias("intersect", "and")
        .Add("disjoint", 1, (items, call) => !Common(items, call.Items(0)).Any())
        .Add("leftShift", 1, (items, call) => Add(items, call[0]))
        .Add("add", 1, (items, call) => Changes(items, () => Add(items, call[0])))
        .Add("addAll", 1, MethodTable.Many, (items, call) => Changes(items, () => AddAll(items, call.Rest(0))))
        .Add("remove", 1, (items, call) => RemoveFirst(items, call[0]))
        .Alias("remove", "removeElement")
        .Add("removeAll", 1, MethodTable.Many, (items, call) => Keep(items, call, matching: false))
        .Alias("removeAll", "removeIf")
        .Add("retainAll", 1, MethodTable.Many, (items, call) => Keep(items, call, matching: true))
        .AddAction("clear", 0, 0, (items, _) => Replace(items, []))
        .Add("clone", 0, (items, _) => items is ArrayValue array ? new ArrayValue(array.ElementType, array) : Like(items, items))
        .Add("asImmutable", 0, (items, _) => items is SetValue ? Like(items, items) : new ImmutableListValue(items))
        .Alias("asImmutable", "asUnmodifiable")
        .Add("asSynchronized", 0, (items, _) => items)
        .Add("toListString", 0, (items, _) => Printing.ToText(items.ToList()));

    public static bool RemoveFirst(IReadOnlyCollection<object?> items, object? unwanted)
    {
        if (items is SetValue set)
        {
            return set.Remove(unwanted);
        }

        var list = Mutable(items);
        var index = list.FindIndex(item => Equality.AreEqual(item, unwanted));
        if (index >= 0)
        {
            list.RemoveAt(index);
        }

        return index >= 0;
    }

    public static List<object?> Repeat(IReadOnlyCollection<object?> items, int times)
    {
        Sizes.RequireCollection((double)items.Count * times);
        return [.. Enumerable.Repeat(items, items.Count == 0 ? Math.Min(times, 0) : times).SelectMany(copy => copy)];
    }

    private static IReadOnlyCollection<object?> Concat(IReadOnlyCollection<object?> first, IReadOnlyCollection<object?> second)
    {
        Sizes.RequireCollection((long)first.Count + second.Count);
        return Like(first, first.Concat(second));
    }

    private static object Add(IReadOnlyCollection<object?> items, object? item)
    {
        if (items is SetValue set)
        {
            set.Add(item);
        }
        else
        {
            Mutable(items).Add(item);
        }

        return items;
    }

    private static bool Contains(IReadOnlyCollection<object?> items, object? item) => items switch
    {
        SetValue set => set.Contains(item),
        RangeValue range => range.Contains(item),
        _ => items.Contains(item, Equality.Comparer),
    };

    private static IEnumerable<object?> Without(IEnumerable<object?> items, IEnumerable<object?> unwanted)
    {
        var excluded = new SetValue(unwanted);
        return items.Where(item => !excluded.Contains(item));
    }

    // Since Groovy 4, the common items are the left-hand collection's, in its order.
    private static IEnumerable<object?> Common(IEnumerable<object?> left, IEnumerable<object?> right) =>
        left.Where(new SetValue(right).Contains);

    private static bool Keep(IReadOnlyCollection<object?> items, Call call, bool matching)
    {
        Func<object?, bool> matches = call[0] is Closure condition ? condition.Test : new SetValue(call.Rest(0)).Contains;
        return Changes(items, () => Replace(items, items.Where(item => matches(item) == matching)));
    }

    private static bool Changes(IReadOnlyCollection<object?> items, Action change)
    {
        var before = items.Count;
        change();
        return items.Count != before;
    }
}
