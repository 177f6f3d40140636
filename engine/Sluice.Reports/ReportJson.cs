using System.Text.Json.Serialization;
using Sluice.Reports.Provenance;
using Sluice.Reports.Resources;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>The JSON of the records that are stored, served and shown. The pages' scripts read these names.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(TaskRecord))]
[JsonSerializable(typeof(RunSummary))]
[JsonSerializable(typeof(WorkflowGraph))]
[JsonSerializable(typeof(FileOrigin))]
[JsonSerializable(typeof(FileLineage))]
[JsonSerializable(typeof(ResourceAdvice))]
public sealed partial class ReportJson : JsonSerializerContext;
