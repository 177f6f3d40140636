using Sluice.Interpreter;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Dataflow;

/// <summary>The channels of one run. The workflow's code wires them all up first; only then does anything flow.</summary>
internal sealed class Graph(EventLoop loop, ScriptRuntime runtime, WorkDirectory work, GraphOptions options)
{
    private readonly Dictionary<string, Topic> topics = [];
    private List<Action>? sources = [];

    public event Action<FileOrigin>? FileMade;

    public GraphSketch Sketch { get; init; } = new();

    public EventLoop Loop => loop;

    public ScriptRuntime Runtime => runtime;

    public WorkDirectory Work => work;

    public GraphOptions Options => options;

    public Channel NewQueue() => new(this, isValue: false);

    public Channel NewValue() => new(this, isValue: true);

    public Channel ValueOf(object? item)
    {
        var channel = NewValue();
        channel.Emit(item);
        return channel;
    }

    /// <summary>Runs a source when the graph starts or, if it has, right after the current event.</summary>
    public void OnStart(Action source)
    {
        if (sources is null)
        {
            loop.Defer(source);
        }
        else
        {
            sources.Add(source);
        }
    }

    public void Start()
    {
        var waiting = sources ?? [];
        sources = null;
        waiting.ForEach(loop.Defer);
    }

    public void NoteOrigin(StorePath file, string step, IEnumerable<StorePath> sources)
    {
        string AddressOf(StorePath path) => runtime.Host.Files.Locate(path).Shown;

        FileMade?.Invoke(new(AddressOf(file), step, [.. sources.Select(AddressOf)]));
    }

    public Topic TopicNamed(string name) => topics.TryGetValue(name, out var topic) ? topic : topics[name] = new Topic(this, name);
}

/// <summary>What operators need to know of their run.</summary>
internal sealed record GraphOptions
{
    /// <summary>Whether <c>nextflow.enable.strict</c> is on.</summary>
    public bool IsStrict { get; set; }

    /// <summary>The scripts that set <c>nextflow.enable.types</c>.</summary>
    public HashSet<SourceText> TypedScripts { get; } = [];

    /// <summary>The tags given to <c>-dump-channels</c>: null without the option, empty for all.</summary>
    public IReadOnlyList<string>? DumpedTags { get; init; }

    /// <summary>Ends when the run does, however it ends.</summary>
    public CancellationToken Stopping { get; init; }
}
