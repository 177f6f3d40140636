using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Tasks;

/// <summary>What <c>template 'name'</c> gives.</summary>
internal sealed record TemplateName(string Name);

/// <summary>Turns the body of a process into the text of each task's script.</summary>
internal sealed class ScriptRendering(ProcessCall process)
{
    private const string SpecialInShell = "'\" ()\\!&|<>`:;$";

    private readonly Dictionary<string, InterpolatedString> templates = [];

    private bool UsesBangs => process.Declaration.BodyKind == ProcessBodyKind.Shell && !process.UsesStub;

    public string Render(TaskContext task, TaskKey key)
    {
        var scope = task.NewScope();
        scope.Interpolation = text => text.Values.Any(IsStaged) ? new GString(text.Strings, [.. text.Values.Select(Escape)]) : text;
        var text = scope.Execute(process.Body) switch
        {
            TemplateName template => Expand(TemplateFile(template.Name), scope, key),
            var value when Conversions.AsString(value) is { } script => UsesBangs ? Expand(ShellBlock(script), scope, key: null) : script,
            StringBuilder built => built.ToString(),
            null => "",
            var other => throw Positions.Error(process.Body[^1], $"A script section must end with a string, not {TypeNames.Of(other)}."),
        };
        var body = Printing.ToText(process.Run.Runtime.CallMethod(text, "stripIndent", true)).Trim();
        return body.StartsWith("#!", StringComparison.Ordinal) ? $"{body}\n" : $"#!{Interpreter(task)}\n{body}\n";
    }

    private string Expand(InterpolatedString template, Scope scope, TaskKey? key)
    {
        key?.Add("template", template.Span.Source.Text);
        key?.Add("template functions", process.Module.Sources.TextUsedBy([template]));
        return Printing.ToText(scope.Evaluate(template));
    }

    private InterpolatedString ShellBlock(string text) => Parser.ParseTemplate(new($"{process.Body[^1].Span} (shell block)", text), '!');

    private InterpolatedString TemplateFile(string name)
    {
        if (!templates.TryGetValue(name, out var template))
        {
            var (runtime, files) = (process.Run.Runtime, process.Run.Files);
            StorePath[] homes = [process.Module.Path.Parent!, process.Module.ProjectDirectory];
            var places = homes.Select(folder => folder.Join("templates").Resolve(name));
            var path = places.FirstOrDefault(place => runtime.Wait(token => files.StatAsync(place, token)) is not null)
                ?? throw Positions.Error(process.Body[^1], $"Cannot find the template {places.First()}.");
            var source = new SourceText(path.ToString(), runtime.Wait(token => files.ReadTextAsync(path, token)));
            templates[name] = template = Parser.ParseTemplate(source, UsesBangs ? '!' : '$');
        }

        return template;
    }

    private static string Interpreter(TaskContext task) =>
        string.Join(' ', task.Task.Texts("shell")).Trim() switch
        {
            "" => "/bin/bash -ue",
            ['/', ..] command => command,
            var command => $"/usr/bin/env {command}",
        };

    private static bool IsStaged(object? value) => value is PathValue { StagedName: not null } or BlankSeparatedList;

    // A file's name is the user's text, and must reach the command as one word.
    private static object? Escape(object? value)
    {
        StackGuard.Check();
        return value switch
        {
            BlankSeparatedList files => string.Join(' ', files.Select(file => Printing.ToText(Escape(file)))),
            PathValue { StagedName: { } name } =>
                string.Concat(name.Select(letter => SpecialInShell.Contains(letter) ? $@"\{letter}" : $"{letter}")),
            _ => value,
        };
    }
}
