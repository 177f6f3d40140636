using System.Runtime.InteropServices;
using Sluice.Interpreter.Dispatch;
using Sluice.Workflow.Dataflow;

namespace Sluice.Workflow.Operators;

/// <summary><c>groupTuple</c>: tuples with the same key become one, with a list in place of each other element.</summary>
internal sealed class GroupTuple
{
    private readonly Channel target;
    private readonly int[] by;
    private readonly int size;
    private readonly bool keepsRemainder;
    private readonly Action<List<object?>> sort;
    private readonly Dictionary<MatchKey, Group> groups = [];
    private long groupsBegun;

    private GroupTuple(Graph graph, NamedOptions options)
    {
        target = graph.NewQueue();
        by = options.Indices("by") ?? [0];
        size = options.Integer("size") ?? 0;
        keepsRemainder = options.Flag("remainder");
        sort = Sorting.From(options, graph.Runtime);
    }

    public static Channel Apply(Channel source, Call call)
    {
        var grouping = new GroupTuple(source.Graph, NamedOptions.Of(call, positional: 0, "by", "remainder", "size", "sort"));
        return source.Feed(grouping.target, call, grouping.Take, grouping.Finish);
    }

    private static object? ElementAt(IReadOnlyList<object?> tuple, int index) =>
        (index < 0 ? tuple.Count + index : index) is >= 0 and var position && position < tuple.Count ? tuple[position] : null;

    private static List<object?> ElementsAt(IReadOnlyList<object?> tuple, int[] indices) =>
        [.. indices.Select(index => ElementAt(tuple, index))];

    private void Take(object? item)
    {
        var tuple = Tuples.AsTuple(item) ?? throw Tuples.Unexpected("groupTuple", "a tuple", item);
        var key = new MatchKey(by is [var only] ? ElementAt(tuple, only) : ElementsAt(tuple, by));
        var group = CollectionsMarshal.GetValueRefOrAddDefault(groups, key, out _) ??= new(groupsBegun++, SizeFor(key), tuple.Count);

        for (var index = 0; index < tuple.Count; index++)
        {
            var isKey = by.Contains(index);
            if (index == group.Row.Count)
            {
                group.Row.Add(isKey ? tuple[index] : new Bag { Capacity = 1 });
            }

            if (!isKey)
            {
                ((Bag)group.Row[index]!).Add(tuple[index]);
            }
        }

        if (++group.Count == SizeFor(key))
        {
            groups.Remove(key);
            Emit(group);
        }
    }

    private int SizeFor(MatchKey key) => size == 0 && key.Value is GroupKey sized ? sized.Size : size;

    private void Finish()
    {
        foreach (var group in InOrderOfArrival())
        {
            if (keepsRemainder || group.Size <= 0 || group.Size == group.Count)
            {
                Emit(group);
            }
        }

        groups.Clear();
    }

    // A dictionary keeps that order by itself until something is removed from it.
    private IEnumerable<Group> InOrderOfArrival() =>
        groups.Count == groupsBegun ? groups.Values : groups.Values.OrderBy(group => group.Number);

    private void Emit(Group group)
    {
        for (var index = 0; index < group.Row.Count; index++)
        {
            if (!by.Contains(index))
            {
                sort((Bag)group.Row[index]!);
            }
        }

        target.Emit(group.Row);
    }

    private sealed class Group(long number, int size, int width)
    {
        public long Number => number;

        public int Size => size;

        public List<object?> Row { get; } = new(width);

        public int Count { get; set; }
    }
}
