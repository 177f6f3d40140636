using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Interpreter.Text;

/// <summary>Reads and writes YAML 1.1 as SnakeYAML does.</summary>
public static class YamlText
{
    /// <summary>The first document; null if there is none.</summary>
    public static object? Parse(string text) => ParseAll(text).FirstOrDefault();

    /// <summary>The first document with every scalar as the text that was written, so that <c>007</c> and <c>1.10</c> stay.</summary>
    public static object? ParseAsText(string text) => ParseAll(text, keepsText: true).FirstOrDefault();

    /// <summary>Writes in block style.</summary>
    public static string Write(object? value) => YamlWriter.Write(value, new YamlLayout());

    internal static List<object?> ParseAll(string text, bool keepsText = false)
    {
        var parser = new Parser(new StringReader(text.TrimStart('\uFEFF')));
        var documents = new List<object?>();
        try
        {
            parser.Consume<StreamStart>();
            while (parser.TryConsume<DocumentStart>(out _))
            {
                documents.Add(new YamlDocumentReader(parser, keepsText).Read());
                parser.Consume<DocumentEnd>();
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var place = (error as YamlException)?.Start ?? parser.Current?.End ?? Mark.Empty;
            var reason = error is InvalidOperationException ? "a bracket or quote is not closed" : error.Message;
            throw new ScriptException("YAMLException", $"Invalid YAML at line {place.Line}, column {place.Column}: {reason}");
        }

        return documents;
    }
}
