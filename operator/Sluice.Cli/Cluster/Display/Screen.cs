using System.Text.Json;
using Sluice.Api.Views;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Display;

internal enum DisplayFormat
{
    Text,
    Wide,
    Name,
    Json,
    Yaml,
}

/// <summary>A command's answer goes to standard output, and its remarks to standard error. Neither carries a run's control codes.</summary>
internal sealed class Screen(Invocation invocation)
{
    private static readonly JsonSerializerOptions Indented = new(RunApi.Json) { WriteIndented = true };

    /// <summary>Whether a part of the screen can be drawn again in place.</summary>
    public bool IsLive => invocation.IsTerminal && invocation.Environment.GetValueOrDefault("TERM") != "dumb";

    public bool HasColour => IsLive && string.IsNullOrEmpty(invocation.Environment.GetValueOrDefault("NO_COLOR"));

    /// <summary>Nothing is cut short for a file or a pipe.</summary>
    public int Width => invocation.IsTerminal ? invocation.MeasureScreen().Columns - 1 : int.MaxValue;

    public void Write(params IEnumerable<Phrase> lines) =>
        invocation.Output.Write(string.Concat(lines.Select(line => $"{line.Render(HasColour)}\n")));

    /// <summary>Writes a log or a script, as it is but for its control codes.</summary>
    public void WriteText(string text) => invocation.Output.Write(TerminalText.Block(text));

    public void Remark(string? text)
    {
        if (text is not null)
        {
            invocation.Error.WriteLine(TerminalText.Block(text));
        }
    }

    /// <summary>Writes a value if the format is one for programs.</summary>
    public bool TryWriteData<T>(T value, DisplayFormat format)
    {
        if (format is not (DisplayFormat.Json or DisplayFormat.Yaml))
        {
            return false;
        }

        var json = JsonSerializer.Serialize(value, Indented);
        invocation.Output.Write(format == DisplayFormat.Json ? $"{TerminalText.Json(json)}\n" : Yaml.Of(json));
        return true;
    }

    /// <summary>Writes a value for programs or its description for people, as the format says.</summary>
    public void Answer<T>(T value, DisplayFormat format, Func<IEnumerable<Phrase>> describe)
    {
        if (!TryWriteData(value, format))
        {
            Write(describe());
        }
    }

    /// <summary>Writes a value as JSON on one line, for a stream of them.</summary>
    public void WriteJsonLine<T>(T value) => invocation.Output.WriteLine(TerminalText.Json(JsonSerializer.Serialize(value, RunApi.Json)));

    /// <summary>The lines of a text, set in from the margin.</summary>
    public static IEnumerable<Phrase> Indent(string text, string margin = "  ") =>
        TerminalText.Block(text).TrimEnd().Split('\n')
            .Select(line => Phrase.Faint(margin) + line.Replace("\t", "    ", StringComparison.Ordinal));
}
