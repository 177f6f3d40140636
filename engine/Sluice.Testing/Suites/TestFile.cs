using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Testing.Library;

namespace Sluice.Testing.Suites;

/// <summary>One <c>.nf.test</c> file. It is evaluated to list its tests and again for each that runs, so they share nothing.</summary>
internal sealed class TestFile
{
    private static readonly string[] SharedDirectives =
        ["autoSort", "config", "function", "name", "options", "params", "profile", "setup", "stage", "tag", "topics"];

    private static readonly string[] SuiteDirectives = [.. SharedDirectives, "process", "script", "test", "workflow"];
    private static readonly string[] TestDirectives = [.. SharedDirectives, "cleanup", "debug", "expect", "then", "when"];

    private readonly Project project;
    private readonly SourceFile source;

    /// <exception cref="SyntaxException">The file does not parse.</exception>
    /// <exception cref="ScriptException">Its code fails.</exception>
    public TestFile(Project project, StorePath path)
    {
        (this.project, Path, source) = (project, path, Project.Parse(path));
        using var host = project.OpenHost(TextWriter.Null);
        Tests = [.. Evaluate(new ScriptRuntime(host, null, project.Cancellation), only: null).Select(test => test.Case)];
    }

    public StorePath Path { get; }

    public IReadOnlyList<TestCase> Tests { get; }

    /// <summary>The scripts that the file names: the one under test, and those that <c>setup</c> runs.</summary>
    public IEnumerable<StorePath> Scripts => source.Statements.SelectMany(statement => statement.DescendantsAndSelf())
        .OfType<FunctionCall>().Where(call => call.Name == "script")
        .SelectMany(call => call.DescendantsAndSelf().OfType<LiteralExpression>()).Select(literal => Resolve($"{literal.Value}"));

    /// <summary>A path that starts with a dot is relative to this file, and any other to the project.</summary>
    public StorePath Resolve(string path) =>
        path is ['.', '/', ..] or ['.', '.', '/', ..] ? Path.Parent!.Join(path).Normalize() : project.Resolve(path);

    public TestDefinition Define(TestCase test, ScriptRuntime runtime) => Evaluate(runtime, test.Index).Single();

    private IEnumerable<TestDefinition> Evaluate(ScriptRuntime runtime, int? only)
    {
        var suites = new List<(SuiteKind Kind, Block Block)>();
        foreach (var kind in Enum.GetValues<SuiteKind>())
        {
            var name = $"nextflow_{kind}".ToLowerInvariant();
            runtime.Functions.AddAction(
                name, 1, 1, (_, call) => suites.Add((kind, new Block(name, SuiteDirectives).Fill(call.Closure(0)))));
        }

        TestLibrary.Install(runtime, project.Plugins);
        runtime.LoadLibrary(project.LibrariesFor(Path.Parent!));
        Project.Execute(source, runtime);
        if (suites is [])
        {
            throw new ScriptException($"{Path} has no nextflow_process, nextflow_workflow, nextflow_function or nextflow_pipeline block.");
        }

        var hashes = new HashSet<string>();
        var tests = suites.SelectMany(suite => suite.Block.Uses("test"), (suite, arguments) => (suite, arguments));
        foreach (var (index, (suite, arguments)) in tests.Index())
        {
            var (name, body) = arguments is [string or GString, Closure code]
                ? (Printing.ToText(arguments[0]), code)
                : throw new ScriptException($"{Path}: a test is written as test(\"its name\") {{ … }}.");

            // Two tests of one name must not share a folder.
            var usual = Checksums.OfText($"{Path}{name}");
            var hash = hashes.Add(usual) ? usual : Checksums.OfText($"{Path}{name}{index}");
            if (only is null || only == index)
            {
                var test = new TestCase(this, index, suite.Kind, suite.Block.Text("name") ?? Path.Name, name, hash, Tags: [], Script: null);
                yield return Define(test, suite.Block, body);
            }
        }
    }

    private TestDefinition Define(TestCase test, Block suite, Closure body)
    {
        var script = (suite.Text("script") ?? (test.Kind == SuiteKind.Pipeline ? "main.nf" : null)) is { } name ? Resolve(name) : null;
        var folders = new TestFolders(project, test);
        var variables = new Dictionary<string, object?>
        {
            ["baseDir"] = project.Directory.Path,
            ["projectDir"] = project.Directory.Path,
            ["launchDir"] = folders.Launch.Path,
            ["metaDir"] = folders.Meta.Path,
            ["outputDir"] = folders.Output.Path,
            ["workDir"] = folders.Work.Path,
            ["moduleDir"] = script?.Parent?.Path,
            ["moduleTestDir"] = Path.Parent!.Path,
        };
        var block = new Block("the test", TestDirectives) { Variables = variables }.Fill(body);
        List<StorePath> configs = [.. new[] { suite, block }.Select(each => each.Text("config")).OfType<string>().Select(Resolve)];
        return new(test with { Script = script, Tags = [.. suite.Texts("tag"), .. block.Texts("tag")], Configs = configs }, suite, block);
    }
}
