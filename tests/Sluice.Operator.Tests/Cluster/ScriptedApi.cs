using System.Net;
using System.Threading.Channels;
using k8s;
using k8s.Models;
using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Operator.Cluster;

namespace Sluice.Operator.Tests.Cluster;

/// <summary>Stands in for the API server to inject faults: it gives the queued answers in turn, and then waits for more.</summary>
internal sealed class ScriptedApi
{
    private readonly Channel<Func<HttpResponseMessage>> answers = Channel.CreateUnbounded<Func<HttpResponseMessage>>();
    private readonly Channel<string> requests = Channel.CreateUnbounded<string>();

    public ScriptedApi() => Fence = new(Clock);

    public TimeProvider Clock { get; } = new HastyClock();

    public WriteFence Fence { get; }

    public int Unread => requests.Reader.Count;

    public Resources<T> Of<T>(IWireFormat<T>? format = null)
        where T : class, IKubernetesObject<V1ObjectMeta>
    {
        var client = new Kubernetes(new() { Host = "http://api.invalid" }, new Relay(this));
        var server = new ApiServer(client, Fence, Examples.NewMetrics(), Clock, NullLogger<ApiServer>.Instance);
        return new(server, format ?? new JsonWireFormat<T>());
    }

    /// <summary>Queues an answer, written with single quotes.</summary>
    public ScriptedApi Answer(string body, HttpStatusCode status = HttpStatusCode.OK) =>
        Queue(() => new(status) { Content = new StringContent(body.Replace('\'', '"')) });

    public ScriptedApi Answer(object body) => Queue(() => new() { Content = new StringContent(KubernetesJson.Serialize(body)) });

    public ScriptedApi Answer(byte[] body, HttpStatusCode status = HttpStatusCode.OK) =>
        Queue(() => new(status) { Content = new ByteArrayContent(body) });

    public ScriptedApi Refuse(HttpStatusCode status, string message = "no") => Answer($"{{'kind':'Status','message':'{message}'}}", status);

    public ScriptedApi Drop() => Queue(() => throw new HttpRequestException("Connection refused"));

    /// <summary>The method, address and body of the next request that was made.</summary>
    public async Task<string> NextRequestAsync() => await requests.Reader.ReadAsync(Examples.Cancellation);

    private ScriptedApi Queue(Func<HttpResponseMessage> answer)
    {
        answers.Writer.TryWrite(answer);
        return this;
    }

    private sealed class Relay(ScriptedApi api) : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            var body = request.Content is null ? "" : await request.Content.ReadAsStringAsync(cancellationToken);
            api.requests.Writer.TryWrite($"{request.Method} {request.RequestUri!.PathAndQuery} {body}");
            return (await api.answers.Reader.ReadAsync(cancellationToken))();
        }
    }

    /// <summary>Makes every pause a hundred times shorter.</summary>
    private sealed class HastyClock : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(callback, state, dueTime == Timeout.InfiniteTimeSpan ? dueTime : dueTime / 100, period);
    }
}
