namespace Sluice.Storage;

/// <summary>A store that passes each call on to another. A decorator says to which, and overrides only what it changes.</summary>
public abstract class ForwardingStore : IFileStore
{
    public Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation) => ToRead(path).StatAsync(path, cancellation);

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        ToRead(folder).ListAsync(folder, depth, cancellation);

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, string start, int depth, CancellationToken cancellation) =>
        ToRead(folder).ListAsync(folder, start, depth, cancellation);

    public virtual Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation) =>
        ToRead(path).OpenReadAsync(path, cancellation);

    public Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation) =>
        WriteAsync(path, content, ObjectAttributes.None, cancellation);

    public virtual Task WriteAsync(StorePath path, Stream content, ObjectAttributes attributes, CancellationToken cancellation) =>
        ToChange(path).WriteAsync(path, content, attributes, cancellation);

    public virtual Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) =>
        ToChange(path).TryCreateAsync(path, content, cancellation);

    public Task CopyAsync(FileEntry source, StorePath target, CancellationToken cancellation) =>
        CopyAsync(source, target, ObjectAttributes.None, cancellation);

    public virtual Task CopyAsync(FileEntry source, StorePath target, ObjectAttributes attributes, CancellationToken cancellation) =>
        ToChange(target).CopyAsync(source, target, attributes, cancellation);

    public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation) =>
        ToChange(path).CreateDirectoryAsync(path, cancellation);

    public Task DeleteAsync(StorePath path, CancellationToken cancellation) => ToChange(path).DeleteAsync(path, cancellation);

    public Task<IReadOnlyList<UnfinishedUpload>> ListUploadsAsync(StorePath folder, CancellationToken cancellation) =>
        ToRead(folder).ListUploadsAsync(folder, cancellation);

    public Task AbortAsync(UnfinishedUpload upload, CancellationToken cancellation) =>
        ToChange(upload.Path).AbortAsync(upload, cancellation);

    protected abstract IFileStore ToRead(StorePath path);

    protected virtual IFileStore ToChange(StorePath path) => ToRead(path);
}
