using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Storage;

namespace Sluice.Workflow.Tasks;

/// <summary>Replaces the files in a value, however deep in its lists and maps they are.</summary>
internal static class FileValues
{
    /// <summary>
    /// For a script, which must get the same kinds of value back. Only what holds a replaced file is copied, and a list of
    /// staged files becomes one that prints as a command line needs it.
    /// </summary>
    public static object? Replace(object? value, Func<PathValue, PathValue> replace) => Walk(value, replace, isPlain: false);

    /// <summary>For a reader outside the run: a copy, made of plain lists and maps.</summary>
    public static object? Export(object? value, Func<PathValue, object?> replace) => Walk(value, replace, isPlain: true);

    /// <summary>A staged name means nothing outside its task.</summary>
    public static object? Unstage(object? value) => Replace(value, file => file.StagedName is null ? file : new PathValue(file.Location));

    /// <summary>Each file as the address at which someone outside the run finds it.</summary>
    public static object? WithAddresses(object? value, FileSystem files) => Export(value, file => files.Locate(file.Location).ToString());

    private static object? Walk(object? value, Func<PathValue, object?> replace, bool isPlain)
    {
        StackGuard.Check();
        switch (isPlain ? Conversions.Unwrap(value) : value)
        {
            case PathValue file:
                return replace(file);
            case MapValue map:
                var entries = map.Select(entry => KeyValuePair.Create(entry.Key, Walk(entry.Value, replace, isPlain))).ToList();
                return isPlain ? new MapValue(entries) : Like(map, entries);
            case IReadOnlyCollection<object?> items when isPlain || items is List<object?> or SetValue:
                var replaced = items.Select(item => Walk(item, replace, isPlain)).ToList();
                return isPlain ? replaced : Like(items, replaced);
            case var other:
                return other;
        }
    }

    private static MapValue Like(MapValue map, List<KeyValuePair<object?, object?>> entries) => map switch
    {
        _ when IsSame(map.Values, entries.Select(entry => entry.Value)) => map,
        RecordValue => new RecordValue(entries),
        _ => new MapValue(entries),
    };

    private static object Like(IEnumerable<object?> items, List<object?> replaced) => items switch
    {
        not BlankSeparatedList when IsSame(items, replaced) => items,
        TupleValue => new TupleValue(replaced),
        _ when replaced.Count > 0 && replaced.TrueForAll(item => item is PathValue { StagedName: not null }) =>
            new BlankSeparatedList(replaced),
        SetValue => new SetValue(replaced),
        _ => replaced,
    };

    private static bool IsSame(IEnumerable<object?> before, IEnumerable<object?> after) =>
        before.SequenceEqual(after, ReferenceEqualityComparer.Instance);
}
