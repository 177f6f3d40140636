using Sluice.Interpreter.Hosting;
using Sluice.Operator.Cluster;
using Sluice.Staging.Pods;
using Sluice.Storage;
using Sluice.Storage.Settings;
using Sluice.Storage.Snapshots;
using IHost = Sluice.Interpreter.Hosting.IHost;

namespace Sluice.Operator.Sandbox;

/// <summary>What a pipeline sees inside the operator: its project, its own buckets, and nothing of the operator's.</summary>
internal sealed class SandboxHost : IHost
{
    public static readonly StorePath Project = StorePath.Parse(SharedVolume.ProjectDirectory);

    private static readonly StorePath Launch = StorePath.Parse($"{SharedVolume.Root}/launch");

    private readonly RunLog log;

    /// <param name="stores">From <see cref="OpenStores"/>.</param>
    /// <param name="project">The source's files, at <see cref="Project"/>.</param>
    /// <param name="prefix">Where the launch directory's files really are.</param>
    /// <param name="log">Takes all that the pipeline prints.</param>
    /// <param name="clock">The time.</param>
    public SandboxHost(FileSystem stores, SnapshotStore project, StorePath prefix, RunLog log, TimeProvider clock)
    {
        Files = stores.Mount(Project, project).Alias(Launch, prefix);
        Clock = clock;
        this.log = log;
    }

    public FileSystem Files { get; }

    public StorePath LaunchDirectory => Launch;

    public TimeProvider Clock { get; }

    public Random Random { get; } = new();

    public IReadOnlyDictionary<string, string> Environment { get; } = new Dictionary<string, string>
    {
        ["HOME"] = Launch.Path,
        ["PWD"] = Launch.Path,
        ["USER"] = "sluice",
    };

    /// <summary>The remote stores, changed by the leader only, and no local disk.</summary>
    public static FileSystem OpenStores(StoreSettings settings, WriteFence fence)
    {
        return new FileSystem().AddRemoteStores(settings).Through(store => new GuardedStore(store, Guard));

        void Guard(StorePath path)
        {
            if (!fence.IsOpen)
            {
                throw new IOException($"Cannot change {path}: this replica of the operator is no longer the leader.");
            }
        }
    }

    public void Write(OutputKind kind, string text) => log.Write(kind, text);

    public void Repeat(OutputKind kind, string text) => log.Write(kind, text, isRepeat: true);

    public string Mask(string text) => log.Mask(text);

    public Task<SubprocessResult> RunSubprocessAsync(Subprocess subprocess, CancellationToken cancellation) =>
        Task.FromException<SubprocessResult>(new IOException(
            $"Cannot run '{string.Join(' ', subprocess.Arguments)}': on a cluster, only a process's script can start programs."));
}
