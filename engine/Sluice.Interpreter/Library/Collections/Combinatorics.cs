using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter.Library.Collections;

internal static class Combinatorics
{
    /// <summary>Every way to pick one item from each list. As in Groovy, the first list varies fastest.</summary>
    public static List<object?> Combinations(IEnumerable<object?> lists)
    {
        List<List<object?>> picks = [[]];
        foreach (var choices in lists)
        {
            Sizes.RequireCollection((double)picks.Count * Sequences.ItemsOrSelf(choices).Count);
            picks = [.. Sequences.ItemsOrSelf(choices).SelectMany(choice => picks.Select(pick => Longer(pick, choice)))];
        }

        return picks is [[]] ? [] : [.. picks];
    }

    public static IEnumerable<List<object?>> Permutations(List<object?> items)
    {
        StackGuard.Check();
        Sizes.RequireCollection(Enumerable.Range(1, items.Count).Aggregate(1.0, (count, factor) => count * factor));
        return items.Count <= 1 ? [items] : items.SelectMany((item, index) =>
            Permutations([.. items[..index], .. items[(index + 1)..]]).Select(rest => (List<object?>)[item, .. rest]));
    }

    public static List<List<object?>> Subsequences(IEnumerable<object?> items)
    {
        var found = new List<List<object?>>();
        foreach (var item in items)
        {
            found = [.. found.Select(earlier => Longer(earlier, item)), .. found, [item]];
        }

        return found;
    }

    /// <summary>Turns rows into columns, as far as the shortest row reaches.</summary>
    public static List<object?> Transpose(IReadOnlyList<IReadOnlyList<object?>> rows) =>
        [.. Enumerable.Range(0, rows.Count == 0 ? 0 : rows.Min(row => row.Count))
            .Select(column => Column(rows, column))];

    private static List<object?> Column(IReadOnlyList<IReadOnlyList<object?>> rows, int column)
    {
        Meter.Check();
        return [.. rows.Select(row => row[column])];
    }

    private static List<object?> Longer(List<object?> start, object? last)
    {
        Meter.Pulse();
        return [.. start, last];
    }
}
