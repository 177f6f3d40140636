namespace Sluice.Cli.Cluster.Display;

/// <param name="Title">Its heading.</param>
/// <param name="IsNumber">Whether its cells align on the right.</param>
/// <param name="Shrinks">Whether it gives way, by losing the start of its cells, on a narrow screen.</param>
internal sealed record Column(string Title, bool IsNumber = false, bool Shrinks = false);

/// <summary>Columns as kubectl prints them: no rules, and headings in capitals.</summary>
internal static class Table
{
    private const int Gap = 3;
    private const int Narrowest = 16;

    /// <summary>The headings, then the rows.</summary>
    public static List<Phrase> Render(IReadOnlyList<Column> columns, IEnumerable<Phrase[]> rows, int room = int.MaxValue)
    {
        List<Phrase[]> all = [[.. columns.Select(column => Phrase.Faint(column.Title))], .. rows];
        var widths = columns.Select((_, index) => all.Max(row => row[index].Width)).ToArray();
        foreach (var (index, _) in columns.Index().Where(column => column.Item.Shrinks))
        {
            var excess = widths.Sum() + (Gap * (columns.Count - 1)) - room;
            widths[index] = Math.Clamp(widths[index] - Math.Max(0, excess), Math.Min(Narrowest, widths[index]), widths[index]);
        }

        return all.ConvertAll(row =>
            Phrase.Join(new string(' ', Gap), row.Select((cell, index) => Pad(cell, columns[index], widths[index]))));
    }

    public static List<Phrase> Render<T>(IReadOnlyList<(Column Column, Func<T, Phrase> Cell)> columns, IEnumerable<T> items, int room) =>
        Render([.. columns.Select(pair => pair.Column)], items.Select(item => columns.Select(pair => pair.Cell(item)).ToArray()), room);

    /// <summary>Labels with their values beside them. A pair without a value is left out.</summary>
    public static IEnumerable<Phrase> Pairs(params (string Label, string? Value)[] pairs)
    {
        var shown = pairs.Where(pair => !string.IsNullOrEmpty(pair.Value)).ToList();
        return Render([new(""), new("")], shown.Select(pair => new[] { Phrase.Faint(pair.Label), pair.Value })).Skip(1);
    }

    private static Phrase Pad(Phrase cell, Column column, int width)
    {
        var fitted = cell.Width > width ? cell.Fit(width, keepsEnd: true) : cell;
        Phrase padding = new string(' ', Math.Max(0, width - fitted.Width));
        return column.IsNumber ? padding + fitted : fitted + padding;
    }
}
