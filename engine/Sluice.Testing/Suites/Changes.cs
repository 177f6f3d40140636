using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Storage.Globs;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;

namespace Sluice.Testing.Suites;

/// <summary>Files that have changed, and which tests they bear on.</summary>
internal sealed class Changes(Project project, HashSet<StorePath> changed)
{
    private static readonly string[] ModuleFolders = ["resources", "templates"];
    private static readonly string[] ProjectFolders = ["bin", "lib", "templates"];

    private readonly HashSet<StorePath> touched = [.. changed.SelectMany(WithFoldersAbove)];
    private readonly Dictionary<StorePath, List<StorePath>> includes = [];

    /// <summary>Null if all tests are to run: no changes were asked about, or one is among the config's <c>triggers</c>.</summary>
    public static Changes? Of(Project project)
    {
        var options = project.Options;
        var names = options.Changes is { } range ? AskGit(project, range) : options.PathsAreChanges ? options.Paths : null;
        var patterns = project.Config.Texts("triggers").Concat(project.Config.Texts("trigger"));
        var triggers = patterns.Select(pattern => new Glob(pattern)).ToList();
        var files = names?.Select(project.Resolve).ToHashSet();
        return files is null || files.Any(file => triggers.Exists(glob => glob.IsMatch(file.RelativeTo(project.Directory) ?? file.Path)))
            ? null
            : new(project, files);
    }

    /// <summary>Whether the test file, its snapshots, or any code or config that its tests run with has changed.</summary>
    public bool Affect(TestFile file)
    {
        var scripts = WithIncludes(file.Scripts.Concat(file.Tests.Select(test => test.Script).OfType<StorePath>()), ReadScriptIncludes);
        var homes = file.Tests.Where(test => test.Kind == SuiteKind.Pipeline).Select(test => test.Script?.Parent)
            .Append(project.Directory).OfType<StorePath>().Distinct().ToList();
        StorePath?[] configs =
            [.. homes.Select(home => home.Join("nextflow.config")), project.NextflowConfig, .. file.Tests.SelectMany(test => test.Configs)];
        StorePath[] used =
        [
            file.Path,
            StorePath.Parse($"{file.Path}.snap"),
            project.ConfigFile,
            .. project.LibraryFoldersFor(file.Path.Parent!),
            .. scripts,
            .. scripts.SelectMany(script => ModuleFolders.Select(script.Parent!.Join)),
            .. homes.SelectMany(home => ProjectFolders.Select(home.Join)),
            .. WithIncludes(configs.OfType<StorePath>(), ReadConfigIncludes),
        ];
        return touched.Overlaps(used);
    }

    private static IEnumerable<StorePath> WithFoldersAbove(StorePath file)
    {
        for (StorePath? path = file; path is not null; path = path.Parent)
        {
            yield return path;
        }
    }

    private static IEnumerable<Node> NodesOf(StorePath file, Func<SourceText, SourceFile> parse)
    {
        try
        {
            return parse(Project.Read(file)).Statements.SelectMany(statement => statement.DescendantsAndSelf());
        }
        catch (Exception error) when (error is SyntaxException or IOException or UnauthorizedAccessException)
        {
            // A file that cannot be read fails its own tests when they run.
            return [];
        }
    }

    // Every string of the argument counts, since a name is often chosen by a condition.
    private static IEnumerable<StorePath> ReadConfigIncludes(StorePath config) => NodesOf(config, Parser.ParseConfig)
        .OfType<FunctionCall>().Where(call => call.Name == "includeConfig")
        .SelectMany(call => call.DescendantsAndSelf().OfType<LiteralExpression>()).Select(literal => literal.Value).OfType<string>()
        .Select(name => config.Parent!.Resolve(name).Normalize())
        .Where(included => included.IsLocal && !Directory.Exists(included.Path));

    private static string[] AskGit(Project project, ChangeRange range)
    {
        string[] revisions = range.Until is null ? [range.Since] : [range.Since, range.Until];
        var tracked = Git(project, ["diff", "--name-only", "--relative", "-z", "--end-of-options", .. revisions, "--"]);
        return range.Until is null ? [.. tracked, .. Git(project, ["ls-files", "--others", "--exclude-standard", "-z"])] : tracked;
    }

    private static string[] Git(Project project, string[] arguments)
    {
        using var host = project.OpenHost(TextWriter.Null);
        var result = host.RunSubprocessAsync(new Subprocess(["git", .. arguments]), project.Cancellation).GetAwaiter().GetResult();
        return result.ExitCode == 0
            ? result.StandardOutput.Split('\0', StringSplitOptions.RemoveEmptyEntries)
            : throw new RunFailedException($"Git cannot tell what has changed: {result.StandardError.Split('\n')[0]}");
    }

    private HashSet<StorePath> WithIncludes(IEnumerable<StorePath> files, Func<StorePath, IEnumerable<StorePath>> readIncludes)
    {
        var seen = new HashSet<StorePath>();
        var waiting = new Stack<StorePath>(files);
        while (waiting.TryPop(out var file))
        {
            if (seen.Add(file))
            {
                var included = includes.TryGetValue(file, out var known) ? known : includes[file] = [.. readIncludes(file)];
                included.ForEach(waiting.Push);
            }
        }

        return seen;
    }

    private IEnumerable<StorePath> ReadScriptIncludes(StorePath script) => NodesOf(script, Parser.ParseScript)
        .OfType<IncludeDeclaration>().Select(include => (include.Source as LiteralExpression)?.Value).OfType<string>()
        .Select(source => (source is ['.' or '/', ..] ? script.Parent! : project.Resolve("modules")).Resolve(source).Normalize())
        .SelectMany(start => new[] { start, StorePath.Parse($"{start}.nf"), start.Join("main.nf") })
        .Where(candidate => File.Exists(candidate.Path) || changed.Contains(candidate));
}
