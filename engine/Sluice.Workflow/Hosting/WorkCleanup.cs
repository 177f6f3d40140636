using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Hosting;

/// <summary>
/// Removes intermediate files from a work directory. It touches only folders that are named after a task's hash, so inputs,
/// published files and what sessions share stay, wherever they lie.
/// </summary>
public static class WorkCleanup
{
    // No upload that is still under way is this old.
    private static readonly TimeSpan Abandoned = TimeSpan.FromDays(2);

    /// <summary>Removes the tasks of every launch of a session, and then its journal. An interrupted removal can be repeated.</summary>
    /// <returns>How many task directories the session had.</returns>
    public static async Task<int> RemoveSessionAsync(
        FileSystem files, StorePath workDirectory, Guid session, TimeProvider clock, CancellationToken cancellation)
    {
        var journal = new JournalFolder(files, workDirectory, session);
        var segments = await journal.ReadAsync(cancellation);
        var hashes = segments.SelectMany(segment => segment.Consumed.Concat(segment.Unconsumed ?? [])).Where(Digests.IsOne);
        var directories = hashes.Select(hash => WorkDirectory.DirectoryOf(workDirectory, hash)).ToHashSet();
        if (directories.Count == 0)
        {
            return 0;
        }

        await Parallel.ForEachAsync(directories, FileTrees.InParallel(cancellation), async (directory, token) =>
        {
            // First, so that nobody takes half a directory for a result.
            await files.DeleteAsync(directory.Join(TaskFiles.Result), token);
            await files.DeleteAsync(directory, token);
        });
        foreach (var upload in await FindAbandonedUploadsAsync(files, workDirectory, directories, clock, cancellation))
        {
            await files.AbortAsync(upload, cancellation);
        }

        await files.DeleteAsync(journal.Path.Parent!, cancellation);
        return directories.Count;
    }

    /// <summary>The unfinished uploads into the task directories that are being removed, and the old ones of any task.</summary>
    public static async Task<IReadOnlyList<UnfinishedUpload>> FindAbandonedUploadsAsync(
        FileSystem files, StorePath workDirectory, IReadOnlySet<StorePath> removed, TimeProvider clock, CancellationToken cancellation)
    {
        bool IsRemoved(StorePath? path) => path is not null && (removed.Contains(path) || IsRemoved(path.Parent));

        var uploads = await files.ListUploadsAsync(workDirectory, cancellation);
        return [.. uploads.Where(upload => IsRemoved(upload.Path) || clock.GetUtcNow() - upload.Started > Abandoned)];
    }
}
