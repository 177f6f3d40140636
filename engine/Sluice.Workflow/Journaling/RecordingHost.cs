using System.Globalization;
using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Journaling;

/// <summary>
/// The host as the code of a recoverable run sees it. The time, random numbers and files are, on a recovery, what they
/// were the first time, so the pipeline makes the same tasks; and what it printed is not printed again.
/// </summary>
internal sealed class RecordingHost : IHost
{
    private readonly IHost host;
    private readonly Random seeded;
    private readonly FileSystem files;
    private readonly RecordingClock clock;
    private bool isLive;

    public RecordingHost(IHost host, LaunchMemory memory, WorkDirectory work, RunRequest request)
    {
        this.host = host;
        files = host.Files.Through(store => new RecordingStore(store, memory, work, host.Files));
        clock = new(host.Clock, memory);
        seeded = new SeededRandom($"{request.Session} {request.Launch}");
        Output = new(host, memory);
    }

    public RecordedOutput Output { get; }

    public FileSystem Files => isLive ? host.Files : files;

    public StorePath LaunchDirectory => host.LaunchDirectory;

    public TimeProvider Clock => isLive ? host.Clock : clock;

    public Random Random => isLive ? host.Random : seeded;

    public IReadOnlyDictionary<string, string> Environment => host.Environment;

    public void Write(OutputKind kind, string text) => Output.Write(kind, text);

    public string Mask(string text) => host.Mask(text);

    public Task<SubprocessResult> RunSubprocessAsync(Subprocess subprocess, CancellationToken cancellation) =>
        host.RunSubprocessAsync(subprocess, cancellation);

    /// <summary>Runs code that a recovery does not run again, and whose reads must therefore stay out of the record.</summary>
    public T Live<T>(Func<T> code)
    {
        isLive = true;
        try
        {
            return code();
        }
        finally
        {
            isLive = false;
        }
    }

    private sealed class RecordingClock(TimeProvider clock, LaunchMemory memory) : TimeProvider
    {
        private const string Question = "time";

        public override TimeZoneInfo LocalTimeZone => clock.LocalTimeZone;

        public override DateTimeOffset GetUtcNow()
        {
            var answer = memory.Recall(Question) ?? memory.Note(Question, clock.GetUtcNow().ToString("O"));
            return DateTimeOffset.TryParse(answer, CultureInfo.InvariantCulture, out var time)
                ? time
                : throw new IOException("The run's journal is damaged: a recorded time cannot be read. Retry the run.");
        }

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            clock.CreateTimer(callback, state, dueTime, period);
    }
}
