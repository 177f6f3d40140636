using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Config;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;
using Sluice.Workflow.Publishing;
using Sluice.Workflow.Scripts;
using Sluice.Workflow.Tasks;
using Sluice.Workflow.Wiring;

namespace Sluice.Workflow.Running;

/// <summary>The parts that all of one run shares. Nothing is shared between runs.</summary>
internal sealed class Run
{
    private readonly HashSet<string> warnings = [];

    public required RunRequest Request { get; init; }

    public required RunJournal Journal { get; init; }

    public required Meter Meter { get; init; }

    public required ResolvedConfig Config { get; init; }

    public required Graph Graph { get; init; }

    public required ITaskExecutor Executor { get; init; }

    public required TaskDispatcher Dispatcher { get; init; }

    public required TaskBoard Board { get; init; }

    public required PublishQueue Publishing { get; init; }

    public required FeatureFlags Features { get; init; }

    public ReadTracer Reads { get; } = new();

    public WorkflowStack Workflows { get; } = new();

    public ScriptRuntime Runtime => Graph.Runtime;

    /// <summary>The host as the pipeline's code sees it.</summary>
    public IHost Host => Runtime.Host;

    /// <summary>The files as they are now, for the engine's own reads and writes.</summary>
    public required FileSystem Files { get; init; }

    /// <summary>The time as it is now, likewise.</summary>
    public required TimeProvider Clock { get; init; }

    /// <summary>For a mistake that Nextflow lets pass, except with <c>nextflow.enable.strict</c>.</summary>
    public void WarnOrRefuse(string message) => WarnOnce(Graph.Options.IsStrict ? throw new ScriptException(message) : message);

    public void WarnOnce(string message)
    {
        if (warnings.Add(message))
        {
            Host.Write(OutputKind.Warning, message);
        }
    }
}
