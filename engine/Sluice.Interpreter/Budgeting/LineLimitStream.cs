using Sluice.Storage;

namespace Sluice.Interpreter.Budgeting;

/// <summary>Holds each line of a text to the budget on strings. A reader would gather a line of any length first.</summary>
public sealed class LineLimitStream(Stream text) : ForwardOnlyStream(text)
{
    private long lineLength;

    /// <summary>False while the text is read in pieces that have nothing to do with its lines.</summary>
    public bool IsEnforced { get; set; } = true;

    public override int Read(Span<byte> buffer)
    {
        var count = Inner.Read(buffer);
        var lineEnd = buffer[..count].LastIndexOfAny((byte)'\n', (byte)'\r');
        lineLength = lineEnd < 0 ? lineLength + count : count - lineEnd - 1;
        Sizes.CheckString(IsEnforced ? lineLength : 0);
        return count;
    }
}
