using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Collections;

/// <summary>Steps that the methods of several kinds of collection share.</summary>
internal static class Sequences
{
    /// <summary>A set if the model is one, otherwise a list.</summary>
    public static IReadOnlyCollection<object?> Like(object model, IEnumerable<object?> items) =>
        model is SetValue set ? new SetValue(items, set.Order) : items.ToList();

    public static List<object?> NonEmpty(object self, Call call) =>
        Iteration.Items(self).ToList() is [_, ..] items ? items : throw Empty(self, call);

    public static ScriptException Empty(object self, Call call) =>
        new("NoSuchElementException", $"Cannot call {call.Name}() on an empty {TypeNames.Of(self)}");

    /// <summary>A collection's items, or any other value as the only one.</summary>
    public static IReadOnlyCollection<object?> ItemsOrSelf(object? value) => Iteration.AsCollection(value) ?? [value];

    public static List<object?> Mutable(object? target) => Conversions.Unwrap(target) is List<object?> list and not ImmutableListValue
        ? list
        : throw new ScriptException("UnsupportedOperationException", $"This {TypeNames.Of(target)} cannot be changed");

    public static object AddAll(object? target, IEnumerable<object?> items)
    {
        if (target is SetValue set)
        {
            items.ToList().ForEach(item => set.Add(item));
        }
        else
        {
            Mutable(target).AddRange([.. items]);
        }

        return target!;
    }

    public static object Replace(object target, IEnumerable<object?> items)
    {
        var replacement = items.ToList();
        if (target is SetValue set)
        {
            set.Clear();
        }
        else
        {
            Mutable(target).Clear();
        }

        return AddAll(target, replacement);
    }

    /// <summary>The order that a closure gives: one of two parameters compares, one of one picks the key.</summary>
    public static IComparer<object?> Comparer(Closure? order) => order switch
    {
        null => Ordering.Comparer,
        { ParameterCount: 2 } => Comparer<object?>.Create((left, right) => Math.Sign(Conversions.ToDouble(order.Call(left, right)))),
        _ => Comparer<object?>.Create((left, right) => Ordering.Comparer.Compare(order.Call(left), order.Call(right))),
    };

    /// <summary>Sorts, keeping equal items in their order.</summary>
    public static List<object?> Sorted(IEnumerable<object?> items, Closure? order)
    {
        var picksKey = order is { ParameterCount: not 2 };
        var keyed = items.Select(item => (Key: picksKey ? order!.Call(item) : item, Item: item)).ToArray();
        MergeSort(keyed, new (object?, object?)[keyed.Length / 2], picksKey ? Ordering.Comparer : Comparer(order));
        return [.. keyed.Select(pair => pair.Item)];
    }

    public static IEnumerable<object?> Distinct(IEnumerable<object?> items, Closure? order)
    {
        if (order is not { ParameterCount: 2 })
        {
            return items.DistinctBy(item => order is null ? item : order.Call(item), Equality.Comparer);
        }

        var (comparer, kept) = (Comparer(order), new List<object?>());
        foreach (var item in items.Where(item => !kept.Exists(other => comparer.Compare(other, item) == 0)))
        {
            kept.Add(item);
        }

        return kept;
    }

    /// <summary>The position that an index means, counting from the end if it is negative.</summary>
    public static int Position(int index, int count) => index >= 0 ? index
        : index + count >= 0 ? index + count
        : throw new ScriptException("ArrayIndexOutOfBoundsException", $"Negative array index [{index}] too large for array size {count}");

    public static int Within(int index, int count) => index >= 0 && index < count
        ? index
        : throw new ScriptException("ArrayIndexOutOfBoundsException", $"Index {index} out of bounds for length {count}");

    /// <summary>The stretch that a range picks from so many items. Its ends count from the back if they are negative.</summary>
    public static (int Start, int End, bool IsReversed) Borders(RangeValue range, int count)
    {
        var (first, last) = (Position(Conversions.ToInt(range.Start), count), Position(Conversions.ToInt(range.End), count));
        var (dropsFirst, dropsLast) = (range.ExcludesStart ? 1 : 0, range.ExcludesEnd ? 1 : 0);
        return first > last
            ? (last + dropsLast, Math.Max(last + dropsLast, first + 1 - dropsFirst), true)
            : (first + dropsFirst, Math.Max(first + dropsFirst, last + 1 - dropsLast), false);
    }

    // .NET's sorts catch a comparer's exception and throw again from the handler, on top of the stack that is still
    // there, so a script that recurses through one would overflow it. They also refuse an inconsistent comparer.
    private static void MergeSort(Span<(object? Key, object? Item)> pairs, (object? Key, object? Item)[] spare, IComparer<object?> comparer)
    {
        if (pairs.Length < 2)
        {
            return;
        }

        Meter.Pulse();
        var middle = pairs.Length / 2;
        MergeSort(pairs[..middle], spare, comparer);
        MergeSort(pairs[middle..], spare, comparer);
        pairs[..middle].CopyTo(spare);
        for (int left = 0, right = middle, next = 0; left < middle; next++)
        {
            var takesRight = right < pairs.Length && comparer.Compare(pairs[right].Key, spare[left].Key) < 0;
            pairs[next] = takesRight ? pairs[right++] : spare[left++];
        }
    }
}
