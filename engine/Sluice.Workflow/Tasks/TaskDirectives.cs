using System.Globalization;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Processes;

namespace Sluice.Workflow.Tasks;

/// <summary>The <c>task</c> object. Each directive is evaluated when it is first needed, and once per attempt.</summary>
internal sealed class TaskDirectives(TaskContext context) : IScriptObject
{
    // A script may use these without their becoming part of its key: more memory or another attempt is the same task.
    private static readonly HashSet<string> Circumstances =
    [
        "accelerator", "attempt", "container", "cpus", "disk", "errorStrategy", "executor", "exitStatus", "hash", "index", "maxRetries",
        "memory", "name", "previousException", "previousTrace", "queue", "resourceLimits", "submitAttempt", "tag", "time", "workDir",
    ];

    private readonly Dictionary<string, object?> resolved = [];
    private TaskExtensions? extensions;

    public string TypeName => "task";

    public int Cpus => Math.Max(1, Limited("cpus", WholeNumber) ?? 1);

    public MemoryUnit? Memory => Limited("memory", MemoryOf);

    public MemoryUnit? Disk => Limited("disk", value => MemoryOf(value is MapValue options ? options["request"] : value));

    public Duration? Time => Limited("time", DurationOf);

    public int MaxRetries => Integer("maxRetries") ?? 1;

    public MapValue? Accelerator => Read("accelerator", value => AcceleratorOf(value as MapValue ?? new MapValue { ["request"] = value }));

    /// <summary>The directive's value; of one that is set several times, the last.</summary>
    public object? this[string name]
    {
        get
        {
            if (!resolved.TryGetValue(name, out var value) && context.Process.Directives[name] is [.., var last])
            {
                resolved[name] = value = Evaluate(last);
            }

            return value;
        }
    }

    /// <summary>The values of a directive that may be set several times, or to a list.</summary>
    public IReadOnlyList<object?> All(string name) => context.Process.Directives[name] is [_, ..] settings
        ? [.. settings.Select(Evaluate).SelectMany(value => Iteration.AsCollection(value) ?? [value]).Select(Resolve).OfType<object>()]
        : [];

    public IReadOnlyList<string> Texts(string name) => [.. All(name).Select(Printing.ToText)];

    /// <summary>Null if the directive is unset, false or blank.</summary>
    public string? Text(string name) =>
        this[name] is not (null or false) && Printing.ToText(this[name]).Trim() is { Length: > 0 } text ? text : null;

    public bool Flag(string name) => Conversions.AsString(this[name]) is { } text ? text is "true" or "yes" or "on" : Truth.Of(this[name]);

    public int? Integer(string name) => Read(name, WholeNumber);

    public T Choice<T>(string name, T fallback)
        where T : struct, Enum => Read(name, value => value is null ? fallback : Choices.Parse<T>(name, value));

    /// <summary>Converts a directive's value, blaming the line that set it if that fails.</summary>
    public T Read<T>(string name, Func<object?, T> convert)
    {
        var value = this[name];
        try
        {
            return convert(value);
        }
        catch (ScriptException error) when (error.Position is null && context.Process.Directives[name] is [.., var last])
        {
            throw new ScriptException($"The `{name}` directive is not valid. {error.Message}") { Position = last.Origin };
        }
    }

    /// <summary>A closure stands for what it gives for this task.</summary>
    public object? Resolve(object? value)
    {
        StackGuard.Check();
        return value switch
        {
            Closure dynamic => Resolve(dynamic.WithDelegate(context).Call()),
            GString text => text.ToString(),
            _ => value,
        };
    }

    public bool TryGetProperty(string name, out object? value)
    {
        value = name switch
        {
            "ext" => extensions ??= new(context, All("ext")),
            "attempt" or "submitAttempt" => context.Attempt,
            "index" => context.Index,
            "process" => context.Process.Name,
            "name" => context.Name,
            "executor" => context.Run.Executor.Name,
            "cpus" => Cpus,
            "memory" => Memory,
            "disk" => Disk,
            "time" => Time,
            "accelerator" => Accelerator,
            "maxRetries" => MaxRetries,
            "container" => ContainerImages.Of(context),
            "label" or "module" or "pod" or "publishDir" or "secret" => new List<object?>(All(name)),
            _ => context.Facts.TryGetValue(name, out var fact) ? fact : this[name],
        };
        if (name != "ext" && !Circumstances.Contains(name))
        {
            context.Run.Reads.Record($"task.{name}", value);
        }

        return true;
    }

    public bool TrySetProperty(string name, object? value)
    {
        resolved[name] = value;
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = null;
        return call is { Name: "get" or "getAt", Count: 1 } && TryGetProperty(Printing.ToText(call[0]), out result);
    }

    public string ToText() => Printing.ToText(new MapValue(context.Process.Directives.Names.Prepend("process")
        .Select(name => KeyValuePair.Create<object?, object?>(name, context.Run.Runtime.GetProperty(this, name)))));

    internal static Duration? DurationOf(object? value) => value is null or "" ? null : Duration.From(value);

    // What a directive reads is not the script's reading: the script sees only the directive's value.
    private object? Evaluate(DirectiveSetting setting) => context.Run.Reads.Into(null, () => Resolve(setting.Evaluate(context.NewScope())));

    private T? Limited<T>(string name, Func<object?, T?> convert)
    {
        var request = Read(name, convert);
        var limit = Read("resourceLimits", limits => convert(Resolve((limits as MapValue)?[name])));
        return request is not null && limit is not null && Ordering.Compare(request, limit) > 0 ? limit : request;
    }

    private static MapValue? AcceleratorOf(MapValue options) => WholeNumber(options["request"] ?? options["limit"]) is > 0 and var count
        ? new MapValue { ["request"] = count, ["limit"] = options["limit"] ?? count, ["type"] = options["type"] }
        : null;

    private static MemoryUnit? MemoryOf(object? value) => value is null or "" ? null : MemoryUnit.From(value);

    private static int? WholeNumber(object? value) => value switch
    {
        null => null,
        _ when Conversions.IsNumber(value) => Conversions.ToInt(value),
        string text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        _ => throw new ScriptException($"Expected a whole number, not {Printing.Inspect(value)}."),
    };
}
