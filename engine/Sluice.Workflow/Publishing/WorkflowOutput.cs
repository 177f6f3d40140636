using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Running;
using Sluice.Workflow.Scripts;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Publishing;

/// <summary>One output of the <c>output</c> block: it publishes the files in its channel's items, and writes their index.</summary>
internal sealed class WorkflowOutput
{
    private readonly Run run;
    private readonly Channel source;
    private readonly PublishOptions options;
    private readonly object? path;
    private readonly IndexFile? index;
    private readonly List<object?> published = [];

    public WorkflowOutput(Run run, OutputDeclaration declaration, Scope scope, Channel source)
    {
        (this.run, this.source, Name) = (run, source, declaration.Name);
        var settings = new MapValue(run.Config.GetScope("workflow.output").Concat(Settings(declaration.Directives, scope)));
        options = PublishOptions.Of(run, settings, Overwrite.Standard, "path", "index", "label");
        path = settings["path"] ?? ".";
        index = settings["index"] is ScriptClosure block
            ? new IndexFile(Settings(block.Syntax.Body, scope), run.Config.OutputDirectory)
            : null;
        if (IsEnabled)
        {
            run.Graph.Sketch.Add(NodeKind.Output, Name, [source], []);
            source.Subscribe(
                item => Positions.At(declaration, () => published.Add(Publish(item))), () => Positions.At(declaration, WriteIndex));
        }
    }

    public string Name { get; }

    public bool IsEnabled => options.IsEnabled;

    public object? Summary => index is null ? Value : new PathValue(index.Path);

    private object? Value => source.IsValue ? published.FirstOrDefault() : published;

    // Returns the item with each published file replaced by its new place.
    private object? Publish(object? item)
    {
        var targetOf = TargetsFor(item);
        var copies = new Dictionary<StorePath, StorePath>();
        var result = FileValues.Export(item, file => run.Graph.Work.NameWithinTask(file.Location) is not { } name ? file
            : targetOf(file.Location, name) is { } target ? new PathValue(copies[file.Location] = target.Normalize())
            : null);
        var outermost = copies.Where(copy => !copies.Any(folder => IsCoveredBy(copy, folder)));
        run.Publishing.Add([.. outermost.Select(copy => Publication.Of(copy.Key, copy.Value, options))]);
        return result;
    }

    private static bool IsCoveredBy(KeyValuePair<StorePath, StorePath> copy, KeyValuePair<StorePath, StorePath> folder) =>
        copy.Key.RelativeTo(folder.Key) is { Length: > 0 } name && folder.Value.Join(name) == copy.Value;

    private Func<StorePath, string, StorePath?> TargetsFor(object? item)
    {
        var root = run.Config.OutputDirectory;
        var routes = new Dictionary<StorePath, string?>();
        var folder = path is ScriptClosure closure ? Route(closure.Syntax.Body, closure.Bind([item]), routes) : path;
        return folder is not null
            ? (_, name) => root.Resolve(Printing.ToText(folder)).Join(name)
            : (file, name) =>
                routes.GetValueOrDefault(file) is { } target ? root.Resolve(target.EndsWith('/') ? target + name : target) : null;
    }

    // Runs a path closure, in which `files >> target` is a statement of its own. Returns the folder that it gives instead, if any.
    private static object? Route(IReadOnlyList<Statement> statements, Scope scope, Dictionary<StorePath, string?> routes)
    {
        object? last = null;
        foreach (var statement in statements.TakeWhile(_ => !scope.HasReturned))
        {
            last = statement switch
            {
                ExpressionStatement { Expression: BinaryExpression { Operator: BinaryOperator.RightShift } route } =>
                    Positions.At(route, () => AddRoute(scope.Evaluate(route.Left), scope.Evaluate(route.Right), routes)),
                IfStatement choice => (Truth.Of(scope.Evaluate(choice.Condition)) ? choice.Then : choice.Else) is { } chosen
                    ? Route([chosen], scope, routes)
                    : null,
                BlockStatement block => Route(block.Statements, scope, routes),
                _ => scope.Execute(statement),
            };
        }

        return routes.Count > 0 ? null : last;
    }

    private static object? AddRoute(object? files, object? target, Dictionary<StorePath, string?> routes)
    {
        var (many, place) = (Iteration.AsCollection(files), target is null ? null : Printing.ToText(target));
        if (many is { Count: > 1 } && place?.EndsWith('/') == false)
        {
            throw new ScriptException($"Several files cannot all be published as '{place}'; end it with a slash to name a folder.");
        }

        foreach (var file in (many ?? [files]).OfType<object>())
        {
            var source = file as PathValue ?? throw new ScriptException($"Only files can be published, not {TypeNames.Of(file)}.");
            routes[source.Location] = place;
        }

        return null;
    }

    private void WriteIndex()
    {
        if (index is not null)
        {
            var text = index.Text(FileValues.WithAddresses(published, run.Files), source.IsValue);
            run.Graph.NoteOrigin(index.Path, FileOrigin.Publishing, []);
            run.Graph.Loop.Await(run.Files.WriteTextAsync(index.Path, text, run.Graph.Options.Stopping));
        }
    }

    private static MapValue Settings(IReadOnlyList<Statement> directives, Scope scope) => new(directives.Select(directive =>
        directive is ExpressionStatement { Expression: FunctionCall call } && scope.EvaluateArguments(call.Arguments) is [var value]
            ? KeyValuePair.Create<object?, object?>(call.Name, value)
            : throw Positions.Error(directive, "Expected a directive with one value, such as `path 'reports'`.")));
}
