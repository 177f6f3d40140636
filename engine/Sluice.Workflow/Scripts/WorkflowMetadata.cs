using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Library;
using Sluice.Interpreter.Library.Time;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Running;

namespace Sluice.Workflow.Scripts;

/// <summary>The <c>workflow</c> object: facts about the run, and the handlers for its end.</summary>
internal sealed class WorkflowMetadata : IScriptObject
{
    private readonly Run run;
    private readonly Dictionary<string, Func<object?>> properties;
    private readonly Dictionary<string, List<Closure>> handlers = new() { ["onError"] = [], ["onComplete"] = [] };
    private DateTimeOffset? completed;
    private RunFailure? failure;

    public WorkflowMetadata(Run run, StorePath script)
    {
        this.run = run;
        var (request, config, started) = (run.Request, run.Config, run.Host.Clock.GetLocalNow());
        properties = new()
        {
            ["commandLine"] = () => request.CommandLine,
            ["commitId"] = () => request.Source?.CommitId,
            ["complete"] = () => completed is { } time ? Moment.OffsetDateTime(time) : null,
            ["configFiles"] = () => new List<object?>(config.Files.Select(file => new PathValue(file))),
            ["container"] = () => config.Get("process.container") is string image ? image : new MapValue(),
            ["containerEngine"] = () => run.Executor.ContainerEngine,
            ["duration"] = () => completed - started is { } time ? new Duration((long)time.TotalMilliseconds) : null,
            ["errorMessage"] = () => failure?.Summary,
            ["errorReport"] = () => failure?.Report,
            ["exitStatus"] = () => completed is null ? null : failure is null ? 0 : failure.TaskExitStatus,
            ["failOnIgnore"] = () => config.GetBoolean("workflow.failOnIgnore") ?? false,
            ["fusion"] = () => new MapValue { ["enabled"] = false, ["version"] = null },
            ["homeDir"] = () => new PathValue(run.Host.LaunchDirectory.Resolve(run.Host.Environment.GetValueOrDefault("HOME", ""))),
            ["launchDir"] = () => new PathValue(run.Host.LaunchDirectory),
            ["manifest"] = () => new Manifest(config.GetScope("manifest")),
            ["nextflow"] = () => run.Features,
            ["outputDir"] = () => new PathValue(config.OutputDirectory),
            ["preview"] = () => request.Preview,
            ["profile"] = () => request.Profiles.Count == 0 ? "standard" : string.Join(',', request.Profiles),
            ["projectDir"] = () => new PathValue(script.Parent!),
            ["projectName"] = () => config.GetString("manifest.name") ?? script.Name,
            ["repository"] = () => request.Source?.Repository,
            ["resume"] = () => run.Journal.IsResume,
            ["revision"] = () => request.Source?.Revision,
            ["runName"] = () => request.RunName,
            ["scriptFile"] = () => new PathValue(script),
            ["scriptId"] = () => run.Runtime.Wait(token => run.Files.DigestAsync(script, token))[..32],
            ["scriptName"] = () => script.Name,
            ["sessionId"] = () => new Uuid(request.Session),
            ["start"] = () => Moment.OffsetDateTime(started),
            ["stats"] = () => new RunStatistics(run.Board),
            ["stubRun"] = () => request.Stub,
            ["success"] = () => completed is not null && failure is null,
            ["userName"] = () => run.Host.Environment.GetValueOrDefault("USER"),
            ["wave"] = () => new MapValue { ["enabled"] = false },
            ["workDir"] = () => new PathValue(run.Graph.Work.Path),
        };
    }

    public string TypeName => "workflow";

    public IEnumerable<string> MemberNames => [.. properties.Keys, .. handlers.Keys];

    public bool TryGetProperty(string name, out object? value)
    {
        value = properties.GetValueOrDefault(name)?.Invoke();
        run.Reads.Record($"workflow.{name}", value);
        return properties.ContainsKey(name);
    }

    public bool TrySetProperty(string name, object? value)
    {
        if (value is not Closure handler || !handlers.TryGetValue(name, out var list))
        {
            return false;
        }

        list.Add(handler);
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = call is { Name: "toMap", Count: 0 } ? AsMap() : null;
        return result is not null || (call.Count == 1 && TrySetProperty(call.Name, call[0]));
    }

    public string ToText() => Printing.ToText(AsMap());

    public void AddConfigHandlers(ScriptModule main)
    {
        foreach (var (name, list) in handlers)
        {
            if (run.Config.Get($"workflow.{name}") is Closure handler)
            {
                list.Add(handler.WithDelegate(main));
            }
        }
    }

    /// <summary>Calls the handlers. One that fails is reported, and changes neither the others nor the run's outcome.</summary>
    public void Complete(RunFailure? reason)
    {
        (completed, failure) = (run.Host.Clock.GetLocalNow(), reason is { ExitCode: not 0 } ? reason : null);
        foreach (var name in failure is null ? ["onComplete"] : handlers.Keys.ToArray())
        {
            foreach (var handler in handlers[name].ToList())
            {
                try
                {
                    handler.Call();
                }
                catch (Exception error) when (error is ScriptException or ScriptExitException && run.Meter.Breach is null)
                {
                    run.Host.Write(OutputKind.Error, $"The workflow.{name} handler failed. {RunFailure.Of(error).Report}");
                }
            }
        }
    }

    private MapValue AsMap() => new(properties.Select(property => KeyValuePair.Create<object?, object?>(property.Key, property.Value())));

    private sealed class Manifest(MapValue options) : IScriptObject
    {
        public string TypeName => "workflow.manifest";

        public object? Underlying { get; } = new MapValue(
            new MapValue { ["mainScript"] = "main.nf", ["contributors"] = new List<object?>() }.Concat(options));

        // Answering by name makes getters such as getVersion() work, which a map lacks.
        public bool TryGetProperty(string name, out object? value) => ((MapValue)Underlying!).TryGetValue(name, out value);

        public bool TryInvoke(Call call, out object? result)
        {
            result = Underlying;
            return call.Name == "toMap";
        }
    }
}
