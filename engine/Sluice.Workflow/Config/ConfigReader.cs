using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;

namespace Sluice.Workflow.Config;

/// <summary>Runs config files into a tree. It owns their code, so it answers the calls that <see cref="ConfigRewriter"/> makes.</summary>
internal sealed class ConfigReader : IScriptObject
{
    private const string ProfilesName = "profiles";
    private const string PluginsName = "plugins";
    private const int MaximumIncludeDepth = 100;

    private readonly ScriptRuntime runtime;
    private readonly ConfigSources sources;
    private readonly ConfigTree tree;
    private readonly ConfigVariables variables;

    // One namespace for all files, because old pipelines call functions of nextflow.config from the files that it includes.
    private readonly ScriptNamespace names;
    private readonly List<StorePath> files = [];
    private readonly List<StorePath> openFiles = [];
    private readonly HashSet<string> declaredProfiles = [];

    /// <summary>Where the statement that is running stands; null once the files have been read.</summary>
    private Place? place;

    public ConfigReader(ScriptRuntime runtime, ConfigSources sources, ConfigTree tree, ConfigVariables variables)
    {
        this.runtime = runtime;
        this.sources = sources;
        this.tree = tree;
        this.variables = variables;
        names = runtime.CreateNamespace();
    }

    public IReadOnlyList<StorePath> Files => files;

    public IReadOnlySet<string> DeclaredProfiles => declaredProfiles;

    public string TypeName => "Config";

    public IEnumerable<string> MemberNames => ConfigVariables.Names;

    private IReadOnlyList<string> Profiles => sources.Profiles.Count > 0 ? sources.Profiles : ["standard"];

    public void ReadFile(StorePath file)
    {
        if (openFiles.Contains(file) || openFiles.Count >= MaximumIncludeDepth)
        {
            throw new ScriptException($"Config files include each other without end: {string.Join(" -> ", [.. openFiles.Take(5), file])}");
        }

        var bytes = runtime.Wait(cancellation => runtime.Host.Files.TryReadBytesAsync(file, cancellation))
            ?? throw new ScriptException("NoSuchFileException", $"Config file does not exist: {file}");
        files.Add(file);
        openFiles.Add(file);
        try
        {
            ReadText(new SourceText(file.ToString(), TextDecoding.Decode(bytes)), file.Parent!);
        }
        finally
        {
            openFiles.Remove(file);
        }
    }

    public void ReadText(SourceText source, StorePath folder)
    {
        var file = DataConfig.IsDataFile(source.Path)
            ? ConfigRewriter.Runnable(DataConfig.Parse(source))
            : sources.Trees.Parse(source, static text => ConfigRewriter.Runnable(Parser.ParseConfig(text)));
        foreach (var declaration in file.Statements.OfType<Declaration>())
        {
            names.Define(declaration, this);
        }

        var start = new Place(place?.Scope ?? [], folder, tree.AssignmentCount, place?.WaitingProfiles, place?.Profile);
        RunAt(start, () => names.CreateScope(this).Execute([.. file.Statements.SkipWhile(statement => statement is Declaration)]));
    }

    public bool TryGetProperty(string name, out object? value) => variables.TryGet(name, place?.Scope, out value);

    public bool TrySetProperty(string name, object? value)
    {
        variables.Set(name, value);
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = null;
        switch (call.Name, place)
        {
            case ("env", _) when call.Count == 1:
                result = runtime.Host.Environment.GetValueOrDefault(call.Text(0));
                return true;
            case (ConfigRewriter.Assign, { } here):
                Assign([.. here.Scope, .. NamesIn(call)], call.Arguments[^1], call.Position, here);
                return true;
            case (ConfigRewriter.Block, { } here):
                EnterBlock([.. here.Scope, .. NamesIn(call)], call.TrailingClosure!, here);
                return true;
            case (ConfigRewriter.Selector, { } here):
                EnterSelector(call, here);
                return true;
            case ("includeConfig", { } here):
                Include(call, here);
                return true;
            case ("id", { Scope: [PluginsName] }):
                AddPlugin(call.Text(0), call.Position);
                return true;
            default:
                return false;
        }
    }

