namespace Sluice.Interpreter.Text;

/// <summary>Which collections are written on one line, in brackets.</summary>
internal enum YamlFlow
{
    None,
    Innermost,
    All,
}

internal sealed record YamlLayout(YamlFlow Flow = YamlFlow.None, int Indent = 2, int Width = 80)
{
    public bool MarksStart { get; init; }

    public bool QuotesStrings { get; init; }

    public bool IndentsLists { get; init; }
}
