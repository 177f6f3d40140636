using System.Globalization;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Syntax;

namespace Sluice.Workflow.Typing;

/// <summary>Converts what a user gave, on a command line or in a file, to a declared type.</summary>
internal sealed class TypedValues(ScriptNamespace names)
{
    private readonly ScriptRuntime runtime = names.Runtime;

    /// <summary>All that was wrong with the values, each as a sentence.</summary>
    public List<string> Problems { get; } = [];

    /// <param name="value">The value, or its text.</param>
    /// <param name="type">Null to take it as it is.</param>
    /// <param name="place">What to call it in a message.</param>
    public object? Convert(object? value, TypeName? type, string place)
    {
        try
        {
            return type is null ? value : ConvertOrThrow(Conversions.AsString(value) ?? value, type, place);
        }
        catch (Exception error) when (ScriptException.Translate(error) is { } problem)
        {
            Problems.Add($"{place}: {problem.Message}");
            return null;
        }
    }

    private object? ConvertOrThrow(object? value, TypeName type, string place)
    {
        StackGuard.Check();
        return (type.Name, value) switch
        {
            (_, null) => type.IsNullable ? null : throw new ScriptException("a value is required"),
            ("String", string) or ("Boolean", bool) or ("Integer", int or long) or ("Map", MapValue) => value,
            ("Boolean", string text) when bool.TryParse(text, out var flag) => flag,
            ("Integer" or "Float", string text) when long.TryParse(text, CultureInfo.InvariantCulture, out var number) =>
                number is >= int.MinValue and <= int.MaxValue ? (int)number : (object)number,
            ("Float", string text) when BigDecimal.TryParse(text.Trim(), out var number) => number,
            ("Float", _) when Conversions.IsNumber(value) => value,
            ("Duration", _) => Duration.From(value),
            ("MemoryUnit", _) => MemoryUnit.From(value),
            ("VersionNumber", string text) => new VersionNumber(text),
            ("Path", string or PathValue) => Existing(value),
            ("String", _) => throw new ScriptException($"{Printing.Inspect(value)} is not a String; put it in quotes"),
            (_, string or PathValue) when type.IsCollection() || type.Name is "Map" or "Record" || names.FieldsOf(type) is not null =>
                Load(Existing(value), type),
            (_, IReadOnlyCollection<object?> items) when type.IsCollection() =>
                Collection(items, type, index => $"{place}, item {index + 1}"),
            ("Record", MapValue fields) => new RecordValue(fields),
            (_, MapValue given) when names.FieldsOf(type) is { } fields => Record(given, fields, place),
            (_, string text) when names.FindClass(type.Name)?.Constants is { } constants => Constant(text, constants),
            _ when type.Name is not ("Integer" or "Float" or "Boolean") && names.IsInstance(value, type) => value,
            _ => throw new ScriptException($"{Printing.Inspect(value)} is not of the type {type.Span.Text}"),
        };
    }

    private RecordValue Record(MapValue given, IReadOnlyList<TypedName> fields, string place)
    {
        var converted = new MapValue(given);
        foreach (var field in fields)
        {
            converted[field.Name] = Convert(given[field.Name], field.Type, $"{place}, field `{field.Name}`");
        }

        return new(converted);
    }

    private static object Constant(string name, IReadOnlyList<object?> constants) =>
        constants.FirstOrDefault(constant => Printing.ToText(constant) == name)
        ?? throw new ScriptException($"'{name}' is not one of {string.Join(", ", constants.Select(Printing.ToText))}");

    private object Collection(IEnumerable<object?> items, TypeName type, Func<int, string> placeOf)
    {
        var itemType = type.Arguments is [var element] ? element : null;
        var converted = items.Select((item, index) => Convert(item, itemType, placeOf(index))).ToList();
        return type.Name == "Set" ? new SetValue(converted) : converted;
    }

    private object? Load(PathValue file, TypeName type)
    {
        string Text() => runtime.Wait(token => runtime.Host.Files.ReadTextAsync(file.Location, token));

        var name = file.Location.Name;
        return Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".json" => Convert(Structured(JsonText.Parse(Text())), type, name),
            ".yaml" or ".yml" => Convert(Structured(YamlText.Parse(Text())), type, name),
            ".csv" when type.IsCollection() => Collection(Rows(file, ",", type), type, index => $"{name}, row {index + 1}"),
            ".tsv" when type.IsCollection() => Collection(Rows(file, "\t", type), type, index => $"{name}, row {index + 1}"),
            _ => throw new ScriptException($"a {type.Span.Text} is read from a .csv, .tsv, .json or .yaml file, which {name} is not"),
        };
    }

    private static object Structured(object? document) =>
        document is MapValue or IReadOnlyCollection<object?>
            ? document
            : throw new ScriptException("the file holds neither a list nor a map");

    // An empty cell is no value, and a row of them is no row.
    private IEnumerable<object?> Rows(PathValue file, string separator, TypeName type)
    {
        var dialect = new MapValue { ["header"] = true, ["sep"] = separator, ["quote"] = "\"", ["strip"] = true };
        var rows = Iteration.Items(runtime.CallMethod(file, "splitCsv", dialect)).Cast<MapValue>().ToList();
        var fields = type.Arguments is [var item] ? names.FieldsOf(item) : null;
        var required = (fields ?? []).Where(field => field.Type is { IsNullable: false }).Select(field => field.Name);
        if (rows is [var first, ..] && required.Where(name => !first.ContainsKey(name)).ToList() is { Count: > 0 } missing)
        {
            throw new ScriptException(
                $"{file.Location.Name} lacks the column(s) {string.Join(", ", missing)}. Its first line must be the header, with "
                + $"{(separator == "," ? "commas" : "tabs")} between the names, and reads as {Printing.Inspect(first.Keys.ToList())}");
        }

        return rows
            .Select(row => new MapValue(row.Where(cell => Truth.Of(cell.Key) && cell.Value is not (null or ""))))
            .Where(cells => cells.Count > 0);
    }

    private PathValue Existing(object value) =>
        runtime.ToPath(value) is var file && runtime.Wait(token => runtime.Host.Files.StatAsync(file.Location, token)) is not null
            ? file
            : throw new ScriptException($"there is no file {file.Location}");
}
