using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using Sluice.Api;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Submit;

namespace Sluice.Cli.Tests.Cluster;

/// <summary>An API server whose proxy hands the first bodies to a replica that stands by.</summary>
public sealed class UploadsTests : IDisposable
{
    private const string Address = "s3://bucket/launch/reads.fq";
    private const int Standbys = 3;

    private readonly Terminal terminal = new();
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_large_upload_that_meets_a_standby_is_sent_again_whole(bool proxyAnswers)
    {
        var content = new byte[4 << 20];
        new Random(1).NextBytes(content);
        listener.Start();
        var received = ServeAsync(proxyAnswers);
        var flags = KubectlFlags.Extract(["--server", $"http://{listener.LocalEndpoint}", "--operator", OperatorClient.Usual]);
        using var session = new Session(terminal.Surroundings, flags, Token);
        var run = new WorkflowRun
        {
            Metadata = new() { Name = "demo", NamespaceProperty = "lab" },
            Spec = new() { Source = new() { Inline = "workflow {}" } },
        };

        var address = await new Uploads(session, run, "ticket").SendAsync(Upload.Of("reads.fq", content), Token);

        Assert.Equal(Address, address);
        Assert.Equal(content, await received);
    }

    public void Dispose()
    {
        listener.Dispose();
        terminal.Dispose();
    }

    private static async Task AnswerAsync(NetworkStream connection, string status, string body) => await connection.WriteAsync(
        Encoding.ASCII.GetBytes($"HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n{body}"), Token);

    private static string Receipt(string isStored) => $$"""{"address": "{{Address}}", "isStored": {{isStored}}}""";

    // Null for a request without a body.
    private static async Task<int?> ReadHeadAsync(StreamReader request)
    {
        int? length = null;
        while (await request.ReadLineAsync(Token) is { Length: > 0 } line)
        {
            length = line.Split(": ") is ["Content-Length", var number] ? int.Parse(number, CultureInfo.InvariantCulture) : length;
        }

        return length;
    }

    // Ends with the body that the leader takes.
    private async Task<byte[]> ServeAsync(bool proxyAnswers)
    {
        for (var bodies = 0; ;)
        {
            using var client = await listener.AcceptTcpClientAsync(Token);
            var connection = client.GetStream();
            using var request = new StreamReader(connection, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
            if (await ReadHeadAsync(request) is not { } length)
            {
                await AnswerAsync(connection, "200 OK", Receipt("false"));
                continue;
            }

            var isLeader = ++bodies > Standbys;
            if (!isLeader && !proxyAnswers)
            {
                continue;
            }

            var body = new char[length];
            var count = await request.ReadBlockAsync(body.AsMemory(), Token);
            if (isLeader)
            {
                await AnswerAsync(connection, "200 OK", Receipt("true"));
                return Encoding.Latin1.GetBytes(body, 0, count);
            }

            await AnswerAsync(connection, "503 Service Unavailable", "error trying to reach service: broken pipe");
        }
    }
}
