using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Sluice.Api.Views;
using Sluice.Operator.Pods;
using Sluice.Reports;
using Sluice.Reports.Resources;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Indexing;

/// <summary>What a launch has done, with secret values masked. It names the batches that hold what grows with the run.</summary>
internal sealed record LaunchIndex
{
    /// <summary>Covers the lines of the batches too.</summary>
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    public RunSummary? Summary { get; init; }

    public WorkflowGraph? Graph { get; init; }

    public IReadOnlyList<ProcessCounts> Processes { get; init; } = [];

    public ResourceAdvice Resources { get; init; } = new([]);

    public PodRecipe Pods { get; init; } = new();

    /// <summary>A <see cref="TaskRecord"/> on each line, for each attempt that has ended.</summary>
    public IReadOnlyList<Batch> Tasks { get; init; } = [];

    /// <summary>A <see cref="FileOrigin"/> on each line. Its own address is not masked, since the file is fetched by it.</summary>
    public IReadOnlyList<Batch> Files { get; init; } = [];

    /// <summary>What it lacks, and why.</summary>
    public string? Notice { get; init; }

    /// <exception cref="IOException">A later release wrote it.</exception>
    public static LaunchIndex Parse(byte[] content, StorePath origin) =>
        VersionedJson.Read(Batch.LinesOf(content)[0].ToArray(), IndexJson.Default.LaunchIndex, CurrentFormat, origin);

    public Batch ToBatch() => Batch.Of(JsonSerializer.SerializeToUtf8Bytes(this, IndexJson.Default.LaunchIndex));
}

/// <summary>What the pipeline says about pods, so that one like a task's can be made after the evaluation is gone.</summary>
internal sealed record PodRecipe
{
    public KubernetesOptions Options { get; init; } = new();

    public IReadOnlyDictionary<string, string>? StoreVariables { get; init; }

    /// <summary>As the first task of each process had them; absent for a process that has none of these directives.</summary>
    public ImmutableDictionary<string, PodDirectives> Processes { get; init; } = [];
}

internal sealed record PodDirectives(IReadOnlyList<JsonObject> Pod, IReadOnlyList<string> Secrets, string? Architecture);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, MaxDepth = 1100)]
[JsonSerializable(typeof(LaunchIndex))]
internal sealed partial class IndexJson : JsonSerializerContext;
