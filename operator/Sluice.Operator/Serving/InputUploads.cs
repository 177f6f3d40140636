using System.Security.Cryptography;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Cluster;
using Sluice.Operator.Runs;
using Sluice.Storage;

namespace Sluice.Operator.Serving;

/// <summary>
/// Stores a submitter's files in the launch directory of a run that waits for them, with the run's own keys. The run's code could
/// write the same files, so this gives someone who may edit the run nothing new.
/// </summary>
internal sealed class InputUploads(RunStores stores, OperatorSettings settings, TimeProvider clock)
{
    public async Task<UploadReceipt> CheckAsync(WorkflowRun run, string name, string digest, CancellationToken cancellation)
    {
        var (locations, path) = Locate(run, name);
        using var files = await stores.OpenAsync(run, _ => { }, cancellation);
        var isStored = await files.StatAsync(path, cancellation) is { IsDirectory: false } entry
            && await files.StatAsync(MarkOf(locations, entry, digest), cancellation) is not null;
        return new(path.ToString(), isStored);
    }

    public async Task<UploadReceipt> StoreAsync(WorkflowRun run, string name, string digest, Stream content, CancellationToken cancellation)
    {
        var (locations, path) = Locate(run, name);
        using var files = await stores.OpenAsync(run, _ => { }, cancellation);
        using var hash = SHA256.Create();
        await using (var hashing = new CryptoStream(content, hash, CryptoStreamMode.Read, leaveOpen: true))
        {
            await files.WriteAsync(path, hashing, cancellation);
        }

        if (Convert.ToHexStringLower(hash.Hash!) != digest || await files.StatAsync(path, cancellation) is not { } entry)
        {
            await files.DeleteAsync(path, cancellation);
            throw Refusal.BadRequest($"{name} changed while it was uploaded. Submit again once nothing writes to it.");
        }

        await files.WriteBytesAsync(MarkOf(locations, entry, digest), [], cancellation);
        return new(path.ToString(), IsStored: true);
    }

    // An empty file whose name vouches that this version of the object has that digest, which no store keeps for large objects.
    private static StorePath MarkOf(RunLocations locations, FileEntry file, string digest) =>
        locations.Private.Join($"uploaded/{HexDigest.Of($"{file.Path}\n{file.Version}\n{file.Size}\n{digest}")}");

    private (RunLocations, StorePath) Locate(WorkflowRun run, string name)
    {
        var launch = Launches.Begin(run, previous: null, donor: null, settings.DefaultWorkDir, clock.WholeSeconds());
        var locations = launch.LocationsOf(ObjectKey.Of(run)) ?? throw Refusal.BadRequest(
            "The installation has no default work directory. Give one with -work-dir, such as s3://bucket/work.");
        return locations.Prefix.Join(name).Normalize() is var path && path.RelativeTo(locations.Prefix) is { Length: > 0 }
            ? (locations, path)
            : throw Refusal.BadRequest($"The name '{name}' leads outside the run's launch directory.");
    }
}
