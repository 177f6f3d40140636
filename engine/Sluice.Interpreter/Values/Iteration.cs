using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Interpreter.Values;

public static class Iteration
{
    /// <summary>What <c>for (item in value)</c> visits. A value that holds no items is its own only one.</summary>
    public static IEnumerable<object?> Items(object? value) => Conversions.Unwrap(value) switch
    {
        null => [],
        List<object?> list => ByPosition(list),
        MapValue map => map.Select(entry => new EntryValue(entry.Key, entry.Value, map)),
        string or GString or StringBuilder => Characters(Printing.ToText(value)),
        PathValue { StagedName: { } name } staged when !name.Contains('/') => [staged],
        PathValue path and not FileValue => path.Visible.Path.Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Select(part => new PathValue(Storage.StorePath.Parse(part))),
        IEnumerable<object?> items => items,
        ScriptClass { Constants: { } constants } => constants,
        _ => [value],
    };

    /// <summary>The value as a list, set or range; null if it is none of them.</summary>
    public static IReadOnlyCollection<object?>? AsCollection(object? value) => Conversions.Unwrap(value) as IReadOnlyCollection<object?>;

    private static IEnumerable<object?> Characters(string text)
    {
        foreach (var character in text)
        {
            Meter.Pulse();
            yield return character.ToString();
        }
    }

    // A script may replace items while it walks over a list, which the list's own enumerator refuses.
    private static IEnumerable<object?> ByPosition(List<object?> list)
    {
        var count = list.Count;
        for (var index = 0; index < list.Count; index++)
        {
            if (list.Count != count)
            {
                throw new ScriptException("ConcurrentModificationException", "A list gained or lost an item while it was being iterated");
            }

            Meter.Pulse();
            yield return list[index];
        }
    }
}
