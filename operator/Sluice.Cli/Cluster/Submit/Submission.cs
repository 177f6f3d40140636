using System.Diagnostics;
using System.Security.Cryptography;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Steer;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>
/// Puts a run on the cluster. If it has files to upload, the run comes first and waits for them: it tells the operator where they
/// go, and by holding the digest of our ticket it proves that we may edit it. So the user needs no keys to the bucket.
/// </summary>
internal sealed class Submission(Session session, LocalProject? project, IReadOnlyCollection<Upload> inputs)
{
    private static readonly TimeSpan UndoPatience = TimeSpan.FromSeconds(10);

    private readonly string ticket = RandomNumberGenerator.GetHexString(64, lowercase: true);

    /// <param name="run">What to run.</param>
    /// <param name="earlier">The run of that name that it replaces.</param>
    public async Task<WorkflowRun> StartAsync(WorkflowRun run, WorkflowRun? earlier)
    {
        var archive = project?.Pack();
        if (archive is null && inputs.Count == 0)
        {
            return earlier is null
                ? await session.Resources.CreateRunAsync(run, session.Cancellation)
                : await session.Resources.ChangeRunAsync(earlier, latest => Restarted(Replaced(latest, run)), session.Cancellation);
        }

        var held = earlier is null
            ? await session.Resources.CreateRunAsync(Held(run), CancellationToken.None)
            : await session.Resources.ChangeRunAsync(earlier, latest => Held(Replaced(latest, run)), CancellationToken.None);
        try
        {
            var uploads = new Uploads(session, await AwaitOperatorAsync(held), ticket);
            session.Screen.Remark(project is null ? null : $"Uploading the pipeline, {project.Folder}");
            var source = archive is null ? run.Spec.Source : new() { Url = await uploads.SendAsync(archive, session.Cancellation) };
            await uploads.SendAsync(inputs);
            return await session.Resources.ChangeRunAsync(
                held, latest => Restarted(latest with { Spec = latest.Spec with { Source = source } }), session.Cancellation);
        }
        catch
        {
            await UndoAsync(held, earlier);
            throw;
        }
    }

    /// <summary>What a command line can say replaces what the run had. Where and how it runs stays unless it is given.</summary>
    internal static WorkflowRun Replaced(WorkflowRun earlier, WorkflowRun run)
    {
        var (old, given) = (earlier.Spec, run.Spec);
        foreach (var (key, value) in run.Labels())
        {
            earlier.SetLabel(key, value);
        }

        return earlier with
        {
            Spec = old with
            {
                Source = KeepingGitSecret(given.Source, old.Source),
                MainScript = given.MainScript,
                Entry = given.Entry,
                Profiles = given.Profiles,
                Params = given.Params,
                Config = given.Config,
                ConfigData = given.ConfigData,
                OutputDir = given.OutputDir,
                Stub = given.Stub,
                WorkDir = given.WorkDir ?? old.WorkDir,
                Storage = given.Storage ?? old.Storage,
                Secrets = given.Secrets ?? old.Secrets,
                ServiceAccountName = given.ServiceAccountName ?? old.ServiceAccountName,
                MaxParallelTasks = given.MaxParallelTasks ?? old.MaxParallelTasks,
                Resume = given.Resume,
                Suspend = null,
                Cancel = null,
            },
        };
    }

    // Only for the same repository, so that a password never goes to another server.
    private static PipelineSource KeepingGitSecret(PipelineSource given, PipelineSource old) =>
        given.Git is { SecretRef: null } git && old.Git is { } before && before.Url == git.Url
            ? given with { Git = git with { SecretRef = before.SecretRef } }
            : given;

    private WorkflowRun Held(WorkflowRun run) => Annotated(run, WellKnown.UploadAnnotation, RunApi.DigestOf(ticket));

    // Even the same spec must start again, since an input may have changed.
    private static WorkflowRun Restarted(WorkflowRun run) =>
        Annotated(Annotated(run, WellKnown.UploadAnnotation, null), WellKnown.RetryAnnotation, Steering.NewRetry());

    // A launch that was under way remembers its inputs as they were, and some may have been replaced by now.
    private static WorkflowRun Restored(WorkflowRun latest, WorkflowRun earlier) => earlier.IsSettled()
        ? Annotated(latest with { Spec = earlier.Spec }, WellKnown.UploadAnnotation, null)
        : Restarted(latest with { Spec = earlier.Spec });

    private static WorkflowRun Annotated(WorkflowRun run, string name, string? value)
    {
        run.SetAnnotation(name, value);
        return run;
    }

    // The operator takes the ticket only once it has seen it, and has stopped a launch that might read the files.
    private async Task<WorkflowRun> AwaitOperatorAsync(WorkflowRun run)
    {
        var waited = Stopwatch.StartNew();
        while (!run.IsObserved() || run.Status?.Message != WellKnown.AwaitingUpload)
        {
            if (waited.Elapsed > OperatorClient.Patience)
            {
                throw OperatorClient.NoOperator(run);
            }

            await Task.Delay(OperatorClient.Pause, session.Cancellation);
            run = await session.Resources.GetRunAsync(run.Namespace(), run.Name(), session.Cancellation);
        }

        return run;
    }

    private async Task UndoAsync(WorkflowRun held, WorkflowRun? earlier)
    {
        using var patience = new CancellationTokenSource(UndoPatience);
        try
        {
            await (earlier is null
                ? session.Resources.DeleteAsync(ResourceClient.PathOfRun(held.Namespace(), held.Name()), patience.Token)
                : session.Resources.ChangeRunAsync(held, latest => Restored(latest, earlier), patience.Token));
        }
        catch (Exception error) when (error is ClusterException or OperationCanceledException)
        {
            session.Screen.Remark(
                $"The run '{held.Name()}' still waits for its files. Submit again with -resume {held.Name()}, or delete it.");
        }
    }
}
