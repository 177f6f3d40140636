using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Strings;
using Sluice.Interpreter.Values;
using static Sluice.Interpreter.Library.Collections.Sequences;

namespace Sluice.Interpreter.Library.Collections;

/// <summary>The methods that go by position, for lists, arrays and ranges.</summary>
internal static class ListMethods
{
    public static MethodTable<IReadOnlyList<object?>> Table { get; } = new MethodTable<IReadOnlyList<object?>>()
        .Add("getAt", 1, GetAt)
        .Add("get", 1, (list, call) => list[Within(call.Integer(0), list.Count)])
        .AddAction("putAt", 2, 2, PutAt)
        .Add("set", 2, (list, call) => Exchange(list, Within(call.Integer(0), list.Count), call[1]))
        .Add("first", 0, (list, call) => RequireItems(list, call)[0])
        .Add("last", 0, (list, call) => RequireItems(list, call)[^1])
        .Add("indexOf", 1, (list, call) => list.ToList().FindIndex(item => Equality.AreEqual(item, call[0])))
        .Add("lastIndexOf", 1, (list, call) => list.ToList().FindLastIndex(item => Equality.AreEqual(item, call[0])))
        .Add("getIndices", 0, (list, _) => new RangeValue(0, list.Count, excludesEnd: true))
        .Add("subList", 2, (list, call) => Slice(list, call.Integer(0), call.Integer(1)))
        .Add("reverse", 0, 1, (list, call) => call[0] is true ? Replace(list, list.Reverse()) : list.Reverse().ToList())
        .Add("reversed", 0, (list, _) => list.Reverse().ToList())
        .Add("transpose", 0, (list, call) => Combinatorics.Transpose([.. list.Select(row => Row(row, call))]))
        .Add("plus", 2, (list, call) => list.Take(call.Integer(0)).Concat(ItemsOrSelf(call[1])).Concat(list.Skip(call.Integer(0))).ToList())
        .AddAction("add", 2, 2, (list, call) => Mutable(list).Insert(Within(call.Integer(0), list.Count + 1), call[1]))
        .Add("addAll", 2, AddAllAt)
        .Add("remove", 1, (list, call) => call[0] is int index ? RemoveAt(list, index) : CollectionMethods.RemoveFirst(list, call[0]))
        .Add("removeAt", 1, (list, call) => RemoveAt(list, call.Integer(0)))
        .Add("pop", 0, (list, call) => RemoveAt(RequireItems(list, call), 0))
        .Alias("pop", "removeFirst")
        .Add("poll", 0, (list, _) => list.Count > 0 ? RemoveAt(list, 0) : null)
        .Add("peek", 0, (list, _) => list.Count > 0 ? list[0] : null)
        .Add("removeLast", 0, (list, call) => RemoveAt(RequireItems(list, call), list.Count - 1))
        .Add("push", 1, (list, call) => Replace(list, list.Prepend(call[0])) is not null)
        .Alias("push", "addFirst")
        .AddAction("addLast", 1, 1, (list, call) => Mutable(list).Add(call[0]))
        .Alias("addLast", "offer")
        .Add("swap", 2, Swap)
        .AddAction("replaceAll", 1, 1, (list, call) => Replace(list, TraversalMethods.Transformed(list, call)))
        .AddAction("shuffle", 0, 1, (list, call) => Replace(list, Shuffled(list, call)))
        .Add("shuffled", 0, 1, Shuffled)
        .Add("execute", 0, 2, (list, call) => FinishedProcess.Run([.. list.Select(Printing.ToText)], call))
        .Add("encodeBase64", 0, (list, _) => Convert.ToBase64String(Bytes(list)))
        .Add("encodeHex", 0, (list, _) => Convert.ToHexStringLower(Bytes(list)))
        .Add("md5", 0, (list, _) => Digests.Hex("MD5", Bytes(list)))
        .Add("sha256", 0, (list, _) => Digests.Hex("SHA-256", Bytes(list)))
        .AddProperty("length", (list, call) => list is ArrayValue ? list.Count : OfEach(list, call))

        // Older Groovy read a list's private field of this name, and older pipelines rely on that.
        .AddProperty("size", (list, call) => list is [MapValue first, ..] && first.ContainsKey("size") ? OfEach(list, call) : list.Count);

    public static byte[] Bytes(IEnumerable<object?> items) => [.. items.Select(item => (byte)Conversions.ToInt(item))];

