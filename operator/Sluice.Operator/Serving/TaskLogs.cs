using System.Net;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Cluster;
using Sluice.Operator.Pods;
using Sluice.Reports;
using Sluice.Staging.Documents;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Serving;

/// <summary>What a task has printed: from its pod while it runs, and from its directory once the pod is gone.</summary>
internal sealed class TaskLogs(ApiServer server, TaskPods pods, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    /// <summary>Standard output comes first, since the files do not say how the two were mixed.</summary>
    public static async IAsyncEnumerable<string> StoredAsync(LaunchView view, TaskRecord task, LogStream stream)
    {
        string[] names = task.Hash is null ? [] : stream switch
        {
            LogStream.Out => [TaskFiles.StandardOutput],
            LogStream.Err => [TaskFiles.StandardError],
            _ => [TaskFiles.StandardOutput, TaskFiles.StandardError],
        };
        foreach (var name in names)
        {
            var path = SessionTasks.DirectoryOf(view.Locations.WorkDirectory, task.Hash!).Join(name);
            await foreach (var line in LogLines.OfAsync(await view.Files, path, view.Cancellation))
            {
                yield return line;
            }
        }
    }

    /// <summary>The lines, not yet masked. To follow is also to wait for a task that has not started.</summary>
    public async IAsyncEnumerable<string> ReadAsync(LaunchView view, TaskRecord task, LogStream stream, int? tail, bool follows)
    {
        for (; TaskStatuses.IsOpen(task.Status); task = await FindAsync(view, task.Id))
        {
            // A pod's log has both streams in one.
            using var live = follows && stream != LogStream.All ? null : await OpenPodLogAsync(view, task, tail, follows);
            if (live is not null)
            {
                await foreach (var line in LogLines.OfAsync(await live.Content.ReadAsStreamAsync(view.Cancellation), view.Cancellation))
                {
                    yield return line;
                }

                yield break;
            }

            if (!follows)
            {
                break;
            }

            await Task.Delay(Interval, clock, view.Cancellation);
        }

        await foreach (var line in StoredAsync(view, task, stream).Tail(tail))
        {
            yield return line;
        }
    }

    private async Task<TaskRecord> FindAsync(LaunchView view, long id) => await (await TaskTable.OpenAsync(view, clock)).FindAsync(id);

    private async Task<HttpResponseMessage?> OpenPodLogAsync(LaunchView view, TaskRecord task, int? tail, bool follows)
    {
        if (PodOf(view, task) is not { } pod)
        {
            return null;
        }

        try
        {
            var query = RunApi.Query(("container", WellKnown.TaskContainer), ("tailLines", tail), ("follow", follows ? "true" : null));
            var path = $"api/v1/namespaces/{pod.Namespace()}/pods/{pod.Name()}/log{query}";
            return await server.OpenAsync(new(HttpMethod.Get, path), view.Cancellation);
        }
        catch (ApiException refusal) when (refusal.Status is HttpStatusCode.NotFound or HttpStatusCode.BadRequest)
        {
            // It has just ended.
            return null;
        }
    }

    private V1Pod? PodOf(LaunchView view, TaskRecord task) => task.Hash is null ? null : pods.Of(view.Run).FirstOrDefault(pod =>
        pod.GetAnnotation(WellKnown.WorkDirAnnotation) == SessionTasks.DirectoryOf(view.Locations.WorkDirectory, task.Hash).ToString()
        && pod.DeletionTimestamp() is null
        && pod.Status?.ContainerStatuses?.Any(container => container is { Name: WellKnown.TaskContainer, State.Waiting: null }) == true);
}
