namespace Sluice.Reports.Resources;

/// <summary>Sums up what a run's tasks used, in constant memory for each process. Any thread may call it.</summary>
public sealed class ResourceTally
{
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, ProcessTally> processes = [];

    /// <summary>Takes an attempt that has ended.</summary>
    public void Add(TaskRecord task)
    {
        lock (gate)
        {
            (processes.GetValueOrDefault(task.Process) ?? (processes[task.Process] = new())).Add(task);
        }
    }

    public ResourceAdvice Advise()
    {
        lock (gate)
        {
            return new([.. processes.Select(process => process.Value.Describe(process.Key))]);
        }
    }

    /// <summary>What stubs use says nothing of what the tools would, so a run of them gets its figures and no suggestion.</summary>
    public ResourceAdvice Advise(bool ranStubs) =>
        ranStubs ? new([.. Advise().Processes.Select(process => process with { Suggested = null })]) : Advise();

    private sealed class ProcessTally
    {
        private const int KilledStatus = 137;

        private readonly Figures cpus = new();
        private readonly Figures memory = new();
        private readonly Figures seconds = new();
        private readonly Figures read = new();
        private readonly Figures written = new();
        private Allowance requested = new(0, null, null);
        private long succeeded;

        // What a failed attempt reached is the least that its task needs.
        private double memoryOfFailures;
        private double secondsOfFailures;

        public void Add(TaskRecord task)
        {
            var time = task.Elapsed()?.TotalSeconds;
            requested = new(
                Math.Max(requested.Cpus, task.Cpus),
                Larger(requested.MemoryBytes, task.MemoryBytes),
                Larger(requested.Seconds, (long?)task.Time?.TotalSeconds));
            if (task.Status is TaskStatuses.Completed or TaskStatuses.Cached)
            {
                succeeded++;
                cpus.Add(task.CpusUsed());
                memory.Add(task.Usage?.PeakRssBytes);
                seconds.Add(time);
                read.Add(task.Usage?.BytesRead);
                written.Add(task.Usage?.BytesWritten);
            }
            else if (task.Status == TaskStatuses.Failed)
            {
                var reached = Larger(task.Usage?.PeakRssBytes, task.ExitStatus == KilledStatus ? task.MemoryBytes : null);
                memoryOfFailures = Math.Max(memoryOfFailures, reached ?? 0);
                secondsOfFailures = Math.Max(secondsOfFailures, time ?? 0);
            }
        }

        public ProcessResources Describe(string name) => new(name, succeeded, requested)
        {
            Cpus = cpus.Spread,
            MemoryBytes = memory.Spread,
            Seconds = seconds.Spread,
            BytesRead = read.Spread,
            BytesWritten = written.Spread,
            Suggested = cpus.Most is not { } busiest ? null : new(
                Headroom.Cpus(busiest),
                memory.Most is { } peak ? Headroom.MemoryBytes(Math.Max(peak, memoryOfFailures), requested.MemoryBytes) : null,

                // A limit where there was none could only kill tasks.
                requested.Seconds is { } limit ? Headroom.Seconds(Math.Max(seconds.Most ?? 0, secondsOfFailures), limit) : null),
        };

        private static long? Larger(long? first, long? second) => first > second || second is null ? first : second;
    }

    private sealed class Figures
    {
        private readonly EvenSample<double> sample = new(512);
        private double least = double.MaxValue;

        public double? Most { get; private set; }

        public Spread? Spread => Most is { } most && sample.Items.Order().ToList() is var sorted
            ? new(least, sorted[(sorted.Count - 1) / 4], sorted[(sorted.Count - 1) / 2], sorted[sorted.Count * 3 / 4], most)
            : null;

        public void Add(double? figure)
        {
            if (figure is { } value)
            {
                sample.Add(value);
                (least, Most) = (Math.Min(least, value), Math.Max(Most ?? value, value));
            }
        }
    }
}
