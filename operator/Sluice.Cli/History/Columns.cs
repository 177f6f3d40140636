namespace Sluice.Cli.History;

internal static class Columns
{
    /// <summary>The rows as lines, with each cell padded to the widest of its column.</summary>
    public static IEnumerable<string> Align(IReadOnlyList<string[]> rows, string gap)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        return rows.Select(row => string.Join(gap, row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
    }
}
