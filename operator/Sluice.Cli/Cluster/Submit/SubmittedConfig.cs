using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sluice.Cli.CommandLine;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Staging.Launching;
using Sluice.Storage;
using Sluice.Workflow.Config;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>The config files and options of a command line as <c>spec.config</c> and <c>spec.configData</c>.</summary>
internal sealed partial record SubmittedConfig(string? Text, JsonObject? Data)
{
    private const int DeepestInclude = 20;

    public static SubmittedConfig Read(IReadOnlyList<StorePath> files, IEnumerable<ConfigOverride> overrides)
    {
        var kinds = files.ToLookup(file => Path.GetExtension(file.Name).ToUpperInvariant() is ".JSON" or ".YAML" or ".YML");
        var data = kinds[true].ToList() switch
        {
            [] => null,
            [var only] => JsonNode.Parse(JsonText.Write(SubmittedParams.ReadMap(only)))!.AsObject(),
            _ => throw new CommandException("A run takes one config file of JSON or YAML. Merge them, or write the others as config text."),
        };
        var lines = kinds[false].Select(file => WithIncludes(file, 0).TrimEnd())
            .Concat(overrides.Select(option => $"{NameOf(option.Path)} = {Printing.Inspect(option.Value)}"));
        return new(string.Join('\n', lines) is { Length: > 0 } text ? $"{text}\n" : null, data);
    }

    private static string NameOf(string path) =>
        string.Join('.', path.Split('.').Select(part => Shell.IsVariableName(part) ? part : Printing.Inspect(part)));

    // The cluster has none of this machine's files. What is not found here is left for it to find in the project.
    private static string WithIncludes(StorePath file, int depth) => Include.Replace(SubmittedParams.ReadText(file), include =>
        file.Parent!.Resolve(include.Groups["path"].Value).Normalize() is { IsLocal: true } included && File.Exists(included.Path)
            ? depth < DeepestInclude ? $"\n{WithIncludes(included, depth + 1)}\n" : throw new CommandException($"{file} includes itself.")
            : include.Value);

    [GeneratedRegex(
        """
        (?<= ^[\ \t]* | ^[^/\n]*[{;][\ \t]* )    # at the start of a statement
        includeConfig [\ \t]* (?<open>\()? ['"] (?<path>[^'"$\n]+) ['"] (?(open)\))
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Include { get; }
}
