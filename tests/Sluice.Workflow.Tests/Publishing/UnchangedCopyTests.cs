using System.Collections.Concurrent;
using Sluice.Storage;
using Sluice.Workflow.Publishing;

namespace Sluice.Workflow.Tests.Publishing;

/// <summary>Where a copy has another version than its source, their checksums tell whether it is in place.</summary>
public sealed class UnchangedCopyTests : IDisposable
{
    // The check value of CRC-32C.
    private const string Digits = "123456789";
    private const uint ChecksumOfDigits = 0xE3069283;

    private readonly TemporaryFolder folder = new();
    private readonly CountingBucket bucket = new();
    private readonly FileSystem files;

    public UnchangedCopyTests() => files = new FileSystem().AddLocalDisk().Add("az", () => bucket);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("az://bucket/work", "az://bucket/results")]
    [InlineData("work", "az://bucket/results")]
    [InlineData("az://bucket/work", "results")]
    public async Task Only_a_file_with_other_content_is_copied_again(string work, string results)
    {
        var (source, target) = (folder.Root.Resolve(work), folder.Root.Resolve(results));
        await files.WriteTextAsync(source.Join("same"), Digits, Token);
        await files.WriteTextAsync(source.Join("edited"), Digits, Token);
        await files.WriteTextAsync(target.Join("same"), Digits, Token);
        await files.WriteTextAsync(target.Join("edited"), "987654321", Token);
        bucket.Transferred.Clear();
        using var publisher = new Publisher(files, TimeProvider.System);

        await publisher.PublishAsync(new(source, target, PublishMode.Copy, Overwrite.Standard), Token);

        Assert.Equal("edited", Assert.Single(bucket.Transferred));
        Assert.Equal(Digits, await files.ReadTextAsync(target.Join("edited"), Token));
    }

    public void Dispose()
    {
        files.Dispose();
        folder.Dispose();
    }

    /// <summary>No two of its objects have one version, and only a stat gives a checksum.</summary>
    private sealed class CountingBucket : IFileStore
    {
        private readonly MemoryStore store = new();

        /// <summary>The names of the files that were read, written or copied.</summary>
        public ConcurrentQueue<string> Transferred { get; } = [];

        public async Task<FileEntry?> StatAsync(StorePath path, CancellationToken cancellation)
        {
            var entry = await store.StatAsync(path, cancellation);
            if (entry is not { IsDirectory: false })
            {
                return entry;
            }

            using var reader = new StreamReader(await store.OpenReadAsync(path, cancellation));
            var checksum = await reader.ReadToEndAsync(cancellation) == Digits ? ChecksumOfDigits : 1u;
            return entry with { Version = $"{path}", Checksum = checksum };
        }

        public IAsyncEnumerable<FileEntry> ListAsync(StorePath folder, int depth, CancellationToken cancellation) =>
            store.ListAsync(folder, depth, cancellation).Select(entry => entry with { Version = $"{entry.Path}" });

        public Task<Stream> OpenReadAsync(StorePath path, CancellationToken cancellation) =>
            store.OpenReadAsync(Count(path), cancellation);

        public Task WriteAsync(StorePath path, Stream content, CancellationToken cancellation) =>
            store.WriteAsync(Count(path), content, cancellation);

        public Task<bool> TryCreateAsync(StorePath path, byte[] content, CancellationToken cancellation) =>
            store.TryCreateAsync(Count(path), content, cancellation);

        public Task CopyAsync(FileEntry source, StorePath target, CancellationToken cancellation) =>
            store.CopyAsync(source, Count(target), cancellation);

        public Task CreateDirectoryAsync(StorePath path, CancellationToken cancellation) => Task.CompletedTask;

        public Task DeleteAsync(StorePath path, CancellationToken cancellation) => store.DeleteAsync(path, cancellation);

        private StorePath Count(StorePath path)
        {
            Transferred.Enqueue(path.Name);
            return path;
        }
    }
}
