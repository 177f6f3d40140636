using System.Text.Json.Nodes;
using k8s.Models;
using Sluice.Api;
using Sluice.Interpreter.Budgeting;
using Sluice.Operator.Cluster;
using Sluice.Operator.Sandbox;
using Sluice.Operator.Sources;
using Sluice.Schema;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Secrets;
using Sluice.Storage.Snapshots;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>All that the engine needs to evaluate a launch. The caller disposes of the host's files.</summary>
internal sealed record PreparedRun(RunRequest Request, SandboxHost Host);

/// <summary>Gathers a launch's credentials, parameters and source, and pins in its record those that are no secret.</summary>
internal sealed class Preparation(
    References references, SourceFetcher sources, OperatorSettings settings, RunStores runStores, TimeProvider clock)
{
    private readonly ScratchSpace scratch = new(settings.ScratchBytes);
    private readonly SharedContents contents = new();
    private readonly SyntaxTrees trees = new();

    /// <exception cref="IOException">A store or a server cannot be reached.</exception>
    /// <exception cref="RunFailedException">Something that the spec names is missing or unusable.</exception>
    public async Task<PreparedRun> PrepareAsync(
        WorkflowRun run, RunRecords.Stored stored, RunLog log, Meter meter, Action<string> onWaiting, CancellationToken cancellation)
    {
        var locations = stored.Record.LocationsOf(ObjectKey.Of(run))!;
        var isRecovering = stored.Record.SourceDigest is not null;
        var resumes = stored.Record.HasHistory;
        var secretValues = new List<string>();
        var secretParams = await ReadSecretParamsAsync(run, secretValues, cancellation);
        var secrets = run.Spec.Secrets is { } named
            ? await ReadSecretAsync(new(run.Namespace(), named.SecretRef.Name), "spec.secrets.secretRef", secretValues, cancellation)
            : [];
        log.Conceal(secretValues);
        var seal = new SecretSeal(secretValues);
        var stores = (await runStores.OpenAsync(run, onWaiting, log.Conceal, cancellation))
            .Through(store => SealingStore.ForLaunch(store, seal, stored.Record.Launch));
        try
        {
            stores.ReserveMemory = meter.Reserve;
            var copies = new ParamsCopies(references, stores, locations.Private, seal, log);
            var plainParams = await copies.ReadAsync(run, stored.Record.ParamsDigest, cancellation);
            var parameters = ParamsOf(run.Spec, plainParams, secretParams);
            var files = await PinAsync(
                run, stored, stores, () => copies.SaveAsync(plainParams, cancellation), SourceLimits.Of(meter), cancellation);
            var project = contents.Share(stored.Record.SourceDigest!, () => new SnapshotStore(SandboxHost.Project, contents.Share(files)));

            // A launch that was under way has pods to lose, so it waits even for a store that this evaluation has not yet heard from.
            stores.Settings!.AreProven = isRecovering;
            var request = RequestFor(run, stored.Record, locations, resumes) with { Params = parameters, Secrets = secrets, Meter = meter };
            return new(request, new SandboxHost(stores, project, locations.Prefix, log, clock));
        }
        catch
        {
            stores.Dispose();
            throw;
        }
    }

    private RunRequest RequestFor(WorkflowRun run, RunRecord record, RunLocations locations, bool resumes) => new()
    {
        Plugins = BuiltInPlugins.All,
        LintsFirst = true,
        Trees = trees,
        ProjectDirectory = SandboxHost.Project,
        MainScript = string.IsNullOrEmpty(run.Spec.MainScript) ? null : SandboxHost.Project.Join(run.Spec.MainScript).Normalize(),
        Entry = string.IsNullOrEmpty(run.Spec.Entry) ? null : run.Spec.Entry,
        Profiles = run.Spec.Profiles ?? [],
        ConfigData = run.Spec.ConfigData,
        ConfigText = run.Spec.Config,
        WorkDirectory = locations.WorkDirectory,
        OutputDirectory = run.Spec.OutputDir is { } outputDir ? StorePath.Parse(outputDir) : null,
        Stub = run.Spec.Stub == true,
        RunName = run.Name(),
        Session = record.Session,
        Resume = resumes,
        Launch = record.Launch,
        IsRecoverable = true,
        Source = run.Spec.Source.Git is { } git ? new(git.Url, git.Revision, record.Commit!) : null,
        CommandLine = $"kubectl get workflowrun {run.Name()} --namespace {run.Namespace()}",
    };

    /// <summary>The source's files. If the launch has no copy of them, one write of its record pins them and the parameters.</summary>
    private async Task<IReadOnlyList<SnapshotFile>> PinAsync(
        WorkflowRun run,
        RunRecords.Stored stored,
        FileSystem stores,
        Func<Task<string?>> saveParams,
        SourceLimits limits,
        CancellationToken cancellation)
    {
        var locations = stored.Record.LocationsOf(ObjectKey.Of(run))!;
        using var room = scratch.Open();
        limits = limits with { ReserveScratch = room.Grow };
        if (stored.Record.SourceDigest is { } pinned
            && await SourceCopies.LoadAsync(stores, locations.Private, pinned, limits, cancellation) is { } kept)
        {
            return kept;
        }

        var source = await sources.FetchAsync(run, stored.Record.Commit, stores, limits, cancellation);
        await using var archive = ScratchSpace.CreateFile();
        try
        {
            SourceCopies.Pack(source.Files, archive);
            room.Grow(archive.Length);
        }
        catch (IOException error)
        {
            throw new IOException($"Cannot keep a copy of the source: {error.Message}", error);
        }

        string digest;
        string? paramsDigest;
        try
        {
            digest = await SourceCopies.SaveAsync(stores, locations.Private, archive, cancellation);
            paramsDigest = await saveParams();
        }
        catch (IOException error)
        {
            var hint = settings.StorageSecretOf(run) is null ? " The run has no credentials; set spec.storage.secretRef." : "";
            throw new IOException(
                $"Cannot write to the work directory {locations.WorkDirectory} (spec.workDir). {error.Message}{hint}", error);
        }

        await stored.UpdateAsync(
            record => record with { Commit = source.Commit, SourceDigest = digest, ParamsDigest = paramsDigest, HasHistory = true },
            cancellation);
        return source.Files;
    }

    private static JsonObject ParamsOf(WorkflowRunSpec spec, ParamsCopy plain, Dictionary<string, Dictionary<string, string>> secrets)
    {
        var entries = new List<KeyValuePair<string, string>>();
        foreach (var source in spec.ParamsFrom ?? [])
        {
            if (source.ConfigMapRef is { } configMap)
            {
                entries.AddRange(plain.ConfigMaps[configMap.Name]);
            }
            else if (source.SecretRef is { } secret)
            {
                entries.AddRange(secrets[secret.Name]);
            }
        }

        return RunParams.Combine(entries, spec.Params);
    }

    private async Task<Dictionary<string, Dictionary<string, string>>> ReadSecretParamsAsync(
        WorkflowRun run, List<string> secretValues, CancellationToken cancellation)
    {
        var secrets = new Dictionary<string, Dictionary<string, string>>();
        foreach (var name in (run.Spec.ParamsFrom ?? []).Select(source => source.SecretRef?.Name).OfType<string>())
        {
            secrets[name] = await ReadSecretAsync(new(run.Namespace(), name), RunParams.Field, secretValues, cancellation);
        }

        return secrets;
    }

    private async Task<Dictionary<string, string>> ReadSecretAsync(
        ObjectKey key, string field, List<string> secretValues, CancellationToken cancellation)
    {
        var entries = AsText(await references.ReadSecretAsync(key, field, cancellation));
        secretValues.AddRange(entries.Values);
        return entries;
    }

    // A value that came from a file, or through base64, often ends in a line break that nobody meant.
    public static Dictionary<string, string> AsText(IReadOnlyDictionary<string, byte[]> entries) =>
        entries.ToDictionary(entry => entry.Key, entry => TextDecoding.Decode(entry.Value).TrimEnd('\r', '\n'));
}
