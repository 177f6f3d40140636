using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Sluice.Schema.Sheets;

/// <summary>A row that is not blank: the line on which it starts, and its cells without their surrounding space.</summary>
internal sealed record Row(int Line, IReadOnlyList<string> Cells);

/// <summary>
/// Reads CSV and TSV as spreadsheets and editors save them.
/// Whatever it cannot read for certain is an <see cref="InvalidDataException"/>.
/// </summary>
internal static class Table
{
    private const int LinesSearched = 20;

    private static readonly char[] Separators = [',', '\t', ';'];

    /// <summary>
    /// The header, then the other rows. The separator is the one under which the header has most of the expected columns.
    /// </summary>
    public static List<Row> ReadWithHeader(string text, char usual, IReadOnlySet<string> columns)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n', LinesSearched + 1).Take(LinesSearched).ToList();
        var candidates =
            from line in lines.Index()
            from separator in Separators.Prepend(usual)
            select (Line: line.Index + 1, Separator: separator, Known: line.Item.Split(separator)
                .Count(cell => columns.Contains(cell.Trim().Trim('"').Trim())));
        var header = candidates.MaxBy(candidate => candidate.Known);
        if (header.Known == 0 && !string.IsNullOrWhiteSpace(text))
        {
            var first = lines.Find(line => !string.IsNullOrWhiteSpace(line)) ?? "";
            throw new InvalidDataException(
                $"No line is a header with any of the columns {string.Join(", ", columns)}. "
                + $"The file starts with: {first[..Math.Min(first.Length, 100)]}");
        }

        // Excel reads, and sometimes writes, a first line that names the separator.
        var above = lines.Take(header.Line - 1).Index()
            .FirstOrDefault(line => line.Item.Trim([.. Separators, ' ', '"']) is not ("" or "sep="));
        if (above.Item is not null)
        {
            throw new InvalidDataException(
                $"The header is on line {header.Line}, below other text on line {above.Index + 1}. Remove the text above the header");
        }

        return [.. Read(text, header.Separator).Where(row => row.Line >= header.Line)];
    }

    public static List<Row> Read(string text, char separator)
    {
        var line = 1;
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],

            // A quote inside an unquoted value, as in 5" disk, is only a character.
            BadDataFound = bad =>
            {
                if (bad.Field.TrimStart().StartsWith('"'))
                {
                    throw new InvalidDataException($"Line {line} has a quoted value that is not closed, or text after its closing quote");
                }
            },
        };
        using var parser = new CsvParser(new StringReader(text.ReplaceLineEndings("\n")), configuration);
        var rows = new List<Row>();
        while (parser.Read())
        {
            var cells = parser.Record!.Select(cell => cell.Trim()).ToList();
            var used = cells.FindLastIndex(cell => cell.Length > 0) + 1;
            if (used > 0)
            {
                rows.Add(new Row(line, cells[..used]));
            }

            line += parser.RawRecord.Count('\n');
        }

        return rows;
    }
}
