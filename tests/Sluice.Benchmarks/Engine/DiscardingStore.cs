using Sluice.Storage;

namespace Sluice.Benchmarks.Engine;

/// <summary>A bucket that takes every write and stays empty, so that the memory that is measured is the engine's.</summary>
internal sealed class DiscardingStore : IFileStore
{
    private int requests;

    public int Requests => requests;

    public Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation) => Answer<FileEntry?>(null);

    public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
        Answer(AsyncEnumerable.Empty<FileEntry>()).Result;

    public Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation) =>
        throw Answer(new FileNotFoundException($"No such file: {path}")).Result;

    public Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation) => Answer(true);

    public Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) => Answer(true);

    public Task CopyAsync(FileEntry source, StorePath target, CancellationToken cancellation) => Answer(true);

    public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation) => Answer(true);

    public Task DeleteAsync(StorePath path, CancellationToken cancellation) => Answer(true);

    private Task<T> Answer<T>(T answer)
    {
        Interlocked.Increment(ref requests);
        return Task.FromResult(answer);
    }
}
