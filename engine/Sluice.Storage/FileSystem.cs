using System.Runtime.CompilerServices;
using Sluice.Storage.Local;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage;

/// <summary>
/// The files that one run can reach. It starts empty; each store or folder is added by name, so a sandbox is simply a
/// file system to which the local disk was never added.
/// </summary>
public sealed class FileSystem : IDisposable
{
    private readonly Dictionary<string, Lazy<IFileStore>> schemes = [];
    private readonly List<(StorePath Folder, IFileStore Store)> mounts = [];
    private readonly List<(StorePath Folder, StorePath Target)> aliases = [];

    /// <summary>How the remote stores are reached; null if there are none.</summary>
    public StoreSettings? Settings { get; private set; }

    /// <summary>Is told of the memory that reading a whole file is about to take, and may refuse it by throwing.</summary>
    public Action<long>? ReserveMemory { get; set; }

    public FileSystem AddLocalDisk() => Add(StorePath.LocalScheme, () => new LocalStore());

    /// <summary>Adds the remote stores, configured by the variables that their SDKs read, such as <c>AWS_ENDPOINT_URL</c>.</summary>
    /// <param name="variables">The settings.</param>
    /// <param name="useAmbientIdentity">Whether, without keys, the SDK may look for this process's own identity.</param>
    public FileSystem AddObjectStores(IReadOnlyDictionary<string, string> variables, bool useAmbientIdentity) =>
        AddRemoteStores(new(variables, useAmbientIdentity ? Trust.Full : Trust.None));

    /// <summary>Adds every store that is reached over the network, and the mirrors that stand in for them.</summary>
    public FileSystem AddRemoteStores(StoreSettings settings)
    {
        Settings = settings;
        return RemoteStores.AddTo(this, settings);
    }

    /// <summary>Serves a URL scheme from a store that is opened on first use.</summary>
    public FileSystem Add(string scheme, Func<IFileStore> open)
    {
        schemes[scheme] = new(open);
        return this;
    }

    /// <summary>Serves one folder from a store of its own.</summary>
    public FileSystem Mount(StorePath folder, IFileStore store)
    {
        mounts.Add((folder, store));
        return this;
    }

    /// <summary>Makes <paramref name="folder"/> another name for <paramref name="target"/>.</summary>
    public FileSystem Alias(StorePath folder, StorePath target)
    {
        aliases.Add((folder, target));
        return this;
    }

    /// <summary>The same files, with the store of each scheme behind a decorator, which hides that it may be the disk.</summary>
    public FileSystem Through(Func<IFileStore, IFileStore> decorate)
    {
        var view = new FileSystem { ReserveMemory = ReserveMemory, Settings = Settings };
        view.mounts.AddRange(mounts);
        view.aliases.AddRange(aliases);
        foreach (var (scheme, store) in schemes)
        {
            view.Add(scheme, () => decorate(store.Value));
        }

        return view;
    }

    /// <summary>Where a path's bytes really are.</summary>
    public StorePath Locate(StorePath path)
    {
        var normal = path.Normalize();
        foreach (var (folder, target) in aliases)
        {
            if (normal.RelativeTo(folder) is { } relative)
            {
                return target.Join(relative);
            }
        }

        return MirrorOf(normal) ?? normal;
    }

    /// <summary>Whether the path is on this machine's disk, where links and permissions exist.</summary>
    public bool IsOnDisk(StorePath path) => path.IsLocal && Route(path).Store is LocalStore;

