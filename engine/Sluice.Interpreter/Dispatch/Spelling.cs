namespace Sluice.Interpreter.Dispatch;

public static class Spelling
{
    // The time to compare two names grows with the square of their length.
    private const int LongestName = 200;

    /// <summary>A sentence such as <c>. Did you mean 'size'?</c> to end a message with; empty if no name is near.</summary>
    public static string Suggest(string name, IEnumerable<string> candidates)
    {
        var limit = name.Length > LongestName ? 0 : Math.Max(1, (name.Length + 1) / 3);
        var nearest = candidates
            .Where(candidate => limit > 0 && candidate != name && Math.Abs(candidate.Length - name.Length) <= limit)
            .Select(candidate => (Name: candidate, Distance: Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(candidate => candidate.Distance <= limit)
            .OrderBy(candidate => candidate.Distance)
            .FirstOrDefault();
        return nearest.Name is null ? "" : $". Did you mean '{nearest.Name}'?";
    }

    // The edit distance, in which swapping two neighbours is one edit.
    private static int Distance(string from, string to)
    {
        int[] older = [], previous = [.. Enumerable.Range(0, to.Length + 1)];
        for (var row = 1; row <= from.Length; row++)
        {
            var current = new int[to.Length + 1];
            current[0] = row;
            for (var column = 1; column <= to.Length; column++)
            {
                var substitution = previous[column - 1] + (from[row - 1] == to[column - 1] ? 0 : 1);
                current[column] = Math.Min(substitution, Math.Min(previous[column], current[column - 1]) + 1);
                if (row > 1 && column > 1 && from[row - 1] == to[column - 2] && from[row - 2] == to[column - 1])
                {
                    current[column] = Math.Min(current[column], older[column - 2] + 1);
                }
            }

            (older, previous) = (previous, current);
        }

        return previous[^1];
    }
}
