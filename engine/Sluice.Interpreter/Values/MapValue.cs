using System.Collections;
using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter.Values;

/// <summary>A map that keeps the order of insertion and compares keys as <c>==</c> does.</summary>
public class MapValue : IEnumerable<KeyValuePair<object?, object?>>
{
    private static readonly object NullKey = new();

    private EntryList entries;

    public MapValue()
    {
    }

    public MapValue(IEnumerable<KeyValuePair<object?, object?>> pairs) => SetAll(pairs);

    public int Count => entries.Count;

    public IEnumerable<object?> Keys => this.Select(entry => entry.Key);

    public IEnumerable<object?> Values => this.Select(entry => entry.Value);

    /// <summary>Keeps the keys sorted, as a <c>TreeMap</c> does.</summary>
    internal IComparer<object?>? Order { get; init; }

    /// <summary>Makes the value of a key that a script asks for and that is absent.</summary>
    internal Closure? DefaultValue { get; init; }

    internal bool IsImmutable { get; set; }

    /// <summary>Null if the key is absent.</summary>
    public object? this[object? key]
    {
        get => entries.TryGetValue(Stored(key), out var value) ? value : null;
        set
        {
            RequireMutable();
            Meter.Pulse();
            if (Order is null || ContainsKey(key))
            {
                entries.Set(Stored(key), value);
            }
            else
            {
                entries.Insert(SortedPosition(key, Order), Stored(key), value);
            }
        }
    }

    public bool ContainsKey(object? key) => entries.TryGetValue(Stored(key), out _);

    public bool TryGetValue(object? key, out object? value) => entries.TryGetValue(Stored(key), out value);

    public bool Remove(object? key)
    {
        RequireMutable();
        return entries.Remove(Stored(key));
    }

    public void SetAll(IEnumerable<KeyValuePair<object?, object?>> pairs)
    {
        foreach (var (key, value) in pairs)
        {
            this[key] = value;
        }
    }

    public IEnumerator<KeyValuePair<object?, object?>> GetEnumerator()
    {
        // By position, so that a script may assign to the map while it walks over it.
        var count = entries.Count;
        for (var index = 0; index < count; index++)
        {
            if (entries.Count != count)
            {
                throw new ScriptException("ConcurrentModificationException", "A map gained or lost a key while it was being iterated");
            }

            Meter.Pulse();
            yield return EntryAt(index);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public override string ToString() => Printing.ToText(this);

    internal KeyValuePair<object?, object?> EntryAt(int index)
    {
        var (key, value) = entries.At(index);
        return new(key == NullKey ? null : key, value);
    }

    /// <summary>Reads a key as a script does.</summary>
    internal object? GetOrCreate(object? key) =>
        TryGetValue(key, out var value) || DefaultValue is null ? value : this[key] = DefaultValue.Call(key);

    internal void Clear()
    {
        RequireMutable();
        entries = default;
    }

    /// <summary>A map of the same kind with other entries.</summary>
    internal virtual MapValue Similar(IEnumerable<KeyValuePair<object?, object?>> pairs)
    {
        var similar = new MapValue { Order = Order, DefaultValue = DefaultValue };
        similar.SetAll(pairs);
        return similar;
    }

    private static object Stored(object? key) => key is GString text ? text.ToString() : key ?? NullKey;

    private int SortedPosition(object? key, IComparer<object?> order)
    {
        var (low, high) = (0, entries.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = order.Compare(entries.At(middle).Key, key) <= 0 ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private void RequireMutable()
    {
        if (IsImmutable)
        {
            throw new ScriptException("UnsupportedOperationException", $"This {TypeNames.Of(this)} cannot be changed");
        }
    }
}

/// <summary>What <c>record()</c> makes: a map that cannot change.</summary>
public sealed class RecordValue : MapValue
{
    public RecordValue(IEnumerable<KeyValuePair<object?, object?>> fields)
        : base(fields) => IsImmutable = true;

    internal override MapValue Similar(IEnumerable<KeyValuePair<object?, object?>> pairs) => new RecordValue(pairs);
}

/// <summary>One entry of a map, as iteration gives it.</summary>
public sealed class EntryValue(object? key, object? value, MapValue? map = null)
{
    public object? Key { get; } = key;

    public object? Value { get; private set; } = value;

    public override string ToString() => $"{Printing.ToText(Key)}={Printing.ToText(Value)}";

    internal void Assign(object? replacement)
    {
        map?[Key] = replacement;
        Value = replacement;
    }
}
