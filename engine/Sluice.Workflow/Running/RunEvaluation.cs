using System.Text.Json.Nodes;
using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Workflow.Config;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Factories;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;
using Sluice.Workflow.Linting;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Publishing;
using Sluice.Workflow.Scripts;
using Sluice.Workflow.Tasks;
using Sluice.Workflow.Wiring;

namespace Sluice.Workflow.Running;

/// <summary>One run from start to end: read the config, wire up the workflow, let it flow, wind down, call the handlers.</summary>
internal sealed class RunEvaluation(
    RunRequest request, IHost host, ITaskExecutor executor, IReadOnlyList<IRunObserver> observers, CancellationToken cancellation)
    : IDisposable
{
    private readonly EventLoop loop = new();
    private readonly Meter meter = request.Meter ?? new();
    private readonly CancellationTokenSource evaluating =
        CancellationTokenSource.CreateLinkedTokenSource(cancellation, request.Meter?.Stopped ?? default);
    private readonly CancellationTokenSource stopping = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly Publisher publisher = new(host.Files, host.Clock) { Warn = text => host.Write(OutputKind.Warning, text) };
    private readonly TaskBoard board = new(observers, host.Clock);
    private RunJournal? journal;
    private Run? run;
    private WorkflowMetadata? metadata;

    public RunOutcome Evaluate()
    {
        var failure = Attempt(() => meter.Run(Flow, cancellation));
        stopping.Cancel();
        loop.Abandon();
        board.AbortAll();

        // Even a run that was cancelled must leave the order of its results behind for the resume.
        var unstored = Attempt(() => journal?.Flush());
        if (cancellation.IsCancellationRequested)
        {
            return new(RunStatus.Cancelled, "", RunFailure.InterruptedExitCode);
        }

        failure ??= unstored;
        var handling = Attempt(() => meter.Run(() => metadata?.Complete(failure), cancellation));
        failure = failure is { ExitCode: not 0 } ? failure : handling ?? failure;
        Attempt(() => journal?.Flush());
        return failure is null or { ExitCode: 0 }
            ? new(RunStatus.Succeeded, "", 0)
            : new(RunStatus.Failed, failure.Report, failure.ExitCode);
    }

    /// <summary>Loads the scripts and shows their processes to <paramref name="inspect"/>, without calling a workflow.</summary>
    public RunOutcome Inspect(Action<IEnumerable<ProcessDefinition>> inspect)
    {
        var loader = Prepare().Loader;
        loader.LoadMain();
        inspect(loader.Modules.SelectMany(module => module.Components.Values).OfType<ProcessDefinition>().Distinct());
        return new(RunStatus.Succeeded, "", 0);
    }

    public void Dispose()
    {
        run?.Dispatcher.Dispose();
        journal?.Dispose();
        loop.Dispose();
        stopping.Dispose();
        evaluating.Dispose();
        publisher.Dispose();
    }

    private (Run Run, WorkflowMetadata Metadata, ModuleLoader Loader) Prepare()
    {
        journal = request.IsRecoverable ? OpenJournal(request.WorkDirectory!) : null;
        var runtime = new ScriptRuntime(journal?.Host ?? host, meter.Budgets, evaluating.Token);
        var given = request.Config ?? new() { ProjectDirectory = request.ProjectDirectory };
        var config = ConfigLoader.Load(runtime, SourcesOf(request, given));
        StoreOptions.Apply(config, host);
        foreach (var observer in observers)
        {
            observer.OnConfigured(config);
        }

        var script = request.MainScript ?? request.ProjectDirectory.Resolve(config.GetString("manifest.mainScript") ?? "main.nf");
        journal ??= OpenJournal(config.WorkDirectory);
        run = Assemble(config, runtime, journal);
        metadata = new WorkflowMetadata(run, script);
        runtime.DefineGlobal("workflow", metadata);
        runtime.DefineGlobal("nextflow", run.Features);
        runtime.Functions.Add("sendMail", 0, MethodTable.Many, (_, _) => throw new ScriptException("`sendMail` is not supported."));
        ChannelLibrary.Install(run.Graph);
        return (run, metadata, new ModuleLoader(run, script, new PluginLoader(run, metadata, script.Parent!)));
    }

    private void Flow()
    {
        var (run, metadata, loader) = Prepare();
        var main = loader.LoadMain();
        metadata.AddConfigHandlers(main);
        var outputs = EntryPoint.Wire(run, main, metadata);
        AnnounceWiring(run.Graph, main);
        LaunchCheck.Run(run, loader.Modules.Select(module => module.Path));
        if (request.Preview)
        {
            return;
        }

        // Nearly all of them are the config's selectors, which are done with once the processes are made.
        run.Runtime.ForgetPatterns();
        run.Journal.Segments.Begin();
        run.Graph.Start();
        loop.OnQuiet = AnnounceIdleness;
        loop.Run(evaluating.Token);
        RequireCompletion(run);
        outputs?.Summarize();
    }

    private void AnnounceIdleness()
    {
        if (journal!.Sequencer.IsLookingUp)
        {
            return;
        }

        foreach (var observer in observers)
        {
            observer.OnIdle();
        }
    }

    private void AnnounceWiring(Graph graph, ScriptModule main)
    {
        var (drawing, parameters) = (graph.Sketch.Finish(), JsonValues.Abridged(main.Params.Underlying) as JsonObject ?? []);
        foreach (var observer in observers)
        {
            observer.OnWired(drawing, parameters);
        }
    }

    private Run Assemble(ResolvedConfig config, ScriptRuntime runtime, RunJournal record)
    {
        executor.Open(new(record.Work.Path, name => JsonValues.From(config.Get(name))));
        var options = new GraphOptions { DumpedTags = request.DumpedChannels, Stopping = stopping.Token };
        var graph = new Graph(loop, runtime, record.Work, options)
        {
            Sketch = new() { CurrentWorkflow = () => run!.Workflows.Current.Prefix.TrimEnd(':') },
        };
        foreach (var observer in observers)
        {
            graph.FileMade += observer.OnFile;
        }

        return new Run
        {
            Request = request,
            Files = host.Files,
            Clock = host.Clock,
            Journal = record,
            Meter = meter,
            Config = config,
            Graph = graph,
            Executor = executor,
            Board = board,
            Dispatcher = new(graph, new TaskRunner(host, executor, request, record), record, board),
            Publishing = new(graph, publisher, runtime.Host, record, cancellation),
            Features = new(config, options),
        };
    }

    private RunJournal OpenJournal(StorePath workDirectory) => new(request, host, workDirectory, OnJournalStored, cancellation);

    private void OnJournalStored(int segments) => loop.Post(() =>
    {
        foreach (var observer in observers)
        {
            observer.OnJournalStored(segments);
        }
    });

    private void RequireCompletion(Run finished)
    {
        if (finished.Dispatcher.Halt is { } failure)
        {
            throw failure;
        }

        if (board.OpenProcesses.Count > 0)
        {
            throw new RunFailedException(
                $"Nothing more can happen, yet these processes still wait for input: {string.Join(", ", board.OpenProcesses)}. "
                + "Look for a process that feeds its own input, perhaps through a topic.");
        }

        if (board.Ignored > 0 && finished.Config.GetBoolean("workflow.failOnIgnore") == true)
        {
            throw new RunFailedException($"{board.Ignored} task(s) failed and were ignored, and workflow.failOnIgnore is set.");
        }
    }

    private RunFailure? Attempt(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (Exception error)
        {
            if (error is ScriptExitException { ExitCode: 0, Text: { } farewell })
            {
                host.Write(OutputKind.Info, farewell);
            }

            host.Write(OutputKind.Debug, $"The run stopped with {error.GetType().Name}\n{error.StackTrace}");
            return RunFailure.Of(error);
        }
    }

    private static ConfigSources SourcesOf(RunRequest request, ConfigSources given) => given with
    {
        Data = request.ConfigData,
        Text = request.ConfigText,
        Profiles = request.Profiles,
        Params = request.Params,
        Secrets = request.Secrets,
        WorkDirectory = request.WorkDirectory,
        OutputDirectory = request.OutputDirectory,
        Trees = request.Trees,
    };
}
