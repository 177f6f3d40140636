using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sluice.Cluster.Tests.Fixture;
using YamlDotNet.Serialization;

namespace Sluice.Cluster.Tests.Install;

/// <summary>The reference pages leave nothing out.</summary>
public sealed partial class ReferenceTests
{
    [Fact]
    public void Every_value_of_the_chart_is_described()
    {
        var schema = JsonNode.Parse(Read("charts/sluice/values.schema.json"))!;
        var page = Read("docs/install.md");

        Assert.All(ValuesOf(schema, "").Where(value => value != "global"), value => Assert.Matches($"`{value}[`.]", page));
    }

    [Fact]
    public void Every_field_of_a_run_is_described()
    {
        var definition = new DeserializerBuilder().Build().Deserialize<object>(Read("crds/workflowruns.sluice.dev.yaml"));
        var versions = JsonNode.Parse(new SerializerBuilder().JsonCompatible().Build().Serialize(definition))!["spec"]!["versions"]!;
        var parts = versions[0]!["schema"]!["openAPIV3Schema"]!["properties"]!;
        var code = string.Join(' ', Code().Matches(Read("docs/workflowrun.md")).Select(span => span.Value));

        Assert.All(FieldsOf(parts["spec"]).Concat(FieldsOf(parts["status"])), name => Assert.Matches($@"\b{name}\b", code));
    }

    [Fact]
    public void Every_variable_of_the_operator_is_described() => Assert.All(
        Variable().Matches(Read("operator/Sluice.Operator/OperatorSettings.cs")),
        variable => Assert.Contains($"`{variable.Value}`", Read("docs/operations.md")));

    private static string Read(string path) => File.ReadAllText(Repository.PathOf(path));

    // Kubernetes' own structures are described as a whole.
    private static IEnumerable<string> ValuesOf(JsonNode schema, string path) =>
        schema["properties"] is JsonObject values && path is not ("resources" or "tasks.podTemplate")
            ? values.SelectMany(value => ValuesOf(value.Value!, $"{path}.{value.Key}".TrimStart('.')))
            : [path];

    private static IEnumerable<string> FieldsOf(JsonNode? schema) => (schema?["items"] ?? schema)?["properties"] is JsonObject fields
        ? fields.SelectMany(pair => FieldsOf(pair.Value).Append(pair.Key))
        : [];

    [GeneratedRegex("`[^`\n]+`")]
    private static partial Regex Code();

    [GeneratedRegex("SLUICE_[A-Z_]+")]
    private static partial Regex Variable();
}