    public async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation)
    {
        var (store, located) = Route(path);
        return await store.StatAsync(located, cancellation) is { } entry ? entry with { Path = path } : null;
    }

    /// <summary>The files and folders down to <paramref name="depth"/> levels below a folder; none if it is missing.</summary>
    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        ListAsync(folder, "", depth, cancellation);

    /// <summary>As much of a listing as has names that start with <paramref name="start"/>.</summary>
    public async IAsyncEnumerable<FileEntry> ListAsync(
        StorePath folder, string start, int depth, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (store, located) = Route(folder);
        await foreach (var entry in store.ListAsync(located, start, depth, cancellation))
        {
            yield return located == folder ? entry : entry with { Path = folder.Join(entry.Path.RelativeTo(located)!) };
        }
    }

    public Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation)
    {
        var (store, located) = Route(path);
        return store.OpenReadAsync(located, cancellation);
    }

    /// <summary>Replaces a file, making its folders. Readers see the old file or the whole new one.</summary>
    public Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation) =>
        WriteAsync(path, content, ObjectAttributes.None, cancellation);

    public Task WriteAsync(StorePath path, Stream content, ObjectAttributes attributes, CancellationToken cancellation)
    {
        var (store, located) = RouteChange(path);
        return store.WriteAsync(located, content, attributes, cancellation);
    }

    /// <inheritdoc cref="IFileStore.TryCreateAsync"/>
    public Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation)
    {
        var (store, located) = RouteChange(path);
        return store.TryCreateAsync(located, content, cancellation);
    }

    /// <summary>Copies one file, server-side if both ends are in one store.</summary>
    public Task CopyFileAsync(FileEntry source, StorePath target, CancellationToken cancellation) =>
        CopyFileAsync(source, target, ObjectAttributes.None, cancellation);

    public async Task CopyFileAsync(FileEntry source, StorePath target, ObjectAttributes attributes, CancellationToken cancellation)
    {
        var (from, to) = (Route(source.Path), RouteChange(target));
        var isExecutable = source.IsExecutable;
        if (from.Store == to.Store)
        {
            await to.Store.CopyAsync(source with { Path = from.Path }, to.Path, attributes, cancellation);
        }
        else
        {
            isExecutable |= await Download.RepeatIfGarbledAsync(async () =>
            {
                await using var content = await from.Store.OpenReadAsync(from.Path, cancellation);
                await to.Store.WriteAsync(to.Path, content, attributes, cancellation);
                return content is Download { IsExecutable: true };
            });
        }

        if (isExecutable && to.Store is LocalStore)
        {
            LocalStore.MakeExecutable(to.Path);
        }
    }

    public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation)
    {
        var (store, located) = RouteChange(path);
        return store.CreateDirectoryAsync(located, cancellation);
    }

    /// <inheritdoc cref="IFileStore.DeleteAsync"/>
    public Task DeleteAsync(StorePath path, CancellationToken cancellation)
    {
        var (store, located) = RouteChange(path);
        return store.DeleteAsync(located, cancellation);
    }

    /// <inheritdoc cref="IFileStore.ListUploadsAsync"/>
    public Task<IReadOnlyList<UnfinishedUpload>> ListUploadsAsync(StorePath folder, CancellationToken cancellation)
    {
        var (store, located) = Route(folder);
        return store.ListUploadsAsync(located, cancellation);
    }

    public Task AbortAsync(UnfinishedUpload upload, CancellationToken cancellation) =>
        RouteChange(upload.Path).Store.AbortAsync(upload, cancellation);

    public void Dispose()
    {
        foreach (var store in schemes.Values.Where(store => store.IsValueCreated))
        {
            (store.Value as IDisposable)?.Dispose();
        }
    }

    private StorePath? MirrorOf(StorePath path) => path.IsLocal ? null : Settings?.Current.Mirrors.Find(path);

    private (IFileStore Store, StorePath Path) RouteChange(StorePath path) => MirrorOf(path.Normalize()) is null
        ? Route(path)
        : throw new IOException($"Cannot change {path.Shown}: it is read from a mirror.");

    private (IFileStore Store, StorePath Path) Route(StorePath path)
    {
        var located = Locate(path);
        foreach (var (folder, mounted) in mounts)
        {
            if (located.IsWithin(folder))
            {
                return (mounted, located);
            }
        }

        if (schemes.TryGetValue(located.Scheme, out var store))
        {
            return (store.Value, located);
        }

        return located.IsLocal
            ? (AbsentStore.Instance, located)
            : throw new IOException($"Cannot reach {path}: {located.Scheme}:// addresses are not supported.");
    }
}
