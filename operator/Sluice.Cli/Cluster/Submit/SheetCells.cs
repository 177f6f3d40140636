using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Sluice.Api.Views;
using Sluice.Storage;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>Changes some values of a sample sheet, and leaves the text around them as it is. The pipeline judges it.</summary>
internal static class SheetCells
{
    private const int Largest = 16 << 20;

    private static readonly string[] Tables = [".CSV", ".TSV", ".TAB", ".TXT", ".FOFN", ".LIST"];
    private static readonly string[] Documents = [".JSON", ".YAML", ".YML"];
    private static readonly char[] Separators = ['\t', ',', ';'];

    public static bool IsSheet(FileEntry file) => file.Size <= Largest && Tables.Concat(Documents).Contains(ExtensionOf(file.Path));

    /// <returns>The new content in UTF-8; null if no value changes.</returns>
    public static async Task<byte[]?> RewriteAsync(StorePath sheet, Func<string, Task<string>> change)
    {
        var text = TextDecoding.Decode(await File.ReadAllBytesAsync(sheet.Path));
        var cells = Documents.Contains(ExtensionOf(sheet)) ? OfDocument(text) : OfTable(text);
        var (rewritten, position) = (new StringBuilder(), 0);
        var changes = new Dictionary<string, string>();
        foreach (var cell in cells.Where(cell => !double.TryParse(cell.Value, out _)))
        {
            var changed = changes.GetValueOrDefault(cell.Value) ?? (changes[cell.Value] = await change(cell.Value));
            if (changed != cell.Value)
            {
                rewritten.Append(text, position, cell.Start - position).Append(cell.Spell(changed));
                position = cell.End;
            }
        }

        return position == 0 ? null : Encoding.UTF8.GetBytes(rewritten.Append(text.AsSpan(position)).ToString());
    }

    private static string ExtensionOf(StorePath file) => Path.GetExtension(file.Name).ToUpperInvariant();

    private static IEnumerable<Cell> OfTable(string text)
    {
        var separator = Separators.MaxBy(candidate => text.AsSpan().Count(candidate));
        var cells = Regex.Matches(text, $"""[ ]*"(?<quoted>(?:[^"]|"")*)"|[^{separator}\r\n]+""", RegexOptions.NonBacktracking);
        return cells.Select(match => match.Groups["quoted"] is { Success: true } quoted
            ? new Cell(match.Index, match.Index + match.Length, quoted.Value.Replace("\"\"", "\"", StringComparison.Ordinal).Trim(), Quoted)
            : new Cell(match.Index, match.Index + match.Length, match.Value.Trim(), Plain));

        string Plain(string value) => value.Contains(separator) ? Quoted(value) : value;

        static string Quoted(string value) => $"\"{value.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    // JSON is YAML, but for the tabs that may indent it.
    private static List<Cell> OfDocument(string text)
    {
        var parser = new Parser(new StringReader(text.Replace('\t', ' ')));
        List<Cell> cells = [];
        try
        {
            while (parser.MoveNext())
            {
                if (parser.Current is Scalar { IsKey: false, Anchor.IsEmpty: true } scalar)
                {
                    cells.Add(new((int)scalar.Start.Index, (int)scalar.End.Index, scalar.Value, AsJson));
                }
            }

            return cells;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            return [];
        }
    }

    private static string AsJson(string value) => JsonSerializer.Serialize(value, RunApi.Json);

    private sealed record Cell(int Start, int End, string Value, Func<string, string> Spell);
}
