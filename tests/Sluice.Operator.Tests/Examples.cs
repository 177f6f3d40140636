using System.Text.Json.Nodes;
using k8s.Models;
using Prometheus;
using Sluice.Api;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Tests;

/// <summary>Ordinary values for tests to vary.</summary>
internal static class Examples
{
    public static readonly DateTime Noon = new(2026, 1, 1, 12, 0, 0, DateTimeKind.Utc);

    public static OperatorSettings Settings => new() { StagerImage = "stager:1" };

    public static WorkflowRunSpec PlainSpec => new() { Source = new() { Inline = "workflow {}" }, WorkDir = "s3://bucket/work" };

    public static TaskOrder Order => new() { Name = "ALIGN (liver)", Launch = "1-a", Attempt = 1, Script = "true" };

    public static TaskSubmission Submission => new()
    {
        Order = Order,
        Directory = StorePath.Parse("s3://bucket/work/6e/28919b0123456789abcdef01234567"),
        Hash = "6e28919b0123456789abcdef01234567",
        Process = "ALIGN",
        Container = "tools:1",
    };

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static WorkflowRun Run(WorkflowRunSpec? spec = null, string name = "demo", string uid = "uid-1", string? retry = null) => new()
    {
        Metadata = new V1ObjectMeta
        {
            Name = name,
            NamespaceProperty = "lab",
            Uid = uid,
            Generation = 1,
            Annotations = retry is null ? null : new Dictionary<string, string> { [WellKnown.RetryAnnotation] = retry },
        },
        Spec = spec ?? PlainSpec,
    };

    public static OperatorMetrics NewMetrics() => new(Metrics.WithCustomRegistry(Metrics.NewCustomRegistry()));

    /// <summary>Reads JSON that is written with single quotes.</summary>
    public static JsonObject JsonOf(string text) => JsonNode.Parse(text.Replace('\'', '"'))!.AsObject();
}
