namespace Sluice.Interpreter.Values;

/// <summary>Groovy's <c>&lt;=&gt;</c>. Null comes before everything.</summary>
public static class Ordering
{
    /// <summary>For sorting, which in Groovy never fails: values that have no order go by their hash codes.</summary>
    public static IComparer<object?> Comparer { get; } =
        Comparer<object?>.Create((left, right) => TryCompare(left, right) ?? Equality.Hash(left).CompareTo(Equality.Hash(right)));

    public static int Compare(object? left, object? right) => TryCompare(left, right) ?? throw new ScriptException(
        "IllegalArgumentException",
        $"Cannot compare {TypeNames.Of(left)} {Printing.Inspect(left)} with {TypeNames.Of(right)} {Printing.Inspect(right)}");

    private static int? TryCompare(object? left, object? right) => (left, right) switch
    {
        (int first, int second) => first.CompareTo(second),
        (string first, string second) => Math.Sign(string.CompareOrdinal(first, second)),
        (null, null) => 0,
        (null, _) => -1,
        (_, null) => 1,
        _ => CompareOthers(Conversions.Unwrap(left), Conversions.Unwrap(right)),
    };

    private static int? CompareOthers(object left, object right)
    {
        StackGuard.Check();
        return (left, right) switch
        {
            (string or GString or char, string or GString or char) => Math.Sign(string.CompareOrdinal(left.ToString(), right.ToString())),
            (bool first, bool second) => first.CompareTo(second),
            (PathValue first, PathValue second) => Math.Sign(first.Visible.CompareTo(second.Visible)),
            (VersionNumber first, VersionNumber or string or GString) => Math.Sign(first.Compare(new VersionNumber(right.ToString()!))),
            (Duration, _) or (_, Duration) when IsAmount(left) && IsAmount(right) =>
                Duration.From(left).Milliseconds.CompareTo(Duration.From(right).Milliseconds),
            (MemoryUnit, _) or (_, MemoryUnit) when IsAmount(left) && IsAmount(right) =>
                MemoryUnit.From(left).Bytes.CompareTo(MemoryUnit.From(right).Bytes),
            (IOrdered first, _) => first.CompareWith(right),
            (TupleValue first, TupleValue second) =>
                first.Zip(second, Compare).Append(first.Count.CompareTo(second.Count)).FirstOrDefault(order => order != 0),
            _ when AsNumber(left) is { } first && AsNumber(right) is { } second => Arithmetic.Compare(first, second),
            _ => null,
        };
    }

    private static bool IsAmount(object value) => value is Duration or MemoryUnit or string or GString || Conversions.IsNumber(value);

    // Beside a number, a string of one character counts as that character's code.
    private static object? AsNumber(object value) => value switch
    {
        char character => (int)character,
        string { Length: 1 } text => (int)text[0],
        _ => Conversions.IsNumber(value) ? value : null,
    };
}

/// <summary>A value that knows its own order.</summary>
internal interface IOrdered
{
    /// <summary>Null if the two have no order.</summary>
    int? CompareWith(object other);
}
