using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Display;

/// <summary>One line on a terminal that counts the files of a transfer, and is gone when it ends.</summary>
internal sealed class TransferProgress : IDisposable
{
    private readonly LiveScreen? screen;
    private volatile bool isOver;
    private long filesDone;
    private long bytesDone;

    public TransferProgress(Session session, string verb, int files, long bytes)
    {
        screen = session.Screen.IsLive
            ? new(session.Invocation.Output, session.Invocation.MeasureScreen, Render, TimeProvider.System)
            : null;

        List<string> Render(ScreenSize size) => isOver ? [] : [Line(size.Columns)];

        string Line(int columns) => TerminalText.Fit(
            $"{verb}: {Wording.Number(filesDone)} of {Wording.Count(files, "file")}, {Wording.Size(bytesDone)} of {Wording.Size(bytes)}",
            columns - 1);
    }

    public void Add(long bytes)
    {
        Interlocked.Increment(ref filesDone);
        Interlocked.Add(ref bytesDone, bytes);
    }

    public void Dispose()
    {
        isOver = true;
        screen?.Dispose();
    }
}
