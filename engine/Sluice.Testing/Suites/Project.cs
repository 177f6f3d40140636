using System.Collections.Concurrent;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Local;

namespace Sluice.Testing.Suites;

/// <summary>The project under test: its <c>nf-test.config</c>, and the options that it is tested with.</summary>
internal sealed class Project
{
    /// <summary>The version of nf-test whose language and snapshots these are.</summary>
    public const string NfTestVersion = "0.9.5";

    private static readonly string[] Directives =
    [
        "autoSort", "configFile", "ignore", "libDir", "options", "plugins", "profile", "requires", "stage", "stageMode", "testsDir",
        "trigger", "triggers", "withTrace", "workDir",
    ];

    private readonly ConcurrentDictionary<StorePath, IReadOnlyList<SourceFile>> libraries = [];

    private Project(TestOptions options, CancellationToken cancellation) => (Options, Cancellation) = (options, cancellation);

    public TestOptions Options { get; }

    public CancellationToken Cancellation { get; }

    public Block Config { get; } = new("the config", Directives);

    public StorePath Directory => Options.ProjectDirectory;

    public StorePath ConfigFile => Options.ConfigFile ?? Resolve("nf-test.config");

    public StorePath TestsDirectory => Resolve(Config.Text("testsDir") ?? "tests");

    public StorePath WorkDirectory => Resolve(Config.Text("workDir") ?? ".nf-test");

    /// <summary>The Nextflow config for all tests. The usual one need not exist.</summary>
    public StorePath? NextflowConfig => Config.Text("configFile") switch
    {
        null => Resolve("tests/nextflow.config") is var usual && File.Exists(usual.Path) ? usual : null,
        "" => null,
        var name => Resolve(name),
    };

    /// <summary>The plugins that the config loads, as <c>name@version</c>.</summary>
    public IReadOnlyList<string> Plugins { get; private set; } = [];

    public static Project Load(TestOptions options, CancellationToken cancellation)
    {
        var project = new Project(options, cancellation);
        var file = project.ConfigFile;
        if (options.ConfigFile is null && !File.Exists(file.Path))
        {
            return project;
        }

        using var host = project.OpenHost(TextWriter.Null);
        var runtime = new ScriptRuntime(host, null, cancellation);
        runtime.Functions.Add("config", 1, (_, call) => project.Config.Fill(call.Closure(0)));
        try
        {
            Execute(Parse(file), runtime);
            if (project.Config.Code("plugins") is { } plugins)
            {
                project.Plugins = [.. new Block("plugins", ["load", "loadFromFile", "repository"]).Fill(plugins).Texts("load")];
            }
        }
        catch (ScriptException error)
        {
            throw new RunFailedException(error.Render());
        }

        return (project.Config.Last("requires") as MapValue)?["nf-test"] is { } needed
            && !new VersionNumber(NfTestVersion).Matches($">={Printing.ToText(needed)}")
            ? throw new RunFailedException($"{file} requires nf-test {needed}, but Sluice runs the tests of nf-test {NfTestVersion}.")
            : project;
    }

    public static SourceFile Parse(StorePath file) => Parser.ParseGroovy(Read(file));

    public static SourceText Read(StorePath file) => new(file.Path, TextDecoding.Decode(File.ReadAllBytes(file.Path)));

    public static void Execute(SourceFile file, ScriptRuntime runtime) =>
        runtime.CreateNamespace().CreateScope(new FileVariables()).Execute(file.Statements);

    public StorePath Resolve(string path) => Directory.Resolve(path).Normalize();

    /// <summary>The machine as a test's own code sees it.</summary>
    public LocalHost OpenHost(TextWriter printed) => new(Directory, Options.Environment, (kind, text) =>
        printed.Write(kind is OutputKind.StandardOutput or OutputKind.StandardError ? text : $"{text}\n"));

    /// <summary>The Groovy classes that the tests in a folder can name.</summary>
    public IEnumerable<SourceFile> LibrariesFor(StorePath folder) =>
        LibraryFoldersFor(folder).Distinct().SelectMany(each => libraries.GetOrAdd(each, ParseLibrary));

    public StorePath[] LibraryFoldersFor(StorePath folder) =>
        [Resolve(Config.Text("libDir") ?? "tests/lib"), .. Options.Libraries, folder.Join("lib")];

    private static IReadOnlyList<SourceFile> ParseLibrary(StorePath folder) => System.IO.Directory.Exists(folder.Path)
        ? System.IO.Directory.GetFiles(folder.Path, "*.groovy", SearchOption.AllDirectories)
            .Select(StorePath.Parse).Order().Select(Parse).ToList()
        : [];

    /// <summary>The variables that a file assigns without declaring them.</summary>
    private sealed class FileVariables : IScriptObject
    {
        private readonly Dictionary<string, object?> values = [];

        public string TypeName => "the file";

        public bool TryGetProperty(string name, out object? value) => values.TryGetValue(name, out value);

        public bool TrySetProperty(string name, object? value)
        {
            values[name] = value;
            return true;
        }
    }
}
