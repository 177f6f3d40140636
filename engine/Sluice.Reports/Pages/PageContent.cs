using System.Text.Json.Serialization;
using Sluice.Reports.Resources;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Pages;

internal enum PageKind
{
    Report,
    Timeline,
    Graph,
}

/// <summary>What <c>report.js</c> makes a page of.</summary>
internal sealed record PageContent(PageKind Kind, RunSummary Run)
{
    public IReadOnlyDictionary<string, long>? Counts { get; init; }

    public IReadOnlyList<TaskRecord>? Tasks { get; init; }

    public ResourceAdvice? Resources { get; init; }

    public WorkflowGraph? Graph { get; init; }

    public string? Direction { get; init; }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    MaxDepth = 1000,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(PageContent))]
internal sealed partial class PageJson : JsonSerializerContext;
