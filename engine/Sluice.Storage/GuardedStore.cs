namespace Sluice.Storage;

/// <summary>A store in which no change begins without leave. Disposing of it disposes of the store.</summary>
/// <param name="store">The store itself.</param>
/// <param name="beforeChange">Throws to refuse a change to a path.</param>
public sealed class GuardedStore(IFileStore store, Action<StorePath> beforeChange) : ForwardingStore, IDisposable
{
    public void Dispose() => (store as IDisposable)?.Dispose();

    protected override IFileStore ToRead(StorePath path) => store;

    protected override IFileStore ToChange(StorePath path)
    {
        beforeChange(path);
        return store;
    }
}
