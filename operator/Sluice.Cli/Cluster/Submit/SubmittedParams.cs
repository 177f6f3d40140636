using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sluice.Cli.CommandLine;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Parameters;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>The parameters of a command line as <c>spec.params</c>.</summary>
internal static partial class SubmittedParams
{
    public static JsonObject Read(StorePath? file, IEnumerable<KeyValuePair<string, string>> commandLine)
    {
        var typed = commandLine.Select(pair => (pair.Key, Value: TypeOf(pair.Value)));
        return JsonNode.Parse(JsonText.Write(GivenParams.Combine(file is null ? [] : ReadMap(file), typed)))!.AsObject();
    }

    /// <summary>Reads a file of JSON or YAML.</summary>
    public static MapValue ReadMap(StorePath file)
    {
        var text = ReadText(file);
        try
        {
            var value = string.IsNullOrWhiteSpace(text) ? null : Path.GetExtension(file.Name).ToUpperInvariant() switch
            {
                ".JSON" => JsonText.Parse(text),
                ".YAML" or ".YML" => YamlText.Parse(text),
                _ => throw new CommandException($"The name of {file} must end in .json, .yaml or .yml."),
            };
            return value is null ? [] : value as MapValue ?? throw new CommandException($"{file} must hold a map of names and values.");
        }
        catch (Exception error) when (error is not CommandException && ScriptException.Translate(error) is { } cause)
        {
            throw new CommandException($"Cannot read {file}: {cause.Message}");
        }
    }

    public static string ReadText(StorePath file) => file.IsLocal && File.Exists(file.Path)
        ? TextDecoding.Decode(File.ReadAllBytes(file.Path)).Replace("\r\n", "\n", StringComparison.Ordinal)
        : throw new CommandException($"There is no file {file.Shown} on this machine.");

    // A local run knows from the default that 1e-5 is meant as a number. Here only the text can say so.
    private static object TypeOf(string text) =>
        CommandLineValue.Detect(text) is var value && value is string && Fraction.IsMatch(text) ? JsonText.Parse(text)! : value;

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?[eE]-[0-9]{1,3}\z")]
    private static partial Regex Fraction { get; }
}
