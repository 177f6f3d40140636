using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Linting;

namespace Sluice.Cli.Lint;

/// <summary>Checks one file according to its kind.</summary>
/// <param name="launchDirectory">What the files' names are relative to.</param>
/// <param name="linter">Null to check syntax alone.</param>
internal sealed class FileCheck(StorePath launchDirectory, PipelineLinter? linter)
{
    public IReadOnlyList<Finding> Run(string file)
    {
        var location = launchDirectory.Resolve(file).Normalize();
        try
        {
            var source = new SourceText(file, TextDecoding.Decode(File.ReadAllBytes(location.Path)));
            return SourceFinder.KindOf(file) switch
            {
                SourceKind.Config => CheckConfig(source, location),
                SourceKind.Groovy => Parse(Parser.ParseGroovy, source),
                SourceKind.Data when ManifestCheck.IsManifest(source.Text) =>
                    new ManifestCheck(source, script => CheckScript(script, location), config => CheckConfig(config, location: null)).Run(),
                SourceKind.Data => linter?.CheckDataConfig(source, location) ?? Parse(PipelineLinter.ParseDataConfig, source),
                _ => CheckScript(source, location),
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [new Finding(Severity.Error, $"cannot be checked: {error.Message}", new SourceSpan(new SourceText(file, ""), 0, 0))];
        }
    }

    private static Finding[] Parse(Func<SourceText, SourceFile> parse, SourceText source)
    {
        try
        {
            parse(source);
            return [];
        }
        catch (SyntaxException error)
        {
            return [Finding.Of(error)];
        }
    }

    private IReadOnlyList<Finding> CheckScript(SourceText source, StorePath location) =>
        linter?.CheckScript(source, location) ?? Parse(Parser.ParseScript, source);

    private IReadOnlyList<Finding> CheckConfig(SourceText source, StorePath? location) =>
        linter?.CheckConfig(source, location) ?? Parse(Parser.ParseConfig, source);
}
