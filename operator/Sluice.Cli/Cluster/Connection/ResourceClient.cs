using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using k8s;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>Reads and changes runs and pods with the user's own rights.</summary>
internal sealed class ResourceClient(ApiServerConnection connection)
{
    private const int PageSize = 250;

    public static string PathOfRuns(string? @namespace) =>
        $"apis/{WorkflowRun.Group}/{WorkflowRun.Version}/"
        + (@namespace is null ? WorkflowRun.Plural : $"namespaces/{Segment(@namespace)}/{WorkflowRun.Plural}");

    public static string PathOfRun(string @namespace, string name) => $"{PathOfRuns(@namespace)}/{Segment(name)}";

    public static string PathOfPods(string @namespace) => $"api/v1/namespaces/{Segment(@namespace)}/pods";

    public async Task<WorkflowRun> GetRunAsync(string @namespace, string name, CancellationToken cancellation) =>
        await FindRunAsync(@namespace, name, cancellation)
        ?? throw new ClusterException(HttpStatusCode.NotFound, $"There is no run named '{name}' in the namespace '{@namespace}'.");

    public async Task<WorkflowRun?> FindRunAsync(string @namespace, string name, CancellationToken cancellation)
    {
        try
        {
            return await SendAsync<WorkflowRun>(HttpMethod.Get, PathOfRun(@namespace, name), null, cancellation);
        }
        catch (ClusterException refusal) when (refusal.Status == HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    /// <summary>The runs of a namespace, or of all if it is null, newest first.</summary>
    public async Task<List<WorkflowRun>> ListRunsAsync(string? @namespace, string? selector, CancellationToken cancellation)
    {
        List<WorkflowRun> runs = [];
        string? next = null;
        do
        {
            var query = RunApi.Query(("limit", PageSize), ("labelSelector", selector), ("continue", next));
            var page = await SendToRunsAsync<RunPage>(HttpMethod.Get, PathOfRuns(@namespace) + query, null, cancellation);
            runs.AddRange(page.Items);
            next = page.Metadata.ContinueProperty;
        }
        while (!string.IsNullOrEmpty(next));

        return [.. runs.OrderByDescending(run => run.CreationTimestamp())];
    }

    public Task<WorkflowRun> CreateRunAsync(WorkflowRun run, CancellationToken cancellation) =>
        SendToRunsAsync<WorkflowRun>(HttpMethod.Post, PathOfRuns(run.Namespace()), run, cancellation);

    /// <summary>Applies a JSON merge patch, in which null removes a field.</summary>
    public Task<WorkflowRun> PatchRunAsync(WorkflowRun run, JsonObject patch, CancellationToken cancellation) =>
        SendAsync<WorkflowRun>(HttpMethod.Patch, PathOfRun(run.Namespace(), run.Name()), patch, cancellation);

    /// <summary>Replaces a run with a change of its latest state, and starts again if the operator writes in between.</summary>
    public async Task<WorkflowRun> ChangeRunAsync(WorkflowRun run, Func<WorkflowRun, WorkflowRun> change, CancellationToken cancellation)
    {
        while (true)
        {
            var changed = change(await GetRunAsync(run.Namespace(), run.Name(), cancellation));
            try
            {
                return await SendAsync<WorkflowRun>(HttpMethod.Put, PathOfRun(run.Namespace(), run.Name()), changed, cancellation);
            }
            catch (ClusterException refusal) when (refusal.Status == HttpStatusCode.Conflict)
            {
                // The next turn reads what was written.
            }
        }
    }

    public Task DeleteAsync(string path, CancellationToken cancellation) =>
        SendAsync<JsonObject>(HttpMethod.Delete, path, null, cancellation);

    /// <exception cref="ClusterException">The server refused.</exception>
    public async Task<T> SendAsync<T>(HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        var mediaType = method == HttpMethod.Patch ? "application/merge-patch+json" : "application/json";
        using var response = await connection.SendAsync(path, Prepare, cancellation);
        return response.IsSuccessStatusCode
            ? KubernetesJson.Deserialize<T>(await response.Content.ReadAsStringAsync(cancellation))
            : throw await ClusterException.OfAsync(response, cancellation);

        void Prepare(HttpRequestMessage request)
        {
            request.Method = method;
            request.Content = body is null ? null : new StringContent(KubernetesJson.Serialize(body), Encoding.UTF8, mediaType);
        }
    }

    private static string Segment(string name) => name.Trim('.').Length > 0
        ? Uri.EscapeDataString(name)
        : throw new ClusterException(HttpStatusCode.BadRequest, $"'{name}' is not a name.");

    private async Task<T> SendToRunsAsync<T>(HttpMethod method, string path, object? body, CancellationToken cancellation)
    {
        try
        {
            return await SendAsync<T>(method, path, body, cancellation);
        }
        catch (ClusterException refusal) when (refusal is { Status: HttpStatusCode.NotFound, Message: "404 page not found" })
        {
            throw new ClusterException(refusal.Status, "Sluice is not installed in this cluster: it knows no WorkflowRun resource.");
        }
    }

    private sealed record RunPage(V1ListMeta Metadata, List<WorkflowRun> Items);
}
