using System.Text;

namespace Sluice.Cli.CommandLine;

/// <summary>Keeps a board at the bottom of a terminal while other text scrolls above it.</summary>
internal sealed class LiveScreen : IDisposable
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private readonly TextWriter terminal;
    private readonly Func<ScreenSize> measure;
    private readonly Func<ScreenSize, List<string>> render;
    private readonly ITimer timer;
    private List<string> board = [];
    private bool isInMidLine;
    private bool isClosed;

    public LiveScreen(TextWriter terminal, Func<ScreenSize> measure, Func<ScreenSize, List<string>> render, TimeProvider clock)
    {
        (this.terminal, this.measure, this.render) = (terminal, measure, render);
        timer = clock.CreateTimer(_ => Refresh(), state: null, RefreshInterval, RefreshInterval);
    }

    /// <summary>Writes text where the board was. The next refresh draws the board under it.</summary>
    public void Write(TextWriter stream, string text)
    {
        lock (gate)
        {
            Draw([]);
            stream.Write(text);
            isInMidLine = text.Length == 0 ? isInMidLine : !text.EndsWith('\n');
        }
    }

    /// <summary>Draws the board for the last time, and leaves it on the screen.</summary>
    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            if (isInMidLine)
            {
                Write(terminal, "\n");
            }

            Refresh();
            (board, isClosed) = ([], true);
        }
    }

    private void Refresh()
    {
        lock (gate)
        {
            if (!isInMidLine && !isClosed)
            {
                Draw(render(measure()));
            }
        }
    }

    private void Draw(List<string> lines)
    {
        if (lines.SequenceEqual(board))
        {
            return;
        }

        // Up by the old board's height, then erase to the end of the screen.
        var text = new StringBuilder(board.Count > 0 ? $"\r\e[{board.Count}A\e[J" : "");
        lines.ForEach(line => text.Append(line).Append('\n'));
        board = lines;
        try
        {
            terminal.Write(text.ToString());
        }
        catch (IOException)
        {
            // The terminal has gone, which is no reason to abandon the tasks.
        }
    }
}
