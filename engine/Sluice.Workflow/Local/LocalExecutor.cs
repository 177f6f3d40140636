using System.Globalization;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;
using Sluice.Staging.Documents;
using Sluice.Staging.Launching;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Local;

/// <summary>Runs tasks as processes of this machine, within its CPUs and memory.</summary>
/// <param name="host">The machine.</param>
/// <param name="readSecret">The value of a secret; null if there is none of that name.</param>
public sealed class LocalExecutor(IHost host, Func<string, string?> readSecret) : ITaskExecutor
{
    private const int TerminatedStatus = 143;

    private static readonly string[] DeviceVariables = ["CUDA_VISIBLE_DEVICES", "HIP_VISIBLE_DEVICES", "ROCR_VISIBLE_DEVICES"];

    // Measuring costs a task one more process, so it is done only for those who read the figures.
    private static readonly string[] MeasuringScopes = ["trace", "report", "timeline"];

    private readonly string? deviceVariable = DeviceVariables.FirstOrDefault(host.Environment.ContainsKey);
    private readonly LauncherShells shells = new(host);
    private ResourcePool? pool;
    private ContainerRuntime? containers;
    private bool measures;

    public string Name => "local";

    public string? ContainerEngine => containers?.Name;

    public void Open(ExecutorSettings settings)
    {
        string? Option(string name) => (settings.Option($"executor.$local.{name}") ?? settings.Option($"executor.{name}"))?.ToString();
        int? Count(string name) => Option(name) is not { } text ? null
            : int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= 0 ? count
            : throw new RunFailedException($"executor.{name} must be a whole number, but is '{text}'.");

        containers = ContainerRuntime.Enabled(settings, host);
        measures = MeasuringScopes.Any(scope => settings.Option($"{scope}.enabled")?.ToString() == "true");
        pool = new(new Capacity(
            Count("cpus") ?? Environment.ProcessorCount,
            Option("memory") is { } memory ? MemoryUnit.Parse(memory).Bytes : GC.GetGCMemoryInfo().TotalAvailableMemoryBytes,
            Count("queueSize") is > 0 and var size ? size : int.MaxValue,
            deviceVariable is null ? [] : host.Environment[deviceVariable].Split(',', StringSplitOptions.RemoveEmptyEntries)));
    }

    public bool CanReach(StorePath path) => host.Files.IsOnDisk(path);

    public bool IsUnderWay(StorePath directory) =>
        OrphanIn(directory) is { } orphan && !File.Exists(directory.Join(TaskFiles.Result).Path) && orphan.IsWorthJoining;

