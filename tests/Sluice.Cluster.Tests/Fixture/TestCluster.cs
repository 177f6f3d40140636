using System.Net;
using System.Security.Cryptography;
using k8s;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Storage;

[assembly: AssemblyFixture(typeof(TestCluster))]

namespace Sluice.Cluster.Tests.Fixture;

/// <summary>
/// The one cluster that all integration tests share, with the Helm release <c>sluice</c> in <c>sluice-system</c>: a given
/// one, else k3s where a Docker engine runs, else the lab. A test class takes it as a constructor parameter.
/// </summary>
public sealed class TestCluster : IAsyncLifetime
{
    public const string OperatorNamespace = "sluice-system";
    public const string Bucket = "sluice";
    public const string StorageSecret = "sluice-storage";

    /// <summary>Static bash and busybox, and nothing else.</summary>
    public const string BashImage = "lab.invalid/bash:1";

    /// <summary>Debian's bioinformatics tools; await <see cref="LoadBiotoolsAsync"/> first.</summary>
    public const string BiotoolsImage = "lab.invalid/biotools:1";

    private readonly Lazy<Task> biotools;
    private IClusterSource? source;
    private ClusterAccess access = null!;

    public TestCluster() => biotools = new(() => source!.LoadBiotoolsAsync());

    /// <summary>A client with an administrator's rights.</summary>
    public IKubernetes Client { get; private set; } = null!;

    /// <summary>The path of that administrator's kubeconfig.</summary>
    public string Kubeconfig => access.Kubeconfig;

    public Command Kubectl { get; private set; } = null!;

    public Command Helm { get; private set; } = null!;

    /// <summary>The object stores and this machine's disk.</summary>
    public FileSystem Files { get; } = new FileSystem().AddLocalDisk();

    /// <summary>The stores' variables, such as <c>AWS_ENDPOINT_URL</c>, for a program on this machine.</summary>
    public IReadOnlyDictionary<string, string> Storage => access.Storage;

    /// <summary>The same for a pod: what each namespace's storage Secret holds.</summary>
    public IReadOnlyDictionary<string, string> PodStorage => access.PodStorage;

    /// <summary>What a test's server binds to so that pods can reach it.</summary>
    public IPAddress ListenAddress => access.ListenAddress;

    /// <summary>Where pods reach such a server.</summary>
    public IPAddress HostAddress => access.HostAddress;

    public async ValueTask InitializeAsync()
    {
        var helm = await FindClientAsync("helm");
        source = (await LabCluster.Script.RunAsync("for-tests")).Trim() switch
        {
            "given" => new GivenCluster(),
            "k3s" => new K3sCluster(helm),
            _ => new LabCluster(),
        };
        access = await source.OpenAsync();

        Helm = helm.With("--kubeconfig", access.Kubeconfig);
        Kubectl = (await FindClientAsync("kubectl")).With("--kubeconfig", access.Kubeconfig);
        Client = new Kubernetes(await KubernetesClientConfiguration.BuildConfigFromConfigFileAsync(new FileInfo(access.Kubeconfig)));
        Files.AddObjectStores(access.Storage, useAmbientIdentity: false);
    }

    /// <summary>Makes a namespace, and a prefix in the bucket, that no other test uses.</summary>
    public async Task<TestNamespace> CreateNamespaceAsync()
    {
        var space = new TestNamespace(this, $"test-{RandomNumberGenerator.GetHexString(10, lowercase: true)}");
        await space.CreateAsync();
        return space;
    }

    public Task LoadBiotoolsAsync() => biotools.Value;

    public async ValueTask DisposeAsync()
    {
        Files.Dispose();
        Client?.Dispose();
        if (source is not null)
        {
            await source.DisposeAsync();
        }
    }

    private static async Task<Command> FindClientAsync(string name)
    {
        var path = await new Command("bash").RunAsync("-ec", $"source scripts/common.sh; use_clients; command -v {name}");
        return new(path.Trim());
    }
}
