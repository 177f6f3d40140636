using System.Net.Mail;
using System.Text.Json;
using Json.Schema;
using Json.Schema.Keywords;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Schema.Sheets;

namespace Sluice.Schema.Validation;

/// <summary>nf-schema's own keywords, and the standard ones whose meaning or message it changes. Each gives a reason, or null.</summary>
internal sealed class SchemaKeywords(Settings settings, string member)
{
    private const int LongestEvaluationPath = 500;

    private readonly PathChecks paths = new(settings.Runtime);

    public IEnumerable<IKeywordHandler> Handlers() =>
    [
        new BoundedReference(),
        new BoundedDynamicReference(),
        new Handler("type", CheckType),
        new Handler("enum", (allowed, value) =>
            Items(allowed).Contains(value, Equality.Comparer) ? null : $"Expected any of {Printing.ToText(allowed)}"),
        new Handler("required", CheckRequired),
        new Handler("pattern", (pattern, value) =>
            value is string text && !settings.Runtime.CompilePattern(Printing.ToText(pattern)).IsFoundIn(text)
            ? $"\"{settings.Abbreviate(text)}\" does not match regular expression [{pattern}]"
            : null),
        new Handler("format", (format, value) => value is string { Length: > 0 } text ? CheckFormat(Printing.ToText(format), text) : null),
        new Handler("exists", (wanted, value) =>
            value is string { Length: > 0 } text && wanted is bool mustExist ? paths.CheckExistence(text, mustExist) : null),
        new Handler("schema", (name, value) => value is string { Length: > 0 } text ? CheckContent(name, text) : null),
        new Handler("deprecated", (flag, _) => flag is true ? $"This {member} is deprecated" : null),
        new Handler("uniqueEntries", CheckUniqueEntries),
    ];

    private static IReadOnlyCollection<object?> Items(object? value) => Iteration.AsCollection(value) ?? [value];

    private static string TypeOf(object? value) => value switch
    {
        null => "null",
        bool => "boolean",
        string => "string",
        MapValue => "object",
        List<object?> => "array",
        _ => double.IsInteger(Conversions.ToDouble(value)) ? "integer" : "number",
    };

    private static bool HasType(object? value, string type) => TypeOf(value) == type || (type == "number" && Conversions.IsNumber(value));

    private static string? CheckUniqueEntries(object? fields, object? value)
    {
        var entries = (value as List<object?> ?? []).Select((entry, index) => (
            Number: index + 1,
            Key: new MapValue((entry as MapValue ?? []).Where(field => Items(fields).Contains(field.Key)))));
        var duplicates = entries.Where(entry => entry.Key.Count > 0)
            .GroupBy(entry => (object?)entry.Key, entry => entry.Number, Equality.Comparer)
            .Where(group => group.Count() > 1)
            .Select(group => $"{Printing.ToText(group.Key)} in entries {string.Join(", ", group)}")
            .ToList();
        return duplicates.Count == 0 ? null : $"Detected duplicate entries: {string.Join("; ", duplicates)}";
    }

    private string? CheckType(object? allowed, object? value)
    {
        var types = Items(allowed).Select(Printing.ToText).ToHashSet();
        var isScalar = value is not (null or MapValue or List<object?>);
        var converted = settings.IsLenient && isScalar ? CellValues.Read(Printing.ToText(value), types) : value;
        return types.Any(type => HasType(value, type) || HasType(converted, type))
            ? null
            : $"Value is [{TypeOf(value)}] but should be [{string.Join(", ", types)}]";
    }

    private string? CheckRequired(object? names, object? value) =>
        value is MapValue given && names is List<object?> required
            && required.Where(name => !given.ContainsKey(name)).ToList() is [_, ..] missing
            ? $"Missing required {member}(s): {string.Join(", ", missing)}"
            : null;

    private string? CheckFormat(string format, string text) => format switch
    {
        "email" => MailAddress.TryCreate(text, out var address) && address.Address == text ? null : $"\"{text}\" is not an email address",
        "uri" => Uri.IsWellFormedUriString(text, UriKind.Absolute) ? null : $"\"{text}\" is not a URI",
        _ => paths.CheckFormat(format, text),
    };

    // A file that is absent is the business of the keyword `exists`.
    private string? CheckContent(object? schemaName, string text) =>
        paths.IsFile(text)
            && SampleSheet.ProblemsIn(settings, settings.Runtime.ToPath(text), settings.LoadSchema(schemaName)) is [_, ..] problems
            ? $"Validation of file failed:\n{Problem.Lines([.. problems.Select(line => $"\t{line}")])}"
            : null;

    // The library follows a reference that leads back to itself until the stack overflows, which would end the process.
    private static EvaluationContext Bounded(KeywordData reference, EvaluationContext context)
    {
        StackGuard.Check();
        return context.EvaluationPath.SegmentCount < LongestEvaluationPath
            ? context
            : throw new JsonSchemaException($"The reference {reference.RawValue} leads round in a circle.");
    }

    private sealed class BoundedReference : RefKeyword
    {
        public override KeywordEvaluation Evaluate(KeywordData keyword, EvaluationContext context) =>
            base.Evaluate(keyword, Bounded(keyword, context));
    }

    private sealed class BoundedDynamicReference : DynamicRefKeyword
    {
        public override KeywordEvaluation Evaluate(KeywordData keyword, EvaluationContext context) =>
            base.Evaluate(keyword, Bounded(keyword, context));
    }

    private sealed class Handler(string name, Func<object?, object?, string?> check) : IKeywordHandler
    {
        public string Name => name;

        public object? ValidateKeywordValue(JsonElement value) => ToValue(value);

        public void BuildSubschemas(KeywordData keyword, BuildContext context)
        {
        }

        public KeywordEvaluation Evaluate(KeywordData keyword, EvaluationContext context)
        {
            var reason = check(keyword.Value, ToValue(context.Instance));
            return new KeywordEvaluation { Keyword = name, IsValid = reason is null, Error = reason };
        }

        private static object? ToValue(JsonElement element) =>
            element.ValueKind == JsonValueKind.String ? element.GetString() : JsonText.Parse(element.GetRawText());
    }
}
