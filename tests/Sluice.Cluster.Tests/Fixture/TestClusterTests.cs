using System.Net;
using System.Net.Sockets;

namespace Sluice.Cluster.Tests.Fixture;

public sealed class TestClusterTests(TestCluster cluster)
{
    [Fact]
    public async Task A_pod_reaches_a_server_that_a_test_starts_and_reads_the_storage_Secret()
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        deadline.CancelAfter(TimeSpan.FromMinutes(3));
        await using var space = await cluster.CreateNamespaceAsync();
        using var server = new TcpListener(cluster.ListenAddress, 0);
        server.Start();
        var port = ((IPEndPoint)server.LocalEndpoint).Port;

        await space.ApplyAsync($$"""
            apiVersion: v1
            kind: Pod
            metadata: {name: caller}
            spec:
              restartPolicy: Never
              containers:
                - name: caller
                  image: {{TestCluster.BashImage}}
                  command: [/bin/bash, -c, "echo $AWS_ACCESS_KEY_ID >/dev/tcp/{{cluster.HostAddress}}/{{port}}"]
                  envFrom:
                    - secretRef: {name: {{TestCluster.StorageSecret}}}
            """);

        using var caller = await server.AcceptTcpClientAsync(deadline.Token);
        using var reader = new StreamReader(caller.GetStream());
        Assert.Equal(cluster.PodStorage["AWS_ACCESS_KEY_ID"], await reader.ReadLineAsync(deadline.Token));
    }
}
