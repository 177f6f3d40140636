using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Storage.Globs;
using Sluice.Syntax;
using Sluice.Workflow.Dsl1;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Running;
using Sluice.Workflow.Typing;
using Sluice.Workflow.Wiring;

namespace Sluice.Workflow.Scripts;

/// <summary>
/// Reads the main script and all that it includes. A file's declarations come first; its other statements follow in order.
/// </summary>
internal sealed class ModuleLoader(Run run, StorePath mainScript, PluginLoader plugins)
{
    private readonly Dictionary<StorePath, ScriptModule> modules = [];
    private readonly SourceIndex library = new(null);
    private readonly StorePath projectDirectory = mainScript.Parent!;
    private Dsl1Script? dsl1;

    public IEnumerable<ScriptModule> Modules => modules.Values;

    public ScriptModule LoadMain()
    {
        if (!IsFile(mainScript))
        {
            throw new RunFailedException($"There is no script at {mainScript}.");
        }

        plugins.Start();
        LoadLibrary();
        return Load(mainScript, new Params(run, [run.Config.Params]), isShared: true);
    }

    private void LoadLibrary()
    {
        var sources = run.Request.Libraries.Prepend(projectDirectory.Join("lib"))
            .SelectMany(folder => run.Runtime.Wait(token => run.Files.GlobAsync(folder, "**.groovy", new GlobOptions(), token)))
            .Select(entry => Parse(entry.Path, Parser.ParseGroovy)).ToList();
        run.Runtime.LoadLibrary(sources);
        foreach (var declaration in sources.SelectMany(source => source.Statements).OfType<Declaration>())
        {
            library.Add(declaration);
        }
    }

    private ScriptModule Load(StorePath path, Params parameters, bool isShared)
    {
        StackGuard.Check();
        var module = new ScriptModule(run, path, projectDirectory, parameters, new SourceIndex(library));
        if (isShared)
        {
            modules[path] = module;
        }

        var script = Parse(path, Parser.ParseScript);
        if (path == mainScript && Dsl1Detection.IsDsl1(script, run.Config.GetInteger("nextflow.enable.dsl")))
        {
            dsl1 = new Dsl1Script(run, module);
        }

        if (script.Statements.Any(EnablesTypes))
        {
            module.IsTyped = true;
            run.Graph.Options.TypedScripts.Add(script.Span.Source);
        }

        Execute(module, script.Statements);
        return module;
    }

    private void Execute(ScriptModule module, IReadOnlyList<Statement> statements)
    {
        foreach (var declaration in statements.OfType<Declaration>().Where(declaration => !RunsInPlace(declaration)))
        {
            Positions.At(declaration, () => Declare(module, declaration));
        }

        // The types of a params block may be included further down.
        var hasParamsBlock = statements.Any(statement => statement is ParamsDeclaration);
        foreach (var statement in statements.Where(RunsInPlace).OrderBy(statement => hasParamsBlock && statement is not IncludeDeclaration))
        {
            if (!module.Scope.HasReturned)
            {
                Positions.At(statement, () => Execute(module, statement));
            }
        }
    }

    private bool RunsInPlace(Statement statement) =>
        statement is IncludeDeclaration or ParamsDeclaration or not Declaration
            || (dsl1 is not null && statement is ProcessDeclaration or WorkflowDeclaration);

    private void Declare(ScriptModule module, Declaration declaration)
    {
        switch (declaration)
        {
            case ProcessDeclaration process:
                AddComponent(module, process.Name, new ProcessDefinition(run, module, process));
                break;
            case WorkflowDeclaration { Name: { } name } workflow:
                AddComponent(module, name, new WorkflowDefinition(run, module, workflow));
                break;
            case WorkflowDeclaration entry:
                module.EntryWorkflow = module.EntryWorkflow is null
                    ? entry
                    : throw new ScriptException("A script can have only one entry workflow.");
                break;
            case OutputBlockDeclaration outputs:
                module.OutputBlock = outputs;
                break;
            default:
                module.Names.Define(declaration, module);
                module.Sources.Add(declaration);
                break;
        }
    }

