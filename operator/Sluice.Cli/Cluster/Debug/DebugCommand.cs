using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using k8s.Models;
using Sluice.Api;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.Cluster.Inspect;
using Sluice.Cli.CommandLine;
using Sluice.Staging.Documents;
using Sluice.Staging.Pods;

namespace Sluice.Cli.Cluster.Debug;

/// <summary>The operator only describes the pod. The user makes it and enters it, with their own rights.</summary>
internal sealed class DebugCommand : ClusterVerb
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan DeletePatience = TimeSpan.FromSeconds(10);

    private readonly Option<bool> keep;
    private readonly Option<bool> dryRun;
    private List<string> command = [];

    public DebugCommand()
    {
        Take(OperandKind.RunAndTask, "run [task] [-- command]", $"{TaskChoice.Description} (default: the one that failed)", 1, 2);
        keep = Flag("Leave the pod when the shell ends", "--keep");
        dryRun = Flag("Print the pod's manifest and make nothing", "--dry-run");
        Offer(DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override IReadOnlyList<string> Prepare(List<string> words)
    {
        command = [.. words.SkipWhile(word => word != "--").Skip(1)];
        return [.. words.TakeWhile(word => word != "--")];
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var run = await GetRunAsync(session);
        var id = await (Operands is [_, var name] ? TaskChoice.FindAsync(session, run, name) : TaskChoice.FindFailedAsync(session, run));
        var manifest = await session.AskAsync<JsonObject>(run, $"/tasks/{id}/pod");
        if (session.Screen.TryWriteData(manifest, Given(dryRun) && Format == DisplayFormat.Text ? DisplayFormat.Yaml : Format))
        {
            return 0;
        }

        var pod = await CreateAsync(session, manifest);
        var path = $"{ResourceClient.PathOfPods(pod.Namespace())}/{pod.Name()}";
        try
        {
            var task = TerminalText.Line(pod.GetAnnotation(WellKnown.TaskAnnotation));
            session.Screen.Remark($"Fetching the inputs of {task} into the pod {pod.Name()}");
            await AwaitRunningAsync(session, path);
            session.Screen.Remark(command.Count > 0 ? null : $"Run the task with 'bash {TaskFiles.Launcher}'. Nothing here is stored.");
            return await EnterAsync(session, pod);
        }
        finally
        {
            if (!Given(keep))
            {
                using var patience = new CancellationTokenSource(DeletePatience);
                await session.Resources.DeleteAsync(path, patience.Token);
            }
        }
    }

    private static async Task<V1Pod> CreateAsync(Session session, JsonObject manifest)
    {
        try
        {
            // Not to be interrupted, or a pod might be left whose name nobody knows.
            return await session.Resources.SendAsync<V1Pod>(
                HttpMethod.Post, ResourceClient.PathOfPods(session.Namespace), manifest, CancellationToken.None);
        }
        catch (ClusterException refusal) when (refusal.Status == HttpStatusCode.Forbidden)
        {
            throw new CommandException($"{refusal.Message}\nTo debug, you must be allowed to create pods and to exec into them.");
        }
    }

    private static async Task AwaitRunningAsync(Session session, string path)
    {
        string? lastObstacle = null;
        while (true)
        {
            var status = (await session.Resources.SendAsync<V1Pod>(HttpMethod.Get, path, null, session.Cancellation)).Status;
            if (status.ContainerStatuses?.Any(container => container is { Name: WellKnown.TaskContainer, State.Running: not null }) == true)
            {
                return;
            }

            var fault = FaultOf(status);
            if (fault is not null || status.Phase is "Failed" or "Succeeded")
            {
                throw new CommandException($"The pod did not start. {fault ?? status.Message}".TrimEnd());
            }

            var obstacle = status.Conditions?.FirstOrDefault(condition => condition is { Type: "PodScheduled", Status: "False" })?.Message;
            if (obstacle is not null && obstacle != lastObstacle)
            {
                lastObstacle = obstacle;
                session.Screen.Remark($"The pod waits: {obstacle}");
            }

            await Task.Delay(Interval, session.Cancellation);
        }
    }

    private static string? FaultOf(V1PodStatus status)
    {
        var states = (status.InitContainerStatuses ?? []).Concat(status.ContainerStatuses ?? [])
            .Select(container => container.State).ToList();
        var failed = states.Select(state => state.Terminated).FirstOrDefault(end => end is { ExitCode: not 0 });
        var stuck = states.Select(state => state.Waiting)
            .FirstOrDefault(wait => wait?.Reason is not (null or "ContainerCreating" or "PodInitializing" or "ErrImagePull"));
        return failed?.Message ?? stuck?.Message;
    }

    // kubectl has the terminal's raw mode, its resizing and both streaming protocols, and a plugin is never without it.
    private async Task<int> EnterAsync(Session session, V1Pod pod)
    {
        var isInteractive = session.Invocation.IsTerminal && !Console.IsInputRedirected;
        var start = new ProcessStartInfo("kubectl",
        [
            .. session.Flags.ForKubectl, $"--namespace={pod.Namespace()}", "--request-timeout=0",
            "exec", isInteractive ? "-it" : "-i", pod.Name(), "--container", WellKnown.TaskContainer, "--", .. DebugShell.Enter(command),
        ]);
        try
        {
            using var kubectl = Process.Start(start)!;
            await using var stopping = session.Cancellation.Register(kubectl.Kill);
            await kubectl.WaitForExitAsync(session.Cancellation);
            return kubectl.ExitCode;
        }
        catch (Win32Exception)
        {
            throw new CommandException("debug opens its shell with kubectl, which is not on the PATH.");
        }
    }
}
