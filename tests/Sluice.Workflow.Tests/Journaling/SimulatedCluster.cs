using System.Collections.Concurrent;
using Sluice.Interpreter.Hosting;
using Sluice.Staging.Documents;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Journaling;

/// <summary>
/// A bucket and pods that outlive the engine, which can be made to crash at any of its writes. A pod writes its script to each of its
/// outputs and logs; an output named <c>report</c> is a folder.
/// </summary>
internal sealed class SimulatedCluster : IDisposable
{
    private static readonly StorePath Project = StorePath.Parse("/project");
    public static readonly Guid Session = Guid.Parse("6f1d3a52-8c47-4b0e-9a15-2d7e5c90b3f4");
    public static readonly StorePath WorkDirectory = StorePath.Parse("s3://bucket/work");

    private readonly ConcurrentDictionary<StorePath, Lazy<Task<TaskResult>>> pods = [];
    private readonly int seed;

    /// <param name="script">The pipeline.</param>
    /// <param name="seed">Decides the order in which pods end.</param>
    public SimulatedCluster(string script, int seed)
    {
        this.seed = seed;
        Files = new FileSystem().Add("s3", () => Bucket)
            .Mount(Project, new SnapshotStore(Project, [new("main.nf", System.Text.Encoding.UTF8.GetBytes(script))]));
    }

    public MemoryStore Bucket { get; } = new();

    public FileSystem Files { get; }

    /// <summary>The script of every pod that was ever started.</summary>
    public ConcurrentQueue<string> Executed { get; } = [];

    /// <summary>The lines that were shown, over all evaluations.</summary>
    public ConcurrentQueue<string> Shown { get; } = [];

    /// <summary>Evaluates the run until it ends, or until its write of this number, which is lost with all that follow.</summary>
    /// <exception cref="TimeoutException">It hangs.</exception>
    public async Task<Evaluation> EvaluateAsync(int crashAtWrite = int.MaxValue, string launch = "first")
    {
        using var crash = new CancellationTokenSource();
        var evaluation = new Evaluation(this, crashAtWrite, crash);
        var request = new RunRequest
        {
            ProjectDirectory = Project,
            WorkDirectory = WorkDirectory,
            RunName = "run",
            Session = Session,
            Resume = true,
            Launch = launch,
            IsRecoverable = true,
        };
        var running = PipelineRun.RunAsync(request, evaluation, evaluation, [evaluation], crash.Token);
        try
        {
            evaluation.Outcome = await running.WaitAsync(TimeSpan.FromMinutes(1));
            return evaluation;
        }
        catch (TimeoutException)
        {
            await crash.CancelAsync();
            throw;
        }
    }

    public void Dispose() => Files.Dispose();

    private async Task<TaskResult> RunPodAsync(TaskSubmission task)
    {
        var text = task.Order.Script.Split('\n')[1];
        Executed.Enqueue(text);
        await Task.Delay(new Random((seed * 31) + Executed.Count).Next(4));
        var outputs = task.Order.Outputs.Select(output => output.Pattern == "report" ? "report/part" : output.Pattern);
        foreach (var name in outputs.Union([TaskFiles.Script, TaskFiles.StandardOutput, TaskFiles.StandardError, TaskFiles.ExitCode]))
        {
            await Files.WriteTextAsync(task.Directory.Join(name), text, CancellationToken.None);
        }

        var ending = TaskResult.Of(task.Order, text.StartsWith("fail", StringComparison.Ordinal) ? 1 : 0);
        var result = await Manifests.SurveyAsync(Files, task.Order, task.Directory, ending, CancellationToken.None);
        await Files.WriteResultAsync(task.Directory, result, CancellationToken.None);
        return result;
    }

    /// <summary>One life of the operator.</summary>
    internal sealed class Evaluation : IHost, ITaskExecutor, IRunObserver
    {
        private readonly SimulatedCluster cluster;
        private readonly CancellationTokenSource crash;
        private int writesLeft;

        public Evaluation(SimulatedCluster cluster, int crashAtWrite, CancellationTokenSource crash)
        {
            (this.cluster, this.crash, writesLeft) = (cluster, crash, crashAtWrite);
            Files = cluster.Files.Through(store => new GuardedStore(store, _ => BeforeWrite()));
        }

        public RunOutcome Outcome { get; set; } = null!;

        /// <summary>All that it printed, repeats included.</summary>
        public List<string> Printed { get; } = [];

        /// <summary>The scripts of the attempts whose results it took.</summary>
        public List<string> Consumed { get; } = [];

        /// <summary>Where the latest attempt with each script ran.</summary>
        public Dictionary<string, StorePath> Directories { get; } = [];

        public FileSystem Files { get; }

        public StorePath LaunchDirectory => StorePath.Parse("s3://bucket/launch");

        public TimeProvider Clock => TimeProvider.System;

        public Random Random { get; } = new();

        public IReadOnlyDictionary<string, string> Environment { get; } = new Dictionary<string, string>();

        public string Name => "k8s";

        public string? ContainerEngine => null;

        private bool IsDead => Volatile.Read(ref writesLeft) < 0;

        public void Write(OutputKind kind, string text)
        {
            if (kind == OutputKind.StandardOutput && !IsDead)
            {
                cluster.Shown.Enqueue(text);
            }

            Repeat(kind, text);
        }

        public void Repeat(OutputKind kind, string text) => Printed.AddRange(kind == OutputKind.StandardOutput ? [text] : []);

        public Task<SubprocessResult> RunSubprocessAsync(Subprocess subprocess, CancellationToken cancellation) =>
            throw new IOException("No programs.");

        public void Open(ExecutorSettings settings)
        {
        }

        public bool CanReach(StorePath path) => true;

        public bool IsUnderWay(StorePath directory) => cluster.pods.TryGetValue(directory, out var pod) && !pod.Value.IsCompleted;

        public Task<TaskResult> RunAsync(TaskSubmission submission, Action started, CancellationToken cancellation)
        {
            if (!cluster.pods.ContainsKey(submission.Directory))
            {
                BeforeWrite();
            }

            started();
            return cluster.pods.GetOrAdd(submission.Directory, _ => new(() => cluster.RunPodAsync(submission)))
                .Value.WaitAsync(cancellation);
        }

        public void OnTask(TaskReport task, TaskState? previous)
        {
            if (task is { Result: not null, Script: { Length: > 0 } script })
            {
                Consumed.Add(script.Split('\n')[1]);
                Directories[Consumed[^1]] = task.Directory!;
            }
        }

        private void BeforeWrite()
        {
            if (Interlocked.Decrement(ref writesLeft) < 0)
            {
                _ = crash.CancelAsync();
                throw new OperationCanceledException();
            }
        }
    }
}
