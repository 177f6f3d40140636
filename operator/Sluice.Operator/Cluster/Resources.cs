using System.Net;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using k8s;
using k8s.Models;

namespace Sluice.Operator.Cluster;

/// <summary>The API's verbs for one namespaced kind.</summary>
internal sealed class Resources<T>(ApiServer server, IWireFormat<T> format)
    where T : class, IKubernetesObject<V1ObjectMeta>
{
    private const int PageSize = 250;

    private static readonly TimeSpan WatchLength = TimeSpan.FromMinutes(5);
    private static readonly KubernetesEntityAttribute Kind = typeof(T).GetCustomAttribute<KubernetesEntityAttribute>()!;

    /// <summary>Null if there is no such object.</summary>
    public async Task<T?> GetAsync(ObjectKey key, CancellationToken cancellation)
    {
        try
        {
            return await SendAsync(new(HttpMethod.Get, PathOf(key)), cancellation);
        }
        catch (ApiException refusal) when (refusal.Status == HttpStatusCode.NotFound)
        {
            return null;
        }
    }

    public Task<T> CreateAsync(T item, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Post, PathOf(item.Namespace()), KubernetesJson.Serialize(item)), cancellation);

    /// <summary>Creates an object from its JSON, which may hold fields that are newer than the client's types.</summary>
    public Task<T> CreateAsync(string @namespace, JsonObject manifest, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Post, PathOf(@namespace), manifest.ToJsonString()), cancellation);

    /// <summary>Fails with a conflict unless the item's resourceVersion is the stored one.</summary>
    public Task<T> ReplaceAsync(T item, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Put, PathOf(ObjectKey.Of(item)), KubernetesJson.Serialize(item)), cancellation);

    public Task<T> ReplaceStatusAsync(T item, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Put, $"{PathOf(ObjectKey.Of(item))}/status", KubernetesJson.Serialize(item)), cancellation);

    public Task<T> MergeAsync(ObjectKey key, object patch, CancellationToken cancellation) =>
        SendAsync(new(HttpMethod.Patch, PathOf(key), KubernetesJson.Serialize(patch), "application/merge-patch+json"), cancellation);

    /// <summary>Deletes this very object, never a later one of its name. Deleting what is gone succeeds.</summary>
    public async Task DeleteAsync(T item, CancellationToken cancellation)
    {
        var options = KubernetesJson.Serialize(new V1DeleteOptions { Preconditions = new() { Uid = item.Uid() } });
        try
        {
            await server.SendAsync(InFormat(new(HttpMethod.Delete, PathOf(ObjectKey.Of(item)), options)), cancellation);
        }
        catch (ApiException refusal) when (refusal.Status is HttpStatusCode.NotFound or HttpStatusCode.Conflict)
        {
        }
    }

    /// <summary>Lists page by page, and returns the resourceVersion from which to watch.</summary>
    public async Task<string> ListAsync(Selection selection, Action<Sighting<T>> receive, CancellationToken cancellation)
    {
        var next = "";
        while (true)
        {
            var path = $"{PathOf(selection)}&limit={PageSize}&continue={Uri.EscapeDataString(next)}";
            var page = format.ReadPage(await server.SendAsync(InFormat(new(HttpMethod.Get, path)), cancellation));
            foreach (var item in page.Items)
            {
                receive(item);
            }

            next = page.Next;
            if (next.Length == 0)
            {
                return page.Version;
            }
        }
    }

    /// <summary>The changes after a resourceVersion, until the server ends the watch.</summary>
    /// <exception cref="ApiException">The server reports an error, before or within the stream.</exception>
    public async IAsyncEnumerable<(string Type, Sighting<T> Item)> WatchAsync(
        Selection selection, string resourceVersion, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A connection that died silently would otherwise be read for ever.
        using var overdue = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        overdue.CancelAfter(WatchLength + TimeSpan.FromSeconds(30));

        var query = $"watch=true&allowWatchBookmarks=true&timeoutSeconds={(int)WatchLength.TotalSeconds}&resourceVersion={resourceVersion}";
        using var response = await server.OpenAsync(InFormat(new(HttpMethod.Get, $"{PathOf(selection)}&{query}")), overdue.Token);
        await foreach (var change in format.ReadChangesAsync(await response.Content.ReadAsStreamAsync(overdue.Token), overdue.Token))
        {
            yield return change;
        }
    }

    private async Task<T> SendAsync(ApiRequest request, CancellationToken cancellation) =>
        format.ReadObject(await server.SendAsync(InFormat(request), cancellation));

    private ApiRequest InFormat(ApiRequest request) => request with { Accept = format.MediaType };

    private static string PathOf(ObjectKey key) => $"{PathOf(key.Namespace)}/{Uri.EscapeDataString(key.Name)}";

    private static string PathOf(Selection selection) =>
        $"{PathOf(selection.Namespace)}?labelSelector={Uri.EscapeDataString(selection.Labels)}";

    private static string PathOf(string? @namespace)
    {
        var root = Kind.Group.Length == 0 ? $"api/{Kind.ApiVersion}" : $"apis/{Kind.Group}/{Kind.ApiVersion}";
        return @namespace is null ? $"{root}/{Kind.PluralName}" : $"{root}/namespaces/{@namespace}/{Kind.PluralName}";
    }
}

/// <summary>Which objects to list or watch: those of one namespace, or of all if it is null, that match a label selector.</summary>
internal sealed record Selection(string? Namespace, string Labels = "");
