using Sluice.Interpreter.Hosting;
using Sluice.Workflow.Caching;

namespace Sluice.Workflow.Journaling;

/// <summary>Shows a run's output once the journal says that it was shown, so that no recovery shows it twice.</summary>
internal sealed class RecordedOutput(IHost host, LaunchMemory memory)
{
    // Lines gather for this long, so that a talkative pipeline does not cost a request for each.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);

    private readonly Lock gate = new();
    private readonly TaskCompletionSource ending = new();
    private List<(OutputKind Kind, string Text, bool IsRepeat)> waiting = [];
    private Task showing = Task.CompletedTask;

    public void Write(OutputKind kind, string text)
    {
        if (kind == OutputKind.Debug)
        {
            host.Write(kind, text);
            return;
        }

        lock (gate)
        {
            waiting.Add((kind, text, memory.IsRepeat($"shown {Digests.Of(text)}")));
            if (waiting.Count == 1)
            {
                showing = ShowAsync(showing);
            }
        }
    }

    /// <summary>Ends when all is shown.</summary>
    public Task EndAsync()
    {
        ending.TrySetResult();
        lock (gate)
        {
            return showing;
        }
    }

    private async Task ShowAsync(Task earlier)
    {
        await Task.WhenAny(Task.Delay(Patience, host.Clock), ending.Task);

        // The caller holds the gate until this yields.
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        List<(OutputKind Kind, string Text, bool IsRepeat)> lines;
        lock (gate)
        {
            (lines, waiting) = (waiting, []);
        }

        // If the journal cannot be stored the run is about to fail, and its last words matter more than a repetition.
        await memory.FlushAsync().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        foreach (var (kind, text, isRepeat) in lines)
        {
            Action<OutputKind, string> show = isRepeat ? host.Repeat : host.Write;
            show(kind, text);
        }
    }
}
