using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Config;

namespace Sluice.Cli.Config;

/// <summary>Writes a config in each of the notations of <c>sluice config</c>. A closure is written as its source text.</summary>
/// <param name="root">The config.</param>
/// <param name="sorts">Whether options are sorted by name.</param>
/// <param name="originsFrom">If each option's origin is to be shown, the folder that the names of files are relative to.</param>
internal sealed class ConfigPrinter(ConfigScope root, bool sorts, StorePath? originsFrom)
{
    private const string Indent = "   ";

    public string ToBlocks()
    {
        var text = new StringBuilder();
        var followsBlock = false;
        foreach (var (name, value) in OptionsOf(root))
        {
            text.Append(text.Length > 0 && (followsBlock || value is ConfigScope) ? "\n" : "");
            AppendOption(text, name, value, margin: "");
            followsBlock = value is ConfigScope;
        }

        return text.ToString();
    }

    public string ToFlat() => string.Concat(Leaves(root, []).Select(leaf =>
        $"{DottedName(leaf)} = {ToCode(leaf.Value)}{(originsFrom is null ? "" : $"  // {Describe(leaf.Provenance)}")}\n"));

    public string ToProperties() => string.Concat(Leaves(root, []).Select(leaf =>
        (originsFrom is null ? "" : $"# {Describe(leaf.Provenance)}\n")
        + EscapeProperty(string.Join('.', leaf.Path)).Replace(" ", @"\ ", StringComparison.Ordinal)
        + $"={EscapeProperty(ToText(leaf.Value))}\n"));

    public string ToJson() => JsonText.Write(ToDocument(), pretty: true) + "\n";

    public string ToYaml() => YamlText.Write(ToDocument());

    /// <summary>The line for one option, which may also be an entry of a map; null if it is not set.</summary>
    public string? ValueOf(string path) => Find(root, path) is [var value, ..] ? $"{ToText(value)}\n" : null;

    // A name may itself hold dots, as a selector's pattern does.
    private static List<object?> Find(MapValue options, string path) => options.TryGetValue(path, out var value) ? [value] :
    [
        .. options
            .Where(entry => entry.Value is MapValue && path.StartsWith($"{entry.Key}.", StringComparison.Ordinal))
            .SelectMany(entry => Find((MapValue)entry.Value!, path[$"{entry.Key}.".Length..])),
    ];

    private static string QuoteName(string name) =>
        name is [not (>= '0' and <= '9'), ..] && name.All(character => char.IsLetterOrDigit(character) || character is '_' or '$')
            ? name
            : Printing.Inspect(name);

    private static string QuoteKey(string name) =>
        name.Split(':', 2) is [("withName" or "withLabel") and var selector, var pattern]
            ? $"{selector}:{QuoteName(pattern)}"
            : QuoteName(name);

    private static string EscapeProperty(string text) => string.Concat(text.Select(character => character switch
    {
        '\\' or ':' or '=' or '#' or '!' => $"\\{character}",
        '\n' => @"\n",
        '\t' => @"\t",
        < ' ' or > '~' => $"\\u{(int)character:X4}",
        _ => character.ToString(),
    }));

    private IEnumerable<(string Name, object? Value)> OptionsOf(MapValue map)
    {
        StackGuard.Check();
        var options = map.Where(entry => entry.Value is not ConfigScope { Count: 0 })
            .Select(entry => (Name: Printing.ToText(entry.Key), entry.Value));
        return sorts ? options.OrderBy(option => option.Name, StringComparer.Ordinal) : options;
    }

    private IEnumerable<Leaf> Leaves(ConfigScope scope, string[] path) => OptionsOf(scope).SelectMany(option => option.Value switch
    {
        ConfigScope inner => Leaves(inner, [.. path, option.Name]),
        _ => [new Leaf([.. path, option.Name], option.Value, scope.ProvenanceOf(option.Name))],
    });

    private static string DottedName(Leaf leaf) => string.Join('.', leaf.Path.Select(QuoteName));

    private string Describe(Provenance? provenance) => provenance switch
    {
        { Span: { } span } => $"{Shorten(span.Path)}:{span.Line}{(provenance.Profile is { } profile ? $", profile {profile}" : "")}",
        { Given: { } given } => Shorten(given),
        _ => "code in a config file",
    };

    private string Shorten(string file) => StorePath.Parse(file).RelativeTo(originsFrom!) ?? file;

    private object? ToDocument() => originsFrom is null ? ToData(root) : Leaves(root, []).Select(ToRecord).ToList<object?>();

    private MapValue ToRecord(Leaf leaf) => new()
    {
        ["name"] = DottedName(leaf),
        ["value"] = ToData(leaf.Value),
        ["origin"] = leaf.Provenance?.Span is { } span ? Shorten(span.Path) : Describe(leaf.Provenance),
        ["line"] = leaf.Provenance?.Span?.Line,
        ["profile"] = leaf.Provenance?.Profile,
    };

    private void AppendOption(StringBuilder text, string name, object? value, string margin)
    {
        text.Append(margin).Append(QuoteKey(name));
        if (value is not ConfigScope scope)
        {
            text.Append(" = ").Append(ToCode(value)).Append('\n');
            return;
        }

        text.Append(" {\n");
        foreach (var option in OptionsOf(scope))
        {
            AppendOption(text, option.Name, option.Value, margin + Indent);
        }

        text.Append(margin).Append("}\n");
    }

    private string ToText(object? value) => Printing.ToText(ToData(value));

    private string ToCode(object? value)
    {
        StackGuard.Check();
        return value switch
        {
            ScriptClosure closure => closure.Syntax.Span.Text,
            MapValue { Count: > 0 } map =>
                $"[{string.Join(", ", OptionsOf(map).Select(entry => $"{QuoteName(entry.Name)}:{ToCode(entry.Value)}"))}]",
            IReadOnlyCollection<object?> items => $"[{string.Join(", ", items.Select(ToCode))}]",
            _ => Printing.Inspect(ToData(value)),
        };
    }

    /// <summary>The value in the types that JSON has.</summary>
    private object? ToData(object? value)
    {
        StackGuard.Check();
        return value switch
        {
            null or bool => value,
            ScriptClosure closure => closure.Syntax.Span.Text,
            PathValue path => path.Location.ToString(),
            MapValue map =>
                new MapValue(OptionsOf(map).Select(entry => new KeyValuePair<object?, object?>(entry.Name, ToData(entry.Value)))),
            IReadOnlyCollection<object?> items => items.Select(ToData).ToList(),
            _ => Conversions.IsNumber(value) ? value : Printing.ToText(value),
        };
    }

    private sealed record Leaf(string[] Path, object? Value, Provenance? Provenance);
}
