using System.Net;
using System.Text;
using System.Text.Json;
using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

/// <summary>
/// Sends requests over KubernetesClient's connection and credentials, and repeats them for as long as the server is away,
/// busy or broken. A repeated request may already have taken effect, so every caller's write must be safe to repeat.
/// </summary>
internal sealed partial class ApiServer(
    Kubernetes client, WriteFence fence, OperatorMetrics metrics, TimeProvider clock, ILogger<ApiServer> logger)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    /// <summary>The whole body of a successful answer.</summary>
    /// <exception cref="ApiException">The server refused for a reason that waiting will not mend.</exception>
    public async Task<byte[]> SendAsync(ApiRequest request, CancellationToken cancellation)
    {
        using var response = await SendAsync(request, HttpCompletionOption.ResponseContentRead, cancellation);
        return await response.Content.ReadAsByteArrayAsync(cancellation);
    }

    /// <summary>A successful answer whose body is still arriving.</summary>
    public Task<HttpResponseMessage> OpenAsync(ApiRequest request, CancellationToken cancellation) =>
        SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);

    private async Task<HttpResponseMessage> SendAsync(ApiRequest request, HttpCompletionOption completion, CancellationToken cancellation)
    {
        for (var failures = 1; ; failures++)
        {
            if (request.Method != HttpMethod.Get)
            {
                await fence.PassAsync(cancellation);
            }

            var pause = Backoff.After(failures);
            try
            {
                var response = await SendOnceAsync(request, completion, cancellation);
                if (response.IsSuccessStatusCode)
                {
                    return response;
                }

                using (response)
                {
                    var message = MessageOf(await response.Content.ReadAsByteArrayAsync(cancellation));
                    if (!IsPassing(response.StatusCode))
                    {
                        throw new ApiException(response.StatusCode, message);
                    }

                    pause = response.Headers.RetryAfter?.Delta is { } asked && asked > pause ? asked : pause;
                    LogRetry(request.Method, request.Path, $"{(int)response.StatusCode} {message}");
                }
            }
            catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
            {
                cancellation.ThrowIfCancellationRequested();
                LogRetry(request.Method, request.Path, error.Message);
            }

            metrics.RequestRepeated();
            await Task.Delay(pause, clock, cancellation);
        }
    }

    private async Task<HttpResponseMessage> SendOnceAsync(
        ApiRequest request, HttpCompletionOption completion, CancellationToken cancellation)
    {
        using var message = new HttpRequestMessage(request.Method, $"{client.BaseUri.AbsoluteUri.TrimEnd('/')}/{request.Path}");
        message.Version = HttpVersion.Version20;
        message.Headers.Accept.ParseAdd(request.Accept);
        if (request.Body is not null)
        {
            message.Content = new StringContent(request.Body, Encoding.UTF8, request.MediaType);
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        if (client.Credentials is { } credentials)
        {
            await credentials.ProcessHttpRequestAsync(message, patience.Token);
        }

        var (sentAt, answer) = (clock.GetTimestamp(), default(HttpResponseMessage));
        try
        {
            return answer = await client.HttpClient.SendAsync(message, completion, patience.Token);
        }
        finally
        {
            metrics.RequestSent(request, answer, clock.GetElapsedTime(sentAt));
        }
    }

    // Unauthorized passes too: a rotated token is read again within a minute.
    private static bool IsPassing(HttpStatusCode status) =>
        status is HttpStatusCode.TooManyRequests or HttpStatusCode.Unauthorized or >= HttpStatusCode.InternalServerError;

    // A proxy may answer in the server's place, in any form.
    private static string MessageOf(byte[] body)
    {
        var text = Encoding.UTF8.GetString(body).Trim();
        try
        {
            var status = Protobuf.IsWrapped(body)
                ? Protobuf.Read<V1Status>(Protobuf.Unwrap(body))
                : KubernetesJson.Deserialize<V1Status>(text);
            return status?.Message ?? text;
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            return text;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Method} {Path} failed and will be repeated: {Cause}")]
    private partial void LogRetry(HttpMethod method, string path, string cause);
}

internal sealed record ApiRequest(HttpMethod Method, string Path, string? Body = null, string MediaType = "application/json")
{
    /// <summary>The media type in which the answer is wanted.</summary>
    public string? Accept { get; init; }
}
