using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Journaling;

/// <summary>A session's journal as one evaluation uses it: read once at the start, and written from then on.</summary>
internal sealed class RunJournal : IDisposable
{
    // A run that is stopped still stores its last entries, but does not wait long for a store that is away.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource givingUp;
    private readonly CancellationTokenRegistration countdown;
    private readonly RecordingHost? recording;

    public RunJournal(RunRequest request, IHost host, StorePath workDirectory, Action<int> stored, CancellationToken cancellation)
    {
        givingUp = new(Timeout.InfiniteTimeSpan, host.Clock);
        countdown = cancellation.Register(() => givingUp.CancelAfter(Grace));
        Work = new(host.Files, workDirectory);
        var folder = new JournalFolder(host.Files, workDirectory, request.Session);
        var recorded = request.Resume ? folder.ReadAsync(givingUp.Token).GetAwaiter().GetResult() : [];
        Segments = new(folder, request.Launch, host.Clock, stored, givingUp.Token);
        Results = new(host.Files, Work, Segments, recorded.SelectMany(segment => segment.Results ?? []), host.Clock);
        Sequencer = new(recorded.SelectMany(segment => segment.Consumed), Segments.Append);
        if (request.IsRecoverable)
        {
            Memory = new(Segments, recorded.Where(segment => segment.Launch == request.Launch).SelectMany(segment => segment.Notes));
            recording = new(host, Memory, Work, request);
        }

        Host = recording ?? host;
        IsResume = request.IsRecoverable ? recorded.TakeWhile(segment => segment.Launch != request.Launch).Any() : request.Resume;
    }

    public WorkDirectory Work { get; }

    public Journal Segments { get; }

    public ResultIndex Results { get; }

    public ResultSequencer Sequencer { get; }

    /// <summary>Null unless the run is recoverable.</summary>
    public LaunchMemory? Memory { get; }

    /// <summary>Whether other launches came before this one. A recovery alone does not make it so.</summary>
    public bool IsResume { get; }

    /// <summary>The host to give to the pipeline's code.</summary>
    public IHost Host { get; }

    /// <inheritdoc cref="RecordingHost.Live"/>
    public T Live<T>(Func<T> code) => recording is null ? code() : recording.Live(code);

    /// <summary>Stores what is left, and shows the output that waited for it.</summary>
    public void Flush() =>
        Task.WhenAll(Segments.FinishAsync(), recording?.Output.EndAsync() ?? Task.CompletedTask).GetAwaiter().GetResult();

    public void Dispose()
    {
        countdown.Dispose();
        givingUp.Dispose();
    }
}
