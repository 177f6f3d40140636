using System.Text.Json;
using System.Text.Json.Serialization;
using k8s.Models;
using Sluice.Api;
using Sluice.Interpreter.Hosting;
using Sluice.Operator.Cluster;
using Sluice.Operator.Sandbox;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Secrets;

namespace Sluice.Operator.Runs;

/// <summary>
/// Keeps the ConfigMaps of a launch's <c>paramsFrom</c> in the work directory, so that an edit reaches only the next launch.
/// Its Secrets are not kept: their values must not be stored, and a credential that was replaced may no longer work.
/// </summary>
internal sealed class ParamsCopies(References references, FileSystem stores, StorePath folder, SecretSeal seal, RunLog log)
{
    /// <summary>The copy that has this digest, or else the ConfigMaps as they are now.</summary>
    public async Task<ParamsCopy> ReadAsync(WorkflowRun run, string? digest, CancellationToken cancellation)
    {
        if (digest is not null && await LoadAsync(digest, cancellation) is { } kept)
        {
            return kept;
        }

        var current = new ParamsCopy(ParamsCopy.CurrentFormat, []);
        foreach (var name in (run.Spec.ParamsFrom ?? []).Select(source => source.ConfigMapRef?.Name).OfType<string>())
        {
            var entries = await references.ReadConfigMapAsync(new(run.Namespace(), name), RunParams.Field, cancellation);
            current.ConfigMaps[name] = Preparation.AsText(entries);
        }

        if (digest is not null)
        {
            log.Write(OutputKind.Warning, $"{PathOf(digest)} is gone or unusable, so {RunParams.Field} is read as it is now.");
        }

        return current;
    }

    /// <returns>The digest by which to read it; null if there is nothing to keep.</returns>
    public async Task<string?> SaveAsync(ParamsCopy copy, CancellationToken cancellation)
    {
        if (copy.ConfigMaps.Count == 0)
        {
            return null;
        }

        // A ConfigMap may repeat a Secret's value, as in an address with a password.
        var content = JsonSerializer.SerializeToUtf8Bytes(copy.Rewritten(seal.Seal), ParamsJson.Default.ParamsCopy);
        var digest = HexDigest.Of(content);
        await stores.WriteBytesAsync(PathOf(digest), content, cancellation);
        return digest;
    }

    /// <summary>Null if the copy is gone, was changed, or needs a secret value that the run no longer has.</summary>
    private async Task<ParamsCopy?> LoadAsync(string digest, CancellationToken cancellation)
    {
        if (await stores.TryReadBytesAsync(PathOf(digest), cancellation) is not { } content || HexDigest.Of(content) != digest)
        {
            return null;
        }

        var copy = VersionedJson.Read(content, ParamsJson.Default.ParamsCopy, ParamsCopy.CurrentFormat, PathOf(digest));
        var opened = copy.Rewritten(seal.Open);
        return opened.ConfigMaps.Values.SelectMany(entries => entries.Values).Any(SecretSeal.HasMark) ? null : opened;
    }

    private StorePath PathOf(string digest) => folder.Join($"params-{digest}.json");
}

/// <summary>The entries of each ConfigMap, by its name.</summary>
internal sealed record ParamsCopy(int Format, Dictionary<string, Dictionary<string, string>> ConfigMaps)
{
    public const int CurrentFormat = 1;

    public ParamsCopy Rewritten(Func<string, string> change) => new(
        Format,
        ConfigMaps.ToDictionary(map => map.Key, map => map.Value.ToDictionary(entry => entry.Key, entry => change(entry.Value))));
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(ParamsCopy))]
internal sealed partial class ParamsJson : JsonSerializerContext;
