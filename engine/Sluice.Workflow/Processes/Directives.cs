using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using Sluice.Workflow.Config;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Processes;

/// <summary>One setting of a directive, which is evaluated for each task, in that task's scope.</summary>
internal sealed record DirectiveSetting(SourceSpan? Origin, Func<Scope, object?> Evaluate);

/// <summary>The directives of one call of a process: the config's defaults, then the process's own, then the config's selectors.</summary>
internal sealed class Directives
{
    public static readonly string[] Known =
    [
        "accelerator", "afterScript", "arch", "array", "beforeScript", "cache", "clusterOptions", "conda", "container", "containerOptions",
        "cpus", "debug", "disk", "echo", "errorStrategy", "executor", "ext", "fair", "hints", "label", "machineType", "maxErrors",
        "maxForks", "maxRetries", "maxSubmitAwait", "memory", "module", "penv", "pod", "publishDir", "queue", "resourceLabels",
        "resourceLimits", "scratch", "secret", "shell", "spack", "stageInMode", "stageOutMode", "storeDir", "tag", "time",
    ];

    private static readonly string[] Repeatable = ["ext", "label", "module", "pod", "publishDir", "resourceLabels", "secret"];

    private readonly Dictionary<string, List<DirectiveSetting>> settings = [];

    /// <param name="statements">The top of the process.</param>
    /// <param name="scope">Where those of its statements run that are no directives.</param>
    public Directives(IReadOnlyList<Statement> statements, Scope scope)
    {
        foreach (var statement in statements)
        {
            Read(statement, scope);
        }
    }

    public IEnumerable<string> Names => settings.Keys;

    public IReadOnlyList<DirectiveSetting> this[string name] => settings.GetValueOrDefault(name, []);

    public void Apply(ProcessSettings config)
    {
        foreach (var (name, setting) in SettingsOf(config.Defaults))
        {
            settings[name] = name == "ext" ? [setting, .. this[name]] : settings.GetValueOrDefault(name, [setting]);
        }

        foreach (var (name, setting) in SettingsOf(config.Overrides))
        {
            settings[name] = name is "ext" or "module" or "pod" or "secret" ? [.. this[name], setting] : [setting];
        }
    }

    private static IEnumerable<(string, DirectiveSetting)> SettingsOf(ConfigScope scope) =>
        from entry in scope
        let name = Printing.ToText(entry.Key)
        select (Canonical(name), new DirectiveSetting(scope.OriginOf(name), _ => entry.Value));

    private void Read(Statement statement, Scope scope)
    {
        switch (statement)
        {
            case ExpressionStatement { Expression: FunctionCall call }:
                Add(call, call.Name, task => Combine(call, task.EvaluateArguments(call.Arguments)));
                break;
            case ExpressionStatement { Expression: AssignmentExpression { Target: NameExpression target } assignment }
                when Known.Contains(target.Name):
                Add(assignment, target.Name, task => task.Evaluate(assignment.Value));
                break;
            case ExpressionStatement(AssignmentExpression { Target: PropertyExpression(NameExpression("ext"), _, _) key } assignment):
                Add(assignment, "ext", task => new MapValue { [key.Name] = task.Evaluate(assignment.Value) });
                break;
            case IfStatement choice:
                if ((Truth.Of(scope.Evaluate(choice.Condition)) ? choice.Then : choice.Else) is { } chosen)
                {
                    Read(chosen, scope);
                }

                break;
            case BlockStatement block:
                block.Statements.ToList().ForEach(inner => Read(inner, scope));
                break;
            default:
                scope.Execute(statement);
                break;
        }
    }

    private void Add(Node site, string name, Func<Scope, object?> evaluate)
    {
        if (!Known.Contains(name))
        {
            throw Positions.Error(site, $"`{name}` is not a process directive{Spelling.Suggest(name, Known)}");
        }

        settings[Canonical(name)] = [.. Repeatable.Contains(name) ? this[name] : [], new(site.Span, evaluate)];
    }

    // Gives a directive's arguments the one value that a config would assign to it.
    private static object? Combine(FunctionCall call, object?[] arguments) => arguments switch
    {
        [var only] => only,
        [MapValue options, var main] when call.Arguments.Named.Count > 0 =>
            new MapValue(options) { [call.Name switch { "publishDir" => "path", "arch" => "name", _ => "request" }] = main },
        _ => new List<object?>(arguments),
    };

    private static string Canonical(string name) => name == "echo" ? "debug" : name;
}