    public static object? GetAt(IReadOnlyList<object?> list, Call call) => Conversions.Unwrap(call[0]) switch
    {
        RangeValue range => Slice(list, range),
        IReadOnlyCollection<object?> indices =>
            indices.SelectMany(index => index is RangeValue part ? Slice(list, part) : [At(list, Conversions.ToInt(index))]).ToList(),
        string or GString => call.Runtime.GetProperty(list, call.Text(0)),
        _ => At(list, call.Integer(0)),
    };

    public static List<object?> Shuffled(IEnumerable<object?> items, Call call)
    {
        var shuffled = items.ToList();
        var random = call.Arguments.OfType<Numbers.JavaRandom>().FirstOrDefault()
            ?? new Numbers.JavaRandom(call.Runtime.Host.Random.NextInt64());
        for (var count = shuffled.Count; count > 1; count--)
        {
            var other = random.NextInt(count);
            (shuffled[count - 1], shuffled[other]) = (shuffled[other], shuffled[count - 1]);
        }

        return shuffled;
    }

    private static IReadOnlyList<object?> RequireItems(IReadOnlyList<object?> list, Call call) =>
        list.Count > 0 ? list : throw Empty(list, call);

    private static List<object?> OfEach(IReadOnlyList<object?> list, Call property) =>
        [.. list.Select(item => property.Runtime.GetProperty(item, property.Name))];

    private static object? At(IReadOnlyList<object?> list, int index)
    {
        var position = Position(index, list.Count);
        return position < list.Count || list is ArrayValue ? list[Within(position, list.Count)] : null;
    }

    private static IReadOnlyList<object?> Row(object? row, Call call) => Iteration.AsCollection(row) as IReadOnlyList<object?>
        ?? throw new ScriptException(
            "GroovyCastException", $"{call.Name}() needs a list of lists, but one item is {TypeNames.Describe(row)}");

    private static List<object?> Slice(IReadOnlyList<object?> list, RangeValue range)
    {
        var (start, end, isReversed) = Borders(range, list.Count);
        var slice = range.Count == 0 ? [] : Slice(list, start, end);
        return isReversed ? [.. Enumerable.Reverse(slice)] : slice;
    }

    private static List<object?> Slice(IReadOnlyList<object?> list, int start, int end)
    {
        Sizes.RequireCollection(Math.Min((long)end - start, list.Count));
        return start >= 0 && start <= end && end <= list.Count
            ? [.. Enumerable.Range(start, end - start).Select(index => list[index])]
            : throw new ScriptException("IndexOutOfBoundsException", $"Items {start} to {end} are out of bounds for length {list.Count}");
    }

    private static void PutAt(IReadOnlyList<object?> target, Call call)
    {
        var list = Mutable(target);
        if (call[0] is RangeValue range)
        {
            var (start, end, _) = Borders(range, list.Count);
            Replace(list, [.. list.Take(start), .. ItemsOrSelf(call[1]), .. list.Skip(end)]);
            return;
        }

        var position = Position(call.Integer(0), list.Count);
        if (position >= list.Count && list is not ArrayValue)
        {
            Sizes.RequireCollection(position + 1L);
            list.AddRange(new object?[position + 1 - list.Count]);
        }

        list[Within(position, list.Count)] = call[1];
    }

    private static object AddAllAt(IReadOnlyList<object?> list, Call call)
    {
        var (index, items) = call.Arguments is [int place, IReadOnlyCollection<object?> more]
            ? (place, more)
            : (list.Count, call.Arguments);
        Mutable(list).InsertRange(Within(index, list.Count + 1), [.. items]);
        return items.Count > 0;
    }

    private static object? Exchange(IReadOnlyList<object?> list, int index, object? replacement)
    {
        var previous = list[index];
        Mutable(list)[index] = replacement;
        return previous;
    }

    private static IReadOnlyList<object?> Swap(IReadOnlyList<object?> list, Call call)
    {
        var (first, second) = (Within(call.Integer(0), list.Count), Within(call.Integer(1), list.Count));
        Exchange(list, first, Exchange(list, second, list[first]));
        return list;
    }

    private static object? RemoveAt(IReadOnlyList<object?> list, int index)
    {
        var removed = list[Within(index, list.Count)];
        Mutable(list).RemoveAt(index);
        return removed;
    }
}
