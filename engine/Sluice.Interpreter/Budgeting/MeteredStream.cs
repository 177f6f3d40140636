using Sluice.Storage;

namespace Sluice.Interpreter.Budgeting;

/// <summary>Lets a run be stopped at each read, since what gathers the bytes, or inflates them, may never pause by itself.</summary>
internal sealed class MeteredStream(Stream content, bool isProgress) : ForwardOnlyStream(content)
{
    private const int BytesForProgress = 1 << 20;

    private long untilProgress;

    public override int Read(Span<byte> buffer)
    {
        if (isProgress && untilProgress <= 0)
        {
            untilProgress = BytesForProgress;
            Meter.Progress();
        }

        Meter.Check();
        using var pause = Meter.Waiting();
        var count = Inner.Read(buffer);
        untilProgress -= count;
        return count;
    }

    public override int ReadByte()
    {
        Span<byte> single = stackalloc byte[1];
        return Read(single) == 0 ? -1 : single[0];
    }
}
