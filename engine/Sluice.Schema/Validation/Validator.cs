using System.Text.Json;
using Json.Schema;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Schema.Validation;

/// <summary>Checks data against a schema, and boils the evaluation's tree down to the problems that a person can act on.</summary>
/// <param name="settings">The call's settings.</param>
/// <param name="schema">The schema.</param>
/// <param name="member">What messages call a property: a parameter or a field.</param>
internal sealed class Validator(Settings settings, SchemaDocument schema, string member)
{
    private const int DeepestNesting = 200;

    // The library reports these too when one of their subschemas fails, which says nothing new.
    private static readonly string[] Applicators =
    [
        "$ref", "allOf", "anyOf", "not", "if", "then", "else", "properties", "patternProperties", "additionalProperties",
        "unevaluatedProperties", "items", "prefixItems", "additionalItems", "unevaluatedItems", "dependentSchemas",
    ];

    public List<Problem> Check(object? data)
    {
        try
        {
            using var definition = ToJson(new MapValue(schema.Root.Where(entry => entry.Key is not ("$schema" or "$id"))));
            using var instance = ToJson(data);
            var options = new BuildOptions { Dialect = CreateDialect(), SchemaRegistry = new SchemaRegistry() };
            var results = JsonSchema.Build(definition.RootElement, options, new Uri("schema://pipeline/root"))
                .Evaluate(instance.RootElement, new EvaluationOptions { OutputFormat = OutputFormat.Hierarchical });
            return [.. ProblemsOf(results).DistinctBy(problem => (string.Join('/', problem.Location), problem.Reason))];
        }
        catch (Exception error) when (error is JsonSchemaException or RefResolutionException or JsonException or InvalidOperationException)
        {
            throw new ScriptException(Settings.FailureClass, $"Cannot use the schema {schema.Path}: {error.Message}");
        }
    }

    private static JsonDocument ToJson(object? value) => JsonDocument.Parse(JsonText.Write(value), new() { MaxDepth = DeepestNesting });

    private static string KeywordOf(EvaluationResults child) =>
        SchemaDocument.Segments(child.EvaluationPath.ToString()).ElementAtOrDefault(child.Parent!.EvaluationPath.SegmentCount) ?? "";

    private Dialect CreateDialect()
    {
        var standard = Printing.ToText(schema.Root["$schema"]).Contains("draft-0", StringComparison.Ordinal)
            ? Dialect.Draft07
            : Dialect.Draft202012;
        var keywords = new SchemaKeywords(settings, member);
        return standard.With(keywords.Handlers(), new Uri("schema://pipeline/dialect"), allowUnknownKeywords: true);
    }

    private List<Problem> ProblemsOf(EvaluationResults node)
    {
        StackGuard.Check();
        if (node.IsValid)
        {
            return [];
        }

        var location = SchemaDocument.Segments(node.InstanceLocation.ToString());
        List<Problem> problems =
        [
            .. (node.Errors ?? []).Where(error => !Applicators.Contains(error.Key) && error.Key != "oneOf")
                .Select(error => new Problem(location, error.Key.Length == 0 ? $"This {member} is not allowed" : error.Value)),
            .. (node.Details ?? []).GroupBy(KeywordOf).SelectMany(children => ProblemsOf(children.Key, [.. children], location)),
        ];
        if (problems.Count == 0)
        {
            problems.Add(new Problem(location, "Value does not match the schema"));
        }

        return [.. problems.Select(
            problem => problem.Location.Count == location.Length ? problem with { Advice = problem.Advice ?? AdviceOf(node) } : problem)];
    }

    private List<Problem> ProblemsOf(string keyword, List<EvaluationResults> children, string[] location) =>
        (keyword, children.Count(child => child.IsValid)) switch
        {
            ("if" or "contains", _) or ("not", 0) or ("anyOf", > 0) or ("oneOf", 1) => [],
            ("not", _) => [new Problem(location, "Value matches a schema that it must not match", AdviceOf(children[0]))],
            ("oneOf", > 1) => [new Problem(location, "Value matches more than one of the schemas")],
            ("anyOf" or "oneOf", _) => [Alternatives([.. children.SelectMany(ProblemsOf)], location)],
            _ => [.. children.SelectMany(ProblemsOf)],
        };

    private static Problem Alternatives(List<Problem> failures, string[] location)
    {
        var reasons = failures.Select(failure =>
            string.Concat(failure.Location.Skip(location.Length).Select(name => $"{name}: ")) + failure.Text);
        return new Problem(location, $"Value does not match against any of the schemas: {string.Join("; or ", reasons.Distinct())}");
    }

    private string? AdviceOf(EvaluationResults node) => (schema.At(node.SchemaLocation.Fragment) as MapValue)?["errorMessage"] as string;
}
