namespace Sluice.Interpreter.Values;

/// <summary>
/// The entries of a map, in order. Most maps are a sample's few named fields, and a run may hold millions of them, so those are
/// one small array that is searched without hashing. Any other map is a hash table.
/// </summary>
internal struct EntryList
{
    private const int MostInARow = 8;

    private KeyValuePair<string, object?>[]? row;
    private int rowLength;
    private OrderedDictionary<object, object?>? table;

    public readonly int Count => table?.Count ?? rowLength;

    public readonly KeyValuePair<object, object?> At(int index) => table?.GetAt(index) ?? new(row![index].Key, row[index].Value);

    public readonly bool TryGetValue(object key, out object? value)
    {
        if (table is not null)
        {
            return table.TryGetValue(key, out value);
        }

        var index = IndexInRow(key);
        value = index < 0 ? null : row![index].Value;
        return index >= 0;
    }

    public void Set(object key, object? value)
    {
        if (table is null && IndexInRow(key) is >= 0 and var index)
        {
            row![index] = new(row[index].Key, value);
        }
        else if (table is null && key is string name && rowLength < MostInARow)
        {
            if (rowLength == (row?.Length ?? 0))
            {
                Array.Resize(ref row, Math.Max(2, rowLength * 2));
            }

            row![rowLength++] = new(name, value);
        }
        else
        {
            AsTable()[key] = value;
        }
    }

    public void Insert(int index, object key, object? value) => AsTable().Insert(index, key, value);

    public bool Remove(object key) => TryGetValue(key, out _) && AsTable().Remove(key);

    private readonly int IndexInRow(object key)
    {
        // A character, or an object that stands for a string, equals that string.
        var name = key as string ?? (Conversions.Unwrap(key) is (string or GString or char) and var text ? text.ToString() : null);
        for (var index = 0; index < rowLength; index++)
        {
            if (row![index].Key == name)
            {
                return index;
            }
        }

        return -1;
    }

    private OrderedDictionary<object, object?> AsTable()
    {
        if (table is null)
        {
            table = new(rowLength + 1, Equality.Comparer);
            foreach (var (name, value) in row.AsSpan(0, rowLength))
            {
                table.Add(name, value);
            }

            (row, rowLength) = (null, 0);
        }

        return table;
    }
}
