using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Staging.Documents;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>Keeps each run's record in a ConfigMap that has no owner, so that it outlives the run.</summary>
internal sealed class RunRecords(Resources<V1ConfigMap> configMaps, OperatorSettings settings)
{
    private const string Entry = "run.json";
    private const int LongestName = 200;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
    };

    private readonly Resources<V1ConfigMap> configMaps = configMaps;
    private readonly string writer = $"{settings.Identity}/{Guid.NewGuid():N}";

    /// <exception cref="RunFailedException">What is stored cannot be read.</exception>
    public async Task<Stored?> FindAsync(ObjectKey run, CancellationToken cancellation) =>
        await configMaps.GetAsync(KeyOf(run), cancellation) is { } found ? new(this, run, Parse(found), found.ResourceVersion()) : null;

    public bool IsOwn(RunRecord record) => record.Writer == writer;

    /// <summary>Writes a record as this process's own, after which no earlier writer can change it.</summary>
    public async Task<Stored> TakeOverAsync(ObjectKey run, Stored? before, RunRecord record, CancellationToken cancellation)
    {
        var stored = before ?? new(this, run, record, null);
        await stored.UpdateAsync(_ => record with { Writer = writer }, cancellation);
        return stored;
    }

    public static RunRecord Parse(V1ConfigMap configMap)
    {
        var advice = $"Deleting the ConfigMap '{configMap.Name()}' starts the run afresh.";
        try
        {
            using var document = JsonDocument.Parse(configMap.Data is { } data && data.TryGetValue(Entry, out var text) ? text : "");
            return document.RootElement.GetProperty("format").GetInt32() <= RunRecord.CurrentFormat
                ? VersionedJson.WithoutGaps(document.RootElement).Deserialize<RunRecord>(Json)!
                : throw new RunFailedException($"A later release of Sluice wrote this run's record; upgrade the operator. {advice}");
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new RunFailedException($"The run's record is damaged. {advice}", error);
        }
    }

    public static V1ConfigMap ToConfigMap(ObjectKey run, RunRecord record, string? version) => new()
    {
        Metadata = new()
        {
            Name = KeyOf(run).Name,
            NamespaceProperty = run.Namespace,
            ResourceVersion = version,
            Labels = new Dictionary<string, string> { [WellKnown.RunLabel] = Names.LabelValue(run.Name) },
        },
        Data = new Dictionary<string, string> { [Entry] = JsonSerializer.Serialize(record, Json) },
    };

    private static ObjectKey KeyOf(ObjectKey run) => run with { Name = $"sluice-run-{Names.DnsLabel(run.Name, LongestName)}" };

    /// <summary>A record with the resourceVersion at which it was read.</summary>
    internal sealed class Stored(RunRecords records, ObjectKey run, RunRecord record, string? version)
    {
        private volatile Revision latest = new(record, version);

        public RunRecord Record => latest.Record;

        /// <exception cref="ApiException">A conflict, if another process has taken the record over.</exception>
        public async Task UpdateAsync(Func<RunRecord, RunRecord> change, CancellationToken cancellation)
        {
            while (true)
            {
                var before = latest;
                var changed = change(before.Record);
                var configMap = ToConfigMap(run, changed, before.Version);
                try
                {
                    var saved = await (before.Version is null
                        ? records.configMaps.CreateAsync(configMap, cancellation)
                        : records.configMaps.ReplaceAsync(configMap, cancellation));
                    latest = new(changed, saved.ResourceVersion());
                    return;
                }
                catch (ApiException refusal) when (refusal.Status == HttpStatusCode.NotFound && before.Version is not null)
                {
                    latest = before with { Version = null };
                }
                catch (ApiException refusal) when (refusal.Status == HttpStatusCode.Conflict)
                {
                    // One of our own writes may have landed without our hearing of it.
                    if (await records.FindAsync(run, cancellation) is not { } found || found.Record.Writer != records.writer)
                    {
                        throw;
                    }

                    latest = found.latest;
                }
            }
        }

        private sealed record Revision(RunRecord Record, string? Version);
    }
}
