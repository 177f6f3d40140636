using System.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Publishing;

/// <summary>The short listing of a run's outputs, for people.</summary>
internal static class OutputListing
{
    private const int ItemsShown = 10;

    public static string Text(MapValue outputs, StorePath outputDirectory, FileSystem files)
    {
        var text = new StringBuilder($"\nOutputs:\n\n  {files.Locate(outputDirectory)}\n");
        foreach (var (name, value) in outputs)
        {
            var shown = FileValues.Export(value, file => file.Location.RelativeTo(outputDirectory) ?? file.Location.ToString());
            text.Append("\n  ").Append(name).Append(':').Append(shown switch
            {
                MapValue record => string.Concat(record.Select(field => $"\n    {field.Key}: {Printing.ToText(field.Value)}")),
                List<object?> items => string.Concat(items.Take(ItemsShown).Select(item => $"\n    - {Printing.ToText(item)}"))
                    + (items.Count > ItemsShown ? $"\n    … and {items.Count - ItemsShown} more" : ""),
                _ => $" {Printing.ToText(shown)}",
            }).Append('\n');
        }

        return text.ToString();
    }
}
