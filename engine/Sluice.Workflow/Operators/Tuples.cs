using Sluice.Interpreter;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Operators;

/// <summary>How operators take items apart and put them together.</summary>
internal static class Tuples
{
    /// <summary>The item as a tuple, or null. An array is a single value here, and so is a group key that wraps a list.</summary>
    public static IReadOnlyList<object?>? AsTuple(object? item) => item switch
    {
        ArrayValue => null,

        // The usual case, and a far quicker test than that for an interface.
        List<object?> list => list,
        _ => item as IReadOnlyList<object?>,
    };

    /// <summary>The elements of a tuple, or else the item alone.</summary>
    public static IReadOnlyList<object?> Spread(object? item) => AsTuple(item) ?? [item];

    /// <summary>What is emitted for a row that was put together: one of a single element is that element.</summary>
    public static object? Unwrap(List<object?> row) => row is [var only] ? only : row;

    /// <summary>Separates the elements at the given indices from the others. Both keep the order that they had in the item.</summary>
    public static (List<object?> Key, List<object?> Values) Partition(object? item, int[] by, string operatorName)
    {
        if (AsTuple(item) is not { } tuple)
        {
            return by is [0] ? ([item], []) : throw Unexpected(operatorName, $"a tuple for `by: [{string.Join(", ", by)}]`", item);
        }

        var (key, rest) = (new List<object?>(by.Length), new List<object?>(tuple.Count));
        for (var index = 0; index < tuple.Count; index++)
        {
            if (by.Contains(index))
            {
                key.Add(tuple[index] is GString text ? text.ToString() : tuple[index]);
            }
            else
            {
                rest.Add(tuple[index]);
            }
        }

        return (key, rest);
    }

    public static ScriptException Unexpected(string operatorName, string expected, object? item) =>
        new("IllegalArgumentException", $"`{operatorName}` expected {expected}, but received {Excerpt(item)} ({TypeNames.Of(item)}).");

    /// <summary>A value for a message, cut short if it is long.</summary>
    public static string Excerpt(object? value) => Printing.Inspect(value) is var text && text.Length > 200 ? $"{text[..200]}..." : text;
}
