using Sluice.Interpreter;
using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Linting;

/// <summary>Finds what would fail in a run, without running anything. It remembers the files that it has read.</summary>
/// <param name="host">Supplies the files.</param>
/// <param name="plugins">The plugins that scripts may include from.</param>
/// <param name="isStrict">Whether syntax that Nextflow's strict parser refuses is an error.</param>
public sealed class PipelineLinter(IHost host, IReadOnlyList<IPlugin> plugins, bool isStrict = false)
{
    private readonly ScriptCatalog catalog = new(new ScriptRuntime(host), plugins);

    /// <summary>Folders of Groovy classes, besides the <c>lib</c> folders above each script.</summary>
    public IReadOnlyList<StorePath> Libraries { get; init; } = [];

    /// <param name="source">The script.</param>
    /// <param name="location">Where it is, or would be, for the sake of its includes.</param>
    public IReadOnlyList<Finding> CheckScript(SourceText source, StorePath location) => Check(() => Parser.ParseScript(source), file =>
    [
        .. ScriptCheck.Run(catalog.Outline(file, location), catalog, catalog.ClassesAround(location, Libraries)),
        .. isStrict ? StrictSyntax.OfScript(file) : [],
    ]);

    /// <param name="source">The config.</param>
    /// <param name="location">Where it is, if it belongs to a project on the disk whose processes its selectors should match.</param>
    public IReadOnlyList<Finding> CheckConfig(SourceText source, StorePath? location) => Check(() => Parser.ParseConfig(source), file =>
    [
        .. new ConfigCheck(catalog.Runtime, location is null ? null : catalog.ProcessNamesAround(location)).Run(file),
        .. isStrict ? StrictSyntax.OfConfig(file) : [],
    ]);

    /// <summary>Checks a config that is written in YAML or JSON.</summary>
    public IReadOnlyList<Finding> CheckDataConfig(SourceText source, StorePath location) =>
        Check(() => ParseDataConfig(source), file => new ConfigCheck(catalog.Runtime, catalog.ProcessNamesAround(location)).Run(file));

    /// <exception cref="SyntaxException">The text is not a map in YAML or JSON.</exception>
    public static SourceFile ParseDataConfig(SourceText source)
    {
        try
        {
            return DataConfig.Parse(source);
        }
        catch (ScriptException error)
        {
            throw new SyntaxException(error.Message, new SourceSpan(source, 0, 0));
        }
    }

    private static List<Finding> Check(Func<SourceFile> parse, Func<SourceFile, IEnumerable<Finding>> check)
    {
        try
        {
            return [.. check(parse()).DistinctBy(finding => (finding.Span.Start, finding.Message)).OrderBy(finding => finding.Span.Start)];
        }
        catch (SyntaxException error)
        {
            return [Finding.Of(error)];
        }
    }
}
