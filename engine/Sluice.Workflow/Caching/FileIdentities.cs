using System.Collections.Concurrent;
using System.Globalization;
using Sluice.Storage;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Caching;

/// <summary>The values of the <c>cache</c> directive.</summary>
internal enum CacheMode
{
    Off,
    Standard,
    Lenient,
    Deep,
}

/// <summary>Says what a file is, for a task's key, in words that change when its content does.</summary>
internal sealed class FileIdentities(FileSystem files, WorkDirectory work, LaunchMemory? memory, TimeProvider clock)
{
    // A small file is read, so that saving it again unchanged costs no task. Reading a large one would take too long.
    private const long LargestRead = 1 << 20;

    private readonly ConcurrentDictionary<UInt128, Lazy<Task<string>>> known = [];
    private readonly BucketListings listings = new(files, clock);

    /// <summary>
    /// A launch keeps its first answer, also through a recovery, so that a task is not run twice for an input that changed
    /// under it. Only a file on this disk, which the pipeline's own programs may write, is looked at every time.
    /// </summary>
    public Task<string> DescribeAsync(KeyedFile file, CacheMode mode, CancellationToken cancellation)
    {
        if (mode != CacheMode.Deep && work.IsImmutable(file.Path))
        {
            return Task.FromResult(file.Path.ToString());
        }

        var question = $"identity {mode} {file.IsStaged} {file.Changes} {file.Path}";
        Task<string> Look() => LookAsync(file, mode, cancellation);
        Task<string> Ask() => memory?.RecallOrAskAsync(question, Look) ?? Look();

        return mode != CacheMode.Deep && files.IsOnDisk(file.Path) && !Directory.Exists(file.Path.Path)
            ? Look()
            : known.GetOrAdd(Digests.ToNumber(Digests.Of(question)), _ => new(Ask)).Value;
    }

    private async Task<string> LookAsync(KeyedFile file, CacheMode mode, CancellationToken cancellation)
    {
        var listed = await listings.FindAsync(file.Path, file.Arrival, cancellation);
        return (listed?[0] ?? await files.StatAsync(file.Path, cancellation)) switch
        {
            null => $"{file.Path} (missing)",
            { IsDirectory: true } when !file.IsStaged => file.Path.ToString(),
            var entry => await DescribeAsync(entry, listed?.Skip(1), mode, cancellation),
        };
    }

    private async Task<string> DescribeAsync(FileEntry top, IEnumerable<FileEntry>? inside, CacheMode mode, CancellationToken cancellation)
    {
        var name = mode == CacheMode.Deep ? top.Path.Name : top.Path.ToString();
        if (!top.IsDirectory)
        {
            return $"{name} ({await MarkAsync(top, mode, cancellation)})";
        }

        // A folder that holds the work directory changes with every task, so only the files at its top count.
        var entries = work.Path.IsWithin(files.Locate(top.Path))
            ? files.ListAsync(top.Path, 1, cancellation).Where(entry => !entry.IsDirectory && !entry.Path.Name.StartsWith('.'))
            : inside?.ToAsyncEnumerable() ?? files.ListAsync(top.Path, int.MaxValue, cancellation);
        var marks = new List<string>();
        await foreach (var entry in entries.OrderBy(entry => entry.Path))
        {
            var mark = entry.IsDirectory || entry.IsBrokenLink ? "" : await MarkAsync(entry, mode, cancellation);
            marks.AddRange([entry.Path.RelativeTo(top.Path)!, mark]);
        }

        return $"{name} (folder {Digests.Of(marks)})";
    }

    private async Task<string> MarkAsync(FileEntry file, CacheMode mode, CancellationToken cancellation)
    {
        var content = (mode, file) switch
        {
            (CacheMode.Lenient, _) => "",
            (CacheMode.Deep, _) or (_, { Version: null, Size: <= LargestRead }) => await files.DigestAsync(file.Path, cancellation),
            _ => file.Version ?? file.Modified.ToUnixTimeMilliseconds().ToString(CultureInfo.InvariantCulture),
        };
        return $"{file.Size} bytes {content}".TrimEnd();
    }
}