    private void Execute(ScriptModule module, Statement statement)
    {
        switch (statement)
        {
            case ParamsDeclaration parameters:
                // An included script's parameters are for when it is run by itself.
                if (module.Path == mainScript)
                {
                    ParamsBlock.Apply(run, module, parameters);
                }

                break;
            case Declaration declaration when dsl1 is not null:
                dsl1.Start(declaration);
                break;
            case IncludeDeclaration include:
                Include(module, include);
                break;
            case IfStatement choice when choice.DescendantsAndSelf().Any(node => node is Declaration):
                var chosen = Truth.Of(module.Scope.Evaluate(choice.Condition)) ? choice.Then : choice.Else;
                Execute(module, chosen is BlockStatement block ? block.Statements : chosen is null ? [] : [chosen]);
                break;
            case ExpressionStatement { Expression: AssignmentExpression { Operator: null } assignment }
                when DottedName(assignment.Target) is ["params", _, ..] name:
                module.Params.SetDefault(name[1..], module.Scope.Evaluate(assignment.Value));
                break;
            default:
                module.HasStatements |= statement is not ExpressionStatement { Expression: AssignmentExpression };
                module.Scope.Execute(statement);
                break;
        }
    }

    private void Include(ScriptModule module, IncludeDeclaration include)
    {
        MapValue? MapOf(Expression? expression) => expression is null
            ? null
            : Conversions.Unwrap(module.Scope.Evaluate(expression)) as MapValue
                ?? throw new ScriptException("The parameters of an include must be a map.");

        var origin = Printing.ToText(module.Scope.Evaluate(include.Source));
        if (origin.Split('/') is ["plugin", var plugin])
        {
            plugins.Include(module, plugin, include.Names);
            return;
        }

        var path = Locate(module, origin);
        var (added, replaced) = (MapOf(include.AddedParams), MapOf(include.ReplacedParams));

        // Parameters of its own make a module, and all that it includes, a copy apart.
        var isShared = added is null && replaced is null && modules.GetValueOrDefault(module.Path) == module;
        var source = (isShared ? modules.GetValueOrDefault(path) : null) ?? Load(path, module.Params.ForModule(added, replaced), isShared);
        foreach (var name in include.Names)
        {
            Positions.At(name, () => Import(module, source, name.Name, name.Alias ?? name.Name));
        }
    }

    private static void Import(ScriptModule module, ScriptModule source, string name, string alias)
    {
        if (source.Components.TryGetValue(name, out var component))
        {
            AddComponent(module, alias, component);
        }
        else if (source.Names.FindFunction(name) is { } function)
        {
            module.Names.DefineFunction(alias, function);
        }
        else if (source.Names.FindClass(name) is { } type)
        {
            module.Names.DefineClass(alias, type);
        }
        else
        {
            var suggestion = Spelling.Suggest(name, [.. source.Components.Keys, .. source.Names.FunctionNames]);
            throw new ScriptException($"{source.Path} has no process, workflow or function named `{name}`{suggestion}");
        }

        module.Sources.Include(alias, source.Sources, name);
    }

    private static void AddComponent(ScriptModule module, string name, IComponent component)
    {
        // Including the same thing twice is harmless.
        var known = module.Components.GetValueOrDefault(name, component).Declaration.Span;
        module.Components[name] = known.ToString() == component.Declaration.Span.ToString()
            ? component
            : throw new ScriptException($"`{name}` is already defined, at {known}. Give one of them an alias.");
    }

    private StorePath Locate(ScriptModule module, string source)
    {
        var start = (source is ['.' or '/', ..] ? module.Path.Parent! : projectDirectory.Join("modules")).Resolve(source).Normalize();
        var script = start.Name.EndsWith(".nf", StringComparison.Ordinal) ? start : StorePath.Parse($"{start}.nf");
        StorePath[] candidates = [script, start, start.Join("main.nf")];
        return candidates.FirstOrDefault(IsFile)
            ?? throw new ScriptException($"Cannot find the module '{source}': there is no {candidates[0]} or {candidates[2]}.");
    }

    private bool IsFile(StorePath path) => run.Runtime.Wait(token => run.Files.StatAsync(path, token)) is { IsDirectory: false };

    private SourceFile Parse(StorePath path, Func<SourceText, SourceFile> parse) =>
        run.Request.Trees.Parse(new(path.ToString(), run.Runtime.Wait(token => run.Files.ReadTextAsync(path, token))), parse);

    private static bool EnablesTypes(Statement statement) =>
        statement is ExpressionStatement { Expression: AssignmentExpression { Value: LiteralExpression { Value: true } } flag }
        && DottedName(flag.Target) is ["nextflow", "enable" or "preview", "types"];

    private static string[] DottedName(Expression expression) => expression switch
    {
        NameExpression name => [name.Name],
        PropertyExpression property => [.. DottedName(property.Target), property.Name],
        _ => [""],
    };
}
