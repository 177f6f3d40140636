using System.Collections;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Interpreter.Values;

/// <summary>A range of numbers, strings or enum constants. Its items are made as they are read.</summary>
public sealed class RangeValue : IReadOnlyList<object?>
{
    private readonly Func<int, object?> itemAt;

    public RangeValue(object? start, object? end, bool excludesStart = false, bool excludesEnd = false)
    {
        Start = start is GString ? start.ToString() : start;
        End = end is GString ? end.ToString() : end;
        ExcludesStart = excludesStart;
        ExcludesEnd = excludesEnd;
        IsReversed = Ordering.Compare(Start, End) > 0;

        var (distance, advance) = Measure(Start, End);
        var (step, skipped) = (IsReversed ? -1 : 1, excludesStart ? 1 : 0);
        var losesEnd = excludesEnd && distance == Math.Floor(distance);
        var count = Math.Max(0, Math.Floor(Math.Abs(distance)) + 1 - skipped - (losesEnd ? 1 : 0));
        Count = count <= int.MaxValue
            ? (int)count
            : throw new ScriptException("IllegalArgumentException", $"A range may have at most {int.MaxValue} items");
        itemAt = index => advance((index + skipped) * step);
    }

    public int Count { get; }

    internal object? Start { get; }

    internal object? End { get; }

    internal bool ExcludesStart { get; }

    internal bool ExcludesEnd { get; }

    internal bool IsReversed { get; }

    /// <summary>What stands between the ends in a script, from <c>..</c> to <c>&lt;..&lt;</c>.</summary>
    internal string Operator => $"{(ExcludesStart ? "<" : "")}..{(ExcludesEnd ? "<" : "")}";

    public object? this[int index] => itemAt(index);

    public IEnumerator<object?> GetEnumerator()
    {
        for (var index = 0; index < Count; index++)
        {
            Meter.Pulse();
            yield return itemAt(index);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => $"{Printing.ToText(Start)}{Operator}{Printing.ToText(End)}";

    internal bool Contains(object? value) => Start is int && End is int && value is int
        ? Surrounds(value)
        : this.Contains(value, Equality.Comparer);

    internal bool Surrounds(object? value) =>
        Count > 0 && value is not null && Ordering.Compare(value, this[0]) * Ordering.Compare(value, this[Count - 1]) <= 0;

    private static (double Distance, Func<int, object?> Advance) Measure(object? start, object? end) => (start, end) switch
    {
        (int first, int last) => ((double)last - first, steps => first + steps),
        (char first, char last) => (last - first, steps => (char)(first + steps)),
        (string { Length: > 0 } first, string last) when first.Length == last.Length && first[..^1] == last[..^1] =>
            (last[^1] - first[^1], steps => first[..^1] + (char)(first[^1] + steps)),
        (IEnumConstant first, IEnumConstant last) => (last.Ordinal - first.Ordinal, steps => first.Constants[first.Ordinal + steps]),
        (not null, not null) when Conversions.IsNumber(start) && Conversions.IsNumber(end) =>
            (Conversions.ToDouble(Arithmetic.Subtract(end, start)), steps => Arithmetic.Add(start, steps)),
        _ => throw new ScriptException(
            "IllegalArgumentException", $"Cannot make a range from {Printing.Inspect(start)} to {Printing.Inspect(end)}"),
    };
}
