using System.Collections.Concurrent;
using System.Net;
using k8s;
using k8s.Models;
using Sluice.Operator.Cluster;

namespace Sluice.Operator.Control;

/// <summary>Keeps a copy of the selected objects, by one list and then a watch for each selection.</summary>
internal sealed partial class Informer<T>(
    Resources<T> resources, IReadOnlyList<Selection> selections, TimeProvider clock, ILogger<Informer<T>> logger)
    where T : class, IKubernetesObject<V1ObjectMeta>
{
    private readonly ConcurrentDictionary<ObjectKey, T> items = [];
    private readonly Dictionary<Selection, TaskCompletionSource> listed = selections.ToDictionary(
        selection => selection, _ => new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));

    /// <summary>An object was added, changed or deleted. The copy is up to date by then.</summary>
    public event Action<T>? Changed;

    /// <summary>Completes when the copy is first whole.</summary>
    public Task Synced => Task.WhenAll(listed.Values.Select(list => list.Task));

    public IEnumerable<T> Items => items.Select(pair => pair.Value);

    public T? Find(ObjectKey key) => items.GetValueOrDefault(key);

    public Task RunAsync(CancellationToken cancellation) =>
        Task.WhenAll(selections.Select(selection => FollowAsync(selection, cancellation)));

    private async Task FollowAsync(Selection selection, CancellationToken cancellation)
    {
        string? version = null;
        for (var failures = 1; ; failures++)
        {
            try
            {
                version ??= await ListAsync(selection, cancellation);
                await foreach (var (type, item) in resources.WatchAsync(selection, version, cancellation))
                {
                    Apply(type, item);
                    version = item.Version;
                    failures = 1;
                }

                failures = 1;
            }
            catch (Exception error) when (IsInterruption(error))
            {
                cancellation.ThrowIfCancellationRequested();
                LogInterruption(typeof(T).Name, error.Message);

                // The server says so when it no longer has, or never had, our version. A broken connection loses nothing.
                version = error is ApiException { Status: HttpStatusCode.Gone or HttpStatusCode.GatewayTimeout } ? null : version;
            }

            await Task.Delay(Backoff.After(failures), clock, cancellation);
        }
    }

    private async Task<string> ListAsync(Selection selection, CancellationToken cancellation)
    {
        var missing = items.Keys.Where(key => selection.Namespace is null || key.Namespace == selection.Namespace).ToHashSet();
        var version = await resources.ListAsync(selection, Receive, cancellation);
        foreach (var key in missing)
        {
            Remove(key);
        }

        listed[selection].TrySetResult();
        return version;

        void Receive(Sighting<T> item)
        {
            missing.Remove(item.Key);
            Store(item);
        }
    }

    private void Apply(string type, Sighting<T> item)
    {
        if (type is "ADDED" or "MODIFIED")
        {
            Store(item);
        }
        else if (type is "DELETED")
        {
            Remove(item.Key);
        }
    }

    private void Store(Sighting<T> seen)
    {
        T item;
        try
        {
            item = seen.Read();
        }
        catch (InvalidDataException error)
        {
            LogUnreadable(typeof(T).Name, seen.Key, error.Message);
            return;
        }

        item.Metadata.ManagedFields = null;
        items[seen.Key] = item;
        Changed?.Invoke(item);
    }

    private void Remove(ObjectKey key)
    {
        if (items.TryRemove(key, out var item))
        {
            Changed?.Invoke(item);
        }
    }

    private static bool IsInterruption(Exception error) =>
        error is ApiException or IOException or HttpRequestException or InvalidDataException or OperationCanceledException;

    [LoggerMessage(LogLevel.Warning, "The watch of {Kind} was interrupted: {Cause}")]
    private partial void LogInterruption(string kind, string cause);

    [LoggerMessage(LogLevel.Error, "{Kind} {Key} cannot be read: {Cause}")]
    private partial void LogUnreadable(string kind, ObjectKey key, string cause);
}
