using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Collections;

internal static class CollectionClasses
{
    public static ScriptClass? Find(string name) => name switch
    {
        "List" or "ArrayList" or "LinkedList" or "Vector" or "Queue" or "Deque" or "ArrayDeque" => ListClass(name),
        "Collection" or "Bag" => new ScriptClass($"java.util.{name}") { Test = IsCollection, Conversion = (_, value) => ToList(value) },
        "Iterable" => new ScriptClass("java.lang.Iterable") { Test = value => IsCollection(value) || value is PathValue and not FileValue },
        "Set" or "LinkedHashSet" or "HashSet" or "TreeSet" or "SortedSet" => SetClass(name),
        "Map" or "LinkedHashMap" or "HashMap" or "ConcurrentHashMap" or "Hashtable" or "TreeMap" or "SortedMap" => MapClass(name),
        "Entry" or "MapEntry" or "SimpleEntry" => EntryClass(),
        "Range" or "IntRange" or "ObjectRange" => new ScriptClass($"groovy.lang.{name}")
        {
            Test = value => value is RangeValue,
            Constructor = call => new RangeValue(call[0], call[1]),
        },
        "Tuple" or "Tuple2" or "Tuple3" or "ArrayTuple" => new ScriptClass($"groovy.lang.{name}")
        {
            Test = value => value is TupleValue,
            Constructor = call => new TupleValue(call.Arguments),
            Conversion = (_, value) => Iteration.AsCollection(value) is { } items ? new TupleValue(items) : null,
        },
        "Record" => new ScriptClass("nextflow.script.types.Record")
        {
            Test = value => value is RecordValue,
            Conversion = (_, value) => value is MapValue fields ? new RecordValue(fields) : null,
        },
        "ArrayBag" => new ScriptClass("nextflow.util.ArrayBag") { Test = IsList, Constructor = call => call.Rest(0).ToList() },
        "BlankSeparatedList" =>
            new ScriptClass("nextflow.util.BlankSeparatedList") { Constructor = call => new BlankSeparatedList(call.Rest(0)) },
        "Iterator" => new ScriptClass("java.util.Iterator"),
        "Collections" => CollectionsClass(),
        "Arrays" => new ScriptClass("java.util.Arrays")
        {
            Statics = new MethodTable<ScriptClass>()
                .Add("asList", 0, MethodTable.Many, (_, call) =>
                    (call.Arguments is [ArrayValue array] ? array : call.Arguments.AsEnumerable()).ToList())
                .Add("toString", 1, (_, call) => Printing.ToText(call[0]))
                .Add("stream", 1, (_, call) => new IteratorValue(call.Items(0))),
        },
        "GroovyCollections" => new ScriptClass("groovy.util.GroovyCollections")
        {
            Statics = new MethodTable<ScriptClass>()
                .Add("combinations", 1, MethodTable.Many, (_, call) => call.Runtime.CallMethod(call.Rest(0).ToList(), call.Name))
                .Alias("combinations", "transpose", "min", "max", "sum", "subsequences"),
        },
        "Expando" => new ScriptClass("groovy.util.Expando") { Constructor = call => new MapValue(call.Options) },
        _ => null,
    };

    private static bool IsList(object value) => value is IReadOnlyList<object?> and not ArrayValue;

    private static bool IsCollection(object value) => IsList(value) || value is SetValue;

    private static List<object?>? ToList(object value) =>
        value is IEnumerable<object?> or string or GString or PathValue ? [.. Iteration.Items(value)] : null;

    private static ScriptClass ListClass(string name) => new($"java.util.{name}")
    {
        Test = name == "List" ? IsList : value => value is List<object?> and not (ArrayValue or BlankSeparatedList),
        Constructor = call => call[0] is null or int ? new List<object?>() : [.. call.Items(0)],
        Conversion = (_, value) => ToList(value),
        Statics = new MethodTable<ScriptClass>()
            .Add("of", 0, MethodTable.Many, (_, call) => new ImmutableListValue(call.Arguments))
            .Add("copyOf", 1, (_, call) => new ImmutableListValue(call.Items(0))),
    };

    private static ScriptClass SetClass(string name)
    {
        var isSorted = name is "TreeSet" or "SortedSet";
        return new($"java.util.{name}")
        {
            Test = value => value is SetValue set && (!isSorted || set.Order is not null),
            Constructor = call => Create(Iteration.AsCollection(call[0]) ?? [], call.TrailingClosure),
            Conversion = (_, value) => ToList(value) is { } items ? Create(items, null) : null,
            Statics = new MethodTable<ScriptClass>().Add("of", 0, MethodTable.Many, (_, call) => new SetValue(call.Arguments)),
        };

        SetValue Create(IReadOnlyCollection<object?> items, Closure? order) =>
            name == "HashSet"
                ? SetValue.InHashOrder(items, Math.Max(16, (items.Count * 4 / 3) + 1))
                : new SetValue(items, isSorted ? Sequences.Comparer(order) : null);
    }

    private static ScriptClass MapClass(string name)
    {
        var isSorted = name is "TreeMap" or "SortedMap";
        return new($"java.util.{name}")
        {
            Test = value => value is MapValue map && (!isSorted || map.Order is not null),
            Constructor = call => Create(call.Options, call.TrailingClosure),
            Conversion = (_, value) => value is MapValue map ? Create(map, null) : null,
            Statics = new MethodTable<ScriptClass>()
                .Add("of", 0, MethodTable.Many, (_, call) => IterableMethods.AddEntries([], call.Arguments.Chunk(2)))
                .Add("entry", 2, (_, call) => new EntryValue(call[0], call[1]))
                .AddProperty("Entry", (_, _) => EntryClass()),
        };

        MapValue Create(MapValue entries, Closure? order) =>
            new MapValue { Order = isSorted ? Sequences.Comparer(order) : null }.Similar(entries);
    }

    private static ScriptClass EntryClass() => new("java.util.Map.Entry") { Constructor = call => new EntryValue(call[0], call[1]) };

    private static ScriptClass CollectionsClass() => new("java.util.Collections")
    {
        Statics = new MethodTable<ScriptClass>()
            .Add("emptyList", 0, (_, _) => new ImmutableListValue([]))
            .Add("emptyMap", 0, (_, _) => new MapValue { IsImmutable = true })
            .Add("emptySet", 0, (_, _) => new SetValue([]))
            .Add("singletonList", 1, (_, call) => new ImmutableListValue(call.Arguments))
            .Add("nCopies", 2, (_, call) => new ImmutableListValue(CollectionMethods.Repeat([call[1]], call.Integer(0))))
            .Add("unmodifiableList", 1, (_, call) => call.Runtime.CallMethod(call[0], "asImmutable"))
            .Alias("unmodifiableList", "unmodifiableMap", "unmodifiableSet")
            .Add("synchronizedList", 1, (_, call) => call[0])
            .Alias("synchronizedList", "synchronizedMap", "synchronizedSet")
            .Add("frequency", 2, (_, call) => call.Items(0).Count(item => Equality.AreEqual(item, call[1])))
            .Add("reverseOrder", 0, (_, _) => Closure.From(2, pair => Ordering.Compare(pair[1], pair[0])))
            .AddAction("reverse", 1, 1, (_, call) => call.Runtime.CallMethod(call[0], "reverse", true))
            .Add("sort", 1, 3, (_, call) => call.Runtime.CallMethod(call[0], call.Name, call.Arguments[1..]))
            .Alias("sort", "shuffle", "min", "max", "swap", "disjoint"),
    };
}
