namespace Sluice.Interpreter.Text;

/// <summary>The flags of <c>java.util.regex.Pattern</c>.</summary>
[Flags]
internal enum JavaRegexOptions
{
    None = 0,
    CaseInsensitive = 2,
    Comments = 4,
    Multiline = 8,
    Literal = 16,
    DotAll = 32,
}
