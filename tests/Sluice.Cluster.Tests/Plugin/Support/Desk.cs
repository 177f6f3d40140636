using Sluice.Cluster.Tests.Fixture;

namespace Sluice.Cluster.Tests.Plugin.Support;

/// <summary>A machine with kubectl and the plugin on its path, and without keys to any bucket.</summary>
internal sealed class Desk : IDisposable
{
    private readonly TestCluster cluster;

    public Desk(TestCluster cluster, TestNamespace space)
    {
        this.cluster = cluster;
        Users = new(cluster, space, Folder);
        Directory.CreateDirectory(Folder["bin"].Path);
        Directory.CreateDirectory(Folder["analysis"].Path);
        File.CreateSymbolicLink(Folder["bin/kubectl"].Path, cluster.Kubectl.Program);
        foreach (var name in new[] { "kubectl-sluice", "kubectl_complete-sluice" })
        {
            File.CreateSymbolicLink(Folder[$"bin/{name}"].Path, LocalRun.Program);
        }
    }

    /// <summary>Commands start in its folder <c>analysis</c>.</summary>
    public TemporaryFolder Folder { get; } = new();

    public Users Users { get; }

    public Command Kubectl(string kubeconfig) => new(Folder["bin/kubectl"].Path)
    {
        Directory = Folder["analysis"].Path,
        Variables =
            [.. cluster.Storage.Keys.Select(name => KeyValuePair.Create(name, "")), new("KUBECONFIG", kubeconfig), new("PATH", SearchPath)],
    };

    public Command Plugin(string kubeconfig) => Kubectl(kubeconfig).With("sluice");

    public void Dispose() => Folder.Dispose();

    private string SearchPath => $"{Folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
}
