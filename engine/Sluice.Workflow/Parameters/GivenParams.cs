using System.Text.RegularExpressions;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Parameters;

/// <summary>The parameters that came with the launch, which win over those of the config and the script.</summary>
public sealed partial class GivenParams
{
    private readonly Dictionary<string, string> typedTexts = [];
    private readonly Dictionary<string, Provenance> provenances = [];
    private readonly bool detectsTypes;

    /// <param name="documents">Maps of parameters, each winning over those before it.</param>
    /// <param name="commandLine">Names and texts, which win over the maps.</param>
    /// <param name="detectsTypes">Whether a text that looks like a number or a boolean is one.</param>
    internal GivenParams(
        IEnumerable<(string Origin, MapValue Values)> documents, IEnumerable<KeyValuePair<string, string>> commandLine, bool detectsTypes)
    {
        this.detectsTypes = detectsTypes;
        foreach (var (origin, values) in documents)
        {
            foreach (var (key, value) in values)
            {
                var name = ToCamelCase(Printing.ToText(key));
                (Values[name], provenances[name]) = (value, new Provenance(Span: null, Given: origin));
            }
        }

        foreach (var (name, text) in commandLine)
        {
            Add(name, CommandLineValue.Convert(text, declared: null, detectsTypes), text);
        }
    }

    public MapValue Values { get; } = [];

    /// <summary>The names among them that the config also sets.</summary>
    internal HashSet<string> Configured { get; } = [];

    /// <summary>One map of a document's parameters and, over them, values whose names are as they were typed on a command line.</summary>
    /// <exception cref="RunFailedException">A name is malformed.</exception>
    public static MapValue Combine(MapValue document, IEnumerable<(string Name, object Value)> commandLine)
    {
        var given = new GivenParams([("", document)], [], detectsTypes: true);
        foreach (var (name, value) in commandLine)
        {
            given.Add(name, value, "");
        }

        return given.Values;
    }

    /// <summary>The text that was typed for a parameter; null if its value did not come from the command line.</summary>
    public string? CommandLineText(string name) => typedTexts.GetValueOrDefault(name);

    internal Provenance? ProvenanceOf(string name) => provenances.GetValueOrDefault(name);

    /// <summary>The value of a given parameter whose default is <paramref name="declared"/>.</summary>
    internal object? Over(string name, object? declared) => Values[name] switch
    {
        MapValue map => Maps.Merge(declared as MapValue ?? [], map),
        _ when CommandLineText(name) is { } text => CommandLineValue.Convert(text, declared, detectsTypes),
        var value => value,
    };

    private static string ToCamelCase(string name) =>
        string.Concat(
            name.Split('-').Select((word, index) => index > 0 && word.Length > 0 ? char.ToUpperInvariant(word[0]) + word[1..] : word));

    [GeneratedRegex(@"(?<!\\)\.")]
    private static partial Regex UnescapedDot { get; }

    private void Add(string dottedName, object value, string text)
    {
        var path = UnescapedDot.Split(dottedName).Select(part => part.Replace(@"\.", ".", StringComparison.Ordinal)).ToArray();
        if (path.Contains(""))
        {
            throw new RunFailedException($"Invalid parameter name: --{dottedName}");
        }

        var map = Values;
        foreach (var part in path[..^1])
        {
            var inner = map[part] as MapValue ?? [];
            map[part] = inner;
            map = inner;
        }

        var name = ToCamelCase(path[^1]);
        map[name] = value;
        provenances[path.Length == 1 ? name : path[0]] = Provenance.CommandLine;
        if (path.Length == 1)
        {
            typedTexts[name] = text;
        }
        else
        {
            typedTexts.Remove(path[0]);
        }
    }
}