    private static IEnumerable<string> NamesIn(Call call) => call.Arguments.SkipLast(1).Select(Printing.ToText);

    private void RunAt(Place inner, Action action)
    {
        var outer = place;
        place = inner;
        try
        {
            action();
        }
        finally
        {
            place = outer;
        }
    }

    private void Assign(string[] path, object? value, SourceSpan? origin, Place here)
    {
        if (path is [ProfilesName] or [ProfilesName, _])
        {
            throw new ScriptException("'profiles' can hold only blocks, one for each profile");
        }

        InScope(path, here, (scope, inner) => tree.Assign(scope, value, new Provenance(origin, inner.Profile), here.FileStart));
    }

    private void EnterBlock(string[] path, Closure block, Place here)
    {
        if (path is not [ProfilesName])
        {
            InScope(path, here, (scope, inner) => RunAt(inner with { Scope = scope }, () => block.Call()));
            return;
        }

        // Profiles apply in the order in which they were asked for, so they wait until all have been seen.
        List<(string Name, Action Apply)> waiting = [];
        RunAt(here with { Scope = path, WaitingProfiles = waiting }, () => block.Call());
        foreach (var profile in Profiles.SelectMany(name => waiting.Where(profile => profile.Name == name)))
        {
            profile.Apply();
        }
    }

    /// <summary>Acts on a path at once or, if it lies in a profile, when and if the profile applies.</summary>
    private void InScope(string[] path, Place here, Action<string[], Place> act)
    {
        if (path is not [ProfilesName, var profile, .. var inside] || sources.KeepsAllProfiles)
        {
            act(path, here);
            return;
        }

        declaredProfiles.Add(profile);
        if (here.WaitingProfiles is { } waiting)
        {
            waiting.Add((profile, () => act(inside, here with { WaitingProfiles = null, Profile = profile })));
        }
        else if (Profiles.Contains(profile))
        {
            act(inside, here with { Profile = profile });
        }
    }

    private void EnterSelector(Call call, Place here)
    {
        if (!here.Scope.Contains("process"))
        {
            throw new ScriptException($"The selector {call.Text(0)} belongs in a 'process' block");
        }

        var key = call.Text(0) + call.Text(1);
        ProcessSelectors.CheckPattern(key, runtime);
        EnterBlock([.. here.Scope, key], call.Closure(2), here);
    }

    private void Include(Call call, Place here)
    {
        var target = call[0] switch
        {
            PathValue path => path.Location.ToString(),
            string or GString when call.Text(0).Length > 0 => call.Text(0),
            _ => throw call.Mismatch(0, "the path of a config file"),
        };
        if (target != "/dev/null")
        {
            ReadFile(here.Folder.Resolve(target).Normalize());
        }
    }

    private void AddPlugin(string id, SourceSpan? origin)
    {
        var others = (tree.Root[PluginsName] as List<object?> ?? [])
            .Where(other => Printing.ToText(other).Split('@')[0] != id.Split('@')[0]);
        tree.Root.Set(PluginsName, new List<object?>([.. others, id]), new Provenance(origin, place?.Profile));
    }

    /// <param name="Scope">The names of the enclosing blocks.</param>
    /// <param name="Folder">What includes are relative to.</param>
    /// <param name="FileStart">The tree's count of assignments when the file began.</param>
    /// <param name="WaitingProfiles">Directly inside a <c>profiles</c> block, the profiles seen so far.</param>
    /// <param name="Profile">The profile that is being applied.</param>
    private sealed record Place(
        string[] Scope, StorePath Folder, int FileStart, List<(string Name, Action Apply)>? WaitingProfiles, string? Profile);
}
