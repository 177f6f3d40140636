using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter.Values;

/// <summary>The files of one task input, which print as a command line needs them.</summary>
public sealed class BlankSeparatedList(IEnumerable<object?> items) : List<object?>(items);

/// <summary>What <c>tuple()</c> makes.</summary>
public sealed class TupleValue(IEnumerable<object?> items) : List<object?>(items);

/// <summary>A Java array. Unlike a list, it refuses an index past its end.</summary>
public sealed class ArrayValue(string elementType, IEnumerable<object?> items) : List<object?>(items)
{
    private static readonly object[] BoxedBytes = [.. Enumerable.Range(0, 256).Select(value => (object)(int)(sbyte)value)];

    public string ElementType { get; } = elementType;

    internal static ArrayValue OfBytes(byte[] bytes)
    {
        Sizes.RequireCollection(bytes.Length);
        return new("byte", bytes.Select(value => BoxedBytes[value]));
    }

    internal byte[] ToBytes() => [.. this.Select(value => (byte)Conversions.ToInt(value))];
}

/// <summary>What <c>asImmutable()</c> makes.</summary>
internal sealed class ImmutableListValue(IEnumerable<object?> items) : List<object?>(items);
