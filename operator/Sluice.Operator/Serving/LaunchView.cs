using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Indexing;
using Sluice.Operator.Runs;
using Sluice.Storage;

namespace Sluice.Operator.Serving;

/// <summary>A run's latest launch, for one request. The run's stores and Secrets are opened only if the answer needs them.</summary>
internal sealed class LaunchView : IDisposable
{
    // About how many bytes of memory an index takes for each that is stored.
    private const int Inflation = 30;

    private readonly Lazy<Task<FileSystem>> files;
    private readonly Lazy<Task<Func<string, string>>> mask;

    /// <param name="run">The resource.</param>
    /// <param name="openFiles">Opens the stores with the run's own keys.</param>
    /// <param name="openMask">Reads the run's Secrets as they are now.</param>
    /// <param name="cache">Is shared by all requests.</param>
    /// <param name="cancellation">Ends with the request.</param>
    public LaunchView(
        WorkflowRun run,
        Func<Task<FileSystem>> openFiles,
        Func<Task<Func<string, string>>> openMask,
        ViewCache cache,
        CancellationToken cancellation)
    {
        (Run, Cache, Cancellation) = (run, cache, cancellation);
        (files, mask) = (new(openFiles), new(openMask));
    }

    public WorkflowRun Run { get; }

    public ViewCache Cache { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Null if the run has no launch.</summary>
    public RunRecord? Record { get; init; }

    /// <summary>Null unless the launch is being evaluated.</summary>
    public LaunchRecorder? Recorder { get; init; }

    public RunLocations Locations => Record?.LocationsOf(ObjectKey.Of(Run)) ?? throw Refusal.NotFound("The run has not started.");

    public Task<FileSystem> Files => files.Value;

    /// <summary>A live launch also knows the values that its Secrets had before.</summary>
    public async Task<Func<string, string>> MaskAsync()
    {
        var current = await mask.Value;
        return Recorder is { } live ? text => current(live.Mask(text)) : current;
    }

    /// <inheritdoc cref="LaunchRecorder.Read"/>
    public async Task<(LaunchIndex Index, IReadOnlyList<OpenTask> Open)> ReadAsync(bool withDetails = true) =>
        Recorder?.Read(withDetails) ?? (Record is { Ending: not null, SourceDigest: not null } ? await ReadStoredAsync() : new(), []);

    /// <summary>A batch of the index, and what <paramref name="parse"/> makes of its bytes.</summary>
    public async Task<T> ReadBatchAsync<T>(Batch batch, Func<byte[], (T Value, long Bytes)> parse) => batch.Content is { } content
        ? parse(content).Value
        : await Cache.GetAsync((Run.Uid(), batch.Digest), ViewCache.Long, async () => parse(
            await batch.LoadAsync(await Files, Locations.Index, Cancellation)
            ?? throw Refusal.NotFound($"A part of the run's index in {Locations.Index} was deleted or changed. A retry writes it again.")));

    public void Dispose()
    {
        if (files is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            files.Value.Result.Dispose();
        }
    }

    private Task<LaunchIndex> ReadStoredAsync() =>
        Cache.GetAsync((Run.Uid(), Record!.Number, nameof(LaunchIndex)), ViewCache.Long, () => LoadAsync(Record));

    private async Task<(LaunchIndex, long)> LoadAsync(RunRecord record)
    {
        var index = record.Index is { } stored && await stored.LoadAsync(await Files, Locations.Index, Cancellation) is { } content
            ? LaunchIndex.Parse(content, Locations.Index)
            : await new Reconstruction(Run, record, Locations, await Files, await MaskAsync()).BuildAsync(Cancellation);
        var unsaved = index.Tasks.Concat(index.Files).Sum(batch => batch.Content?.Length ?? 0L);
        return (index, ((record.Index?.Length ?? 1000L) * Inflation) + unsaved);
    }
}
