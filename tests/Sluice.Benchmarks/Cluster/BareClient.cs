using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using k8s;

namespace Sluice.Benchmarks.Cluster;

/// <summary>Plain requests to the API server that <c>KUBECONFIG</c> names, with no work of its own that would flatter Sluice.</summary>
internal sealed class BareClient(string @namespace) : IDisposable
{
    /// <summary>How long nothing may happen to what is being timed, as when the simulated kubelet has died.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(2);

    private readonly Kubernetes client = new(KubernetesClientConfiguration.BuildConfigFromConfigFile(
        Environment.GetEnvironmentVariable("KUBECONFIG") ?? throw new InvalidOperationException("Set KUBECONFIG to a spare cluster.")));

    public string Pods => $"api/v1/namespaces/{@namespace}/pods";

    public string Runs => $"apis/sluice.dev/v1alpha1/namespaces/{@namespace}/workflowruns";

    public async Task SendAsync(HttpMethod method, string path, string? json = null)
    {
        using var request = RequestFor(method, path);
        var mediaType = method == HttpMethod.Patch ? "application/merge-patch+json" : "application/json";
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, mediaType);
        using var response = await client.HttpClient.SendAsync(request);
        if (!response.IsSuccessStatusCode)
        {
            throw new HttpRequestException($"{method} {path}: {await response.Content.ReadAsStringAsync()}");
        }
    }

    /// <summary>The objects that exist, then each change. An element lasts until the next.</summary>
    /// <exception cref="TimeoutException">Nothing changed within <paramref name="patience"/>.</exception>
    public async IAsyncEnumerable<(string Type, JsonElement Item)> WatchAsync(
        string path, TimeSpan patience, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var request = RequestFor(HttpMethod.Get, $"{path}?watch=true&timeoutSeconds=7200");
        using var response = await client.HttpClient.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        using var lines = new StreamReader(await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(cancellation));
        while (await lines.ReadLineAsync(cancellation).AsTask().WaitAsync(patience, cancellation) is { } line)
        {
            using var change = JsonDocument.Parse(line);
            yield return (change.RootElement.GetProperty("type").GetString()!, change.RootElement.GetProperty("object"));
        }

        throw new IOException($"The API server ended the watch of {path}.");
    }

    public static string NameOf(JsonElement item) => item.GetProperty("metadata").GetProperty("name").GetString()!;

    public static string? PhaseOf(JsonElement item) =>
        item.TryGetProperty("status", out var status) && status.TryGetProperty("phase", out var phase) ? phase.GetString() : null;

    public void Dispose() => client.Dispose();

    private HttpRequestMessage RequestFor(HttpMethod method, string path) =>
        new(method, new Uri(client.BaseUri, path)) { Version = HttpVersion.Version20 };
}
