using System.Numerics;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Interpreter.Values;

/// <summary>Groovy's <c>==</c>: numbers of any type by value, strings of any kind by text, collections by content.</summary>
public static class Equality
{
    public static IEqualityComparer<object?> Comparer { get; } = new ValueComparer();

    public static bool AreEqual(object? left, object? right)
    {
        if (ReferenceEquals(left, right))
        {
            return true;
        }

        return (left, right) switch
        {
            (string first, string second) => first == second,
            (int first, int second) => first == second,
            (null, _) or (_, null) => false,
            _ => AreEqualInDepth(Conversions.Unwrap(left), Conversions.Unwrap(right)),
        };
    }

    /// <summary>Java's hash code wherever that agrees with <see cref="AreEqual"/>; the same in every process for plain data.</summary>
    public static int Hash(object? value) => value switch
    {
        null => 0,
        string text => HashText(text),
        int number => number,
        bool flag => flag ? 1231 : 1237,
        GString or char => HashText(value.ToString()!),
        long number => number == (int)number ? (int)number : number.GetHashCode(),
        BigInteger or BigDecimal or double or float => HashNumber(value),
        _ => HashInDepth(value),
    };

    private static bool AreEqualInDepth(object left, object right)
    {
        StackGuard.Check();
        return (left, right) switch
        {
            (string or GString or char, string or GString or char) => left.ToString() == right.ToString(),
            (MapValue first, MapValue second) => HaveEqualEntries(first, second),
            (SetValue first, SetValue second) => first.Count == second.Count && first.All(second.Contains),
            (IReadOnlyList<object?> first, IReadOnlyList<object?> second) =>
                first.Count == second.Count && first.SequenceEqual(second, Comparer),
            (EntryValue first, EntryValue second) => AreEqual(first.Key, second.Key) && AreEqual(first.Value, second.Value),
            (char first, int second) => first == second,
            (int first, char second) => first == second,
            _ when Conversions.IsNumber(left) && Conversions.IsNumber(right) => Arithmetic.Compare(left, right) == 0,
            _ => left.Equals(right),
        };
    }

    private static bool HaveEqualEntries(MapValue first, MapValue second)
    {
        var areEqual = first.Count == second.Count;
        for (var index = 0; areEqual && index < first.Count; index++)
        {
            var (key, value) = first.EntryAt(index);
            areEqual = second.TryGetValue(key, out var other) && AreEqual(value, other);
        }

        return areEqual;
    }

    private static int HashEntries(MapValue map)
    {
        var sum = 0;
        for (var index = 0; index < map.Count; index++)
        {
            var (key, value) = map.EntryAt(index);
            sum += Hash(key) ^ Hash(value);
        }

        return sum;
    }

    private static int HashText(string text)
    {
        var hash = 0;
        foreach (var character in text)
        {
            hash = (31 * hash) + character;
        }

        return hash;
    }

    private static int HashNumber(object value)
    {
        var approximation = Conversions.ToDouble(value);
        return double.IsInteger(approximation) ? Hash(Conversions.ToLong(value)) : approximation.GetHashCode();
    }

    private static int HashInDepth(object value)
    {
        StackGuard.Check();
        return value switch
        {
            IScriptObject { Underlying: { } underlying } => Hash(underlying),
            MapValue map => HashEntries(map),
            SetValue set => set.Aggregate(0, (sum, item) => sum + Hash(item)),
            IReadOnlyList<object?> list => list.Aggregate(1, (sum, item) => (31 * sum) + Hash(item)),
            EntryValue entry => Hash(entry.Key) ^ Hash(entry.Value),
            _ => value.GetHashCode(),
        };
    }

    private sealed class ValueComparer : IEqualityComparer<object?>
    {
        public new bool Equals(object? x, object? y) => AreEqual(x, y);

        public int GetHashCode(object? obj) => Hash(obj);
    }
}