    public async Task<TaskResult> RunAsync(TaskSubmission submission, Action started, CancellationToken cancellation)
    {
        var resources = pool ?? throw new InvalidOperationException("The executor was not opened.");
        RequireRoom(submission, resources.Capacity);
        using var lease = await resources.AcquireAsync(submission.Resources, cancellation);
        started();
        var orphan = OrphanIn(submission.Directory);
        var scratch = orphan?.Scratch ?? ScratchFor(submission);
        try
        {
            var ending = orphan is null
                ? await RunInAsync(scratch, submission, lease, cancellation)
                : await FollowAsync(orphan, submission, cancellation);
            var stageOut = new StageOut(host.Files, submission.Order, scratch, submission.Directory) { IsMeasured = measures };
            return await stageOut.FinishAsync(ending, cancellation);
        }
        finally
        {
            if (scratch != submission.Directory)
            {
                await host.Files.DeleteAsync(scratch, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private Orphan? OrphanIn(StorePath directory) => host.Files.IsOnDisk(directory) ? Orphan.In(directory, host.Clock) : null;

    private async Task<TaskResult> RunInAsync(
        StorePath scratch, TaskSubmission task, ResourcePool.Lease lease, CancellationToken cancellation)
    {
        var variables = VariablesFor(task, lease);
        var options = new LaunchOptions
        {
            ContainerCommand = ContainerOf(task)?.CommandFor(task, scratch, variables.Keys),
            Measures = measures,
        };
        Transfer? fetched;
        try
        {
            fetched = await StageIn.RunAsync(host.Files, task.Order, scratch, options, cancellation);
        }
        catch (IOException error)
        {
            return TaskResult.Failed(task.Order, $"Its inputs could not be staged. {error.Message}");
        }

        // The user's shell code, and the trace, may take the shell's process id for the task's.
        using var launch = shells.Take(variables, mayShare: options.RunsOnlyTheScriptOf(task.Order));
        if (host.Files.IsOnDisk(task.Directory))
        {
            Orphan.Register(task.Directory, scratch, launch.Id);
        }

        var started = host.Clock.GetUtcNow();
        launch.Start(scratch);
        return await FollowAsync(launch, task, cancellation) with { Started = started, StageIn = fetched };
    }

    private async Task<TaskResult> FollowAsync(ILauncherProcess launcher, TaskSubmission task, CancellationToken cancellation)
    {
        var started = host.Clock.GetUtcNow();
        TaskResult result;
        try
        {
            result = TaskResult.Of(task.Order, await launcher.Ended.WaitAsync(Limit(task.Resources.Time), host.Clock, cancellation));
        }
        catch (Exception error) when (error is TimeoutException or OperationCanceledException)
        {
            launcher.Kill();
            await (ContainerOf(task)?.StopAsync(task) ?? Task.CompletedTask);
            await launcher.Ended;
            cancellation.ThrowIfCancellationRequested();
            result = TimedOut(task);
        }

        return result with
        {
            Started = started,
            Finished = host.Clock.GetUtcNow(),
            NativeId = measures ? launcher.Id.ToString(CultureInfo.InvariantCulture) : null,
            Host = measures ? Environment.MachineName : null,
        };
    }

    private static TaskResult TimedOut(TaskSubmission task)
    {
        var limit = new Duration((long)task.Resources.Time.GetValueOrDefault().TotalMilliseconds);
        return TaskResult.Failed(task.Order, $"It exceeded its running time limit ({limit}).", TerminatedStatus);
    }

    private ContainerRuntime? ContainerOf(TaskSubmission task) => task.Container is null ? null : containers;

    // Timers reach no further than 49 days.
    private static TimeSpan Limit(TimeSpan? time) => time is { TotalDays: < 49 } limit ? limit : Timeout.InfiniteTimeSpan;

    // These reach the task through its process, so that no file holds them.
    private Dictionary<string, string> VariablesFor(TaskSubmission task, ResourcePool.Lease lease)
    {
        var variables = task.Secrets.Distinct().ToDictionary(name => name, name => readSecret(name) ?? throw new RunFailedException(
            $"Process `{task.Process}` needs the secret {name}, which is not set. Set it with: sluice secrets set {name} VALUE"));
        if (lease.Accelerators.Count > 0)
        {
            variables[deviceVariable!] = string.Join(',', lease.Accelerators);
        }

        return variables;
    }

    private StorePath ScratchFor(TaskSubmission task)
    {
        var folder = task.Scratch switch
        {
            null => host.Files.IsOnDisk(task.Directory) ? null : Path.GetTempPath(),
            "true" => Path.GetTempPath(),
            "ram-disk" => "/dev/shm",
            ['$', .. var variable] => host.Environment.GetValueOrDefault(variable.Trim('{', '}')) ?? Path.GetTempPath(),
            var path => path,
        };
        return folder is null ? task.Directory : host.LaunchDirectory.Resolve(folder).Join($"sluice-{task.Hash}");
    }

    private static void RequireRoom(TaskSubmission task, Capacity capacity)
    {
        var needs = task.Resources;
        var shortage = needs switch
        {
            _ when needs.Cpus > capacity.Cpus => $"{needs.Cpus} CPUs, and there are {capacity.Cpus}",
            { MemoryBytes: { } bytes } when bytes > capacity.MemoryBytes =>
                $"{new MemoryUnit(bytes)} of memory, and there is {new MemoryUnit(capacity.MemoryBytes)}",
            _ when capacity.Accelerators.Count > 0 && needs.Accelerators > capacity.Accelerators.Count =>
                $"{needs.Accelerators} accelerators, and there are {capacity.Accelerators.Count}",
            _ => null,
        };
        if (shortage is not null)
        {
            throw new RunFailedException(
                $"Process `{task.Process}` asks for {shortage}. Lower the request, or cap all of them with process.resourceLimits.");
        }
    }
}
