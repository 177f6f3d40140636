using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Storage;

namespace Sluice.Testing.Library;

/// <summary>The functions and methods that tests have beyond Groovy's: those of nf-test and of its most used plugins.</summary>
internal static class TestLibrary
{
    private static readonly (string Plugin, string[] Functions, string[] Properties)[] Absent =
    [
        ("nft-anndata", ["anndata"], ["anndata"]),
        ("nft-compress", [], ["zip"]),
        ("nft-csv", [], ["csv"]),
        ("nft-fasta", [], ["fasta"]),
        ("nft-fastq", [], ["fastq"]),
        ("nft-utils", ["curlAndExtract", "downloadFromS3"], []),
        ("nft-utils", ["nfcoreDeleteLibrary", "nfcoreInitialise", "nfcoreInstall", "nfcoreLink", "nfcoreUnlink"], []),
    ];

    public static void Install(ScriptRuntime runtime, IReadOnlyList<string> plugins)
    {
        var isOlder = plugins.Any(id => id.Split('@') is ["nft-utils", var version] && new VersionNumber(version).Matches("<1.1.0"));
        runtime.Functions
            .Add("file", 1, (_, call) => runtime.Coerce(NameOf(call), "File"))
            .Add("path", 1, (_, call) => new PathValue(StorePath.Parse(NameOf(call))))
            .Add("with", 2, (_, call) => call.Closure(1).WithDelegate(call[0]).Call())
            .AddAction("assertAll", 0, MethodTable.Many, (_, call) => Assertions.All(call))
            .AddAction("assertContainsInAnyOrder", 2, 2, (_, call) => Assertions.ContainsInAnyOrder(call))
            .Add("getAllFilesFromDir", 1, 5, (_, call) => FileListing.FromDirectory(call))
            .Add("getAllFilesFromPath", 1, 2, (_, call) => FileListing.FromPath(call))
            .Add("getAllFilesFromChannel", 1, (_, call) => FileListing.FromChannel(call[0]).ToList())
            .Add("getRelativePath", 2, (_, call) => FileListing.Relative(call))
            .Add("listToMD5", 1, (_, call) => Checksums.OfText(string.Concat(call.Items(0).Select(Printing.ToText))))
            .Add("removeFromYamlMap", 2, 3, (_, call) => VersionFiles.Without(call, call.Text(1), call[2] is null ? "" : call.Text(2)))
            .Add("removeNextflowVersion", 1, (_, call) => VersionFiles.Without(call, "Workflow", "Nextflow"))
            .Add("sanitizeOutput", 1, 2, (_, call) => new OutputSanitizer(call, isOlder).Sanitize())
            .Add("bam", 1, 3, (_, call) => new AlignmentFile(call.WithoutOptions().Path(0).Location.Path)).Alias("bam", "sam", "cram")
            .Add("filterNextflowOutput", 1, 3, (_, call) => OutputFilter.Filter(call));
        NfTestPathMethods.AddTo(runtime.Extend<PathValue>());
        foreach (var (plugin, functions, properties) in Absent)
        {
            foreach (var name in functions)
            {
                runtime.Functions.Add(name, 0, MethodTable.Many, (_, _) => throw Unsupported(name, plugin));
            }

            foreach (var name in properties)
            {
                runtime.Extend<PathValue>()
                    .AddProperty(name, (_, _) => throw Unsupported(name, plugin))
                    .Add(name, 0, MethodTable.Many, (_, _) => throw Unsupported(name, plugin));
            }
        }
    }

    public static ScriptException Unsupported(string name, string plugin) =>
        new("UnsupportedOperationException", $"`{name}`, of the nf-test plugin {plugin}, is not supported.");

    /// <summary>The named options of a call, which must all be known.</summary>
    public static MapValue OptionsOf(Call call, params string[] known)
    {
        var options = call.Count > 1 ? call.Arguments.OfType<MapValue>().FirstOrDefault() ?? [] : [];
        return options.Keys.Select(Printing.ToText).Except(known).FirstOrDefault() is { } unknown
            ? throw new ScriptException($"`{call.Name}` has no option `{unknown}`{Spelling.Suggest(unknown, known)}")
            : options;
    }

    public static List<string> Texts(object? value) =>
        [.. (Iteration.AsCollection(value) ?? [value]).OfType<object>().Select(Printing.ToText)];

    private static string NameOf(Call call) => call[0] is PathValue path ? path.Location.ToString() : call.Text(0);
}
