using System.Text.Json.Nodes;
using k8s;
using Sluice.Api;
using Sluice.Operator.Runs;

namespace Sluice.Operator.Tests.Runs;

public sealed class RunParamsTests
{
    [Theory]
    [InlineData("true", "true")]
    [InlineData("12", "12")]
    [InlineData("-0.50", "-0.50")]
    [InlineData("007", "\"007\"")]
    [InlineData("1,000", "\"1,000\"")]
    [InlineData("1e3", "\"1e3\"")]
    [InlineData("", "\"\"")]
    public void Text_from_paramsFrom_gets_a_type_only_if_nothing_is_lost(string text, string json) =>
        Assert.Equal(json, RunParams.Combine([new("a", text)], null)["a"]!.ToJsonString());

    [Fact]
    public void Params_keep_their_case_their_nulls_and_their_digits()
    {
        const string Given = """{"a":null,"A":12345678901234567890,"when":"2026-01-01T00:00:00+01:00"}""";

        var spec = KubernetesJson.Deserialize<WorkflowRunSpec>($$"""{"source":{},"params":{{Given}}}""");

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(Given), RunParams.Combine([new("a", "overridden")], spec.Params)));
    }
}
