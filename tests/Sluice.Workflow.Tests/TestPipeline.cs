using System.Collections;
using System.Text;
using Sluice.Interpreter.Hosting;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Local;

namespace Sluice.Workflow.Tests;

/// <summary>A project in a folder of its own, run with the local executor. Every run after the first is a resume.</summary>
internal sealed class TestPipeline : IDisposable
{
    private readonly Guid session = Guid.NewGuid();
    private int launches;

    public TestPipeline(string script, string config = "")
    {
        Folder.Write("main.nf", script);
        Folder.Write("nextflow.config", $"executor.cpus = 8\n{config}");
    }

    /// <summary>Both the project and the launch directory.</summary>
    public TemporaryFolder Folder { get; } = new();

    public Dictionary<string, string> Environment { get; } = System.Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
        .Select(variable => KeyValuePair.Create((string)variable.Key, (string)variable.Value!))
        .Where(variable => !variable.Key.StartsWith("NXF_", StringComparison.Ordinal)).ToDictionary();

    /// <summary>Gets each report of a task, on the run's thread. With it a test can release a task at a known point of the run.</summary>
    public Action<TaskReport>? OnTask { get; set; }

    /// <summary>Cancels its runs from outside.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The lines that a script prints. It must succeed.</summary>
    public static async Task<string[]> PrintedByAsync(string script, string config = "")
    {
        using var pipeline = new TestPipeline(script, config);
        return (await pipeline.SucceedAsync()).Printed;
    }

    /// <summary>The message with which a script fails.</summary>
    public static async Task<string> ErrorOfAsync(string script, string config = "")
    {
        using var pipeline = new TestPipeline(script, config);
        return (await pipeline.FailAsync()).Outcome.Message.Replace($"{pipeline.Folder.Root}/", "");
    }

    public void Edit(string file, string old, string replacement)
    {
        Assert.Contains(old, Folder.Read(file));
        Folder.Write(file, Folder.Read(file).Replace(old, replacement));
    }

    public async Task<RunRecord> SucceedAsync(Func<RunRequest, RunRequest>? adjust = null)
    {
        var run = await RunAsync(adjust);
        Assert.True(run.Outcome.Status == RunStatus.Succeeded, $"{run.Outcome.Message}\n{string.Join('\n', run.Log)}");
        return run;
    }

    public async Task<RunRecord> FailAsync(Func<RunRequest, RunRequest>? adjust = null)
    {
        var run = await RunAsync(adjust);
        Assert.Equal(RunStatus.Failed, run.Outcome.Status);
        Assert.DoesNotContain("internal error", run.Outcome.Message);
        return run;
    }

    /// <param name="adjust">Changes the request.</param>
    /// <param name="cancelWhen">Cancels the run at the first report for which it holds.</param>
    public async Task<RunRecord> RunAsync(Func<RunRequest, RunRequest>? adjust = null, Func<TaskReport, bool>? cancelWhen = null)
    {
        using var cancellation = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken, Cancellation);
        cancellation.CancelAfter(TimeSpan.FromMinutes(2));
        var record = new RunRecord(report =>
        {
            OnTask?.Invoke(report);
            if (cancelWhen?.Invoke(report) == true)
            {
                cancellation.Cancel();
            }
        });
        using var host = new LocalHost(Folder.Root, Environment, record.Write);
        var request = new RunRequest
        {
            ProjectDirectory = Folder.Root,
            RunName = "test_run",
            Session = session,
            Resume = launches > 0,
            Launch = $"launch-{++launches}",
        };
        request = adjust?.Invoke(request) ?? request;
        var executor = new LocalExecutor(host, request.Secrets.GetValueOrDefault);
        record.Outcome = await PipelineRun.RunAsync(request, host, executor, [record], cancellation.Token);
        return record;
    }

    public void Dispose() => Folder.Dispose();
}

/// <summary>What one run showed.</summary>
internal sealed class RunRecord(Action<TaskReport> onTask) : IRunObserver
{
    private readonly StringBuilder output = new();

    public RunOutcome Outcome { get; set; } = null!;

    /// <summary>The lines of standard output.</summary>
    public string[] Printed => output.ToString().Split('\n')[..^1];

    /// <summary>All other messages, each after its kind, as in <c>Warning: …</c>.</summary>
    public List<string> Log { get; } = [];

    /// <summary>The last report of each attempt, in the order in which they ended.</summary>
    public List<TaskReport> Tasks { get; } = [];

    /// <summary>The sorted names of the attempts that ended in a state.</summary>
    public string[] Names(TaskState state) =>
        [.. Tasks.Where(task => task.State == state).Select(task => task.Name).Order(StringComparer.Ordinal)];

    public void Write(OutputKind kind, string text)
    {
        lock (output)
        {
            output.Append(kind == OutputKind.StandardOutput ? text : "");
            Log.AddRange(kind == OutputKind.StandardOutput ? [] : [$"{kind}: {text}"]);
        }
    }

    public void OnTask(TaskReport task, TaskState? previous)
    {
        Tasks.AddRange(task.State is TaskState.Pending or TaskState.Running ? [] : [task]);
        onTask(task);
    }
}
