using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Hosting;

/// <summary>Finds tasks in a work directory from outside a run.</summary>
public static class SessionTasks
{
    /// <summary>The hashes of the tries whose results the session's launches took, each once, in that order.</summary>
    public static async Task<IReadOnlyList<string>> ListAsync(
        FileSystem files, StorePath workDirectory, Guid session, CancellationToken cancellation)
    {
        var segments = await new JournalFolder(files, workDirectory, session).ReadAsync(cancellation);
        return [.. segments.SelectMany(segment => segment.Consumed).Where(Digests.IsOne).Distinct()];
    }

    public static StorePath DirectoryOf(StorePath workDirectory, string hash) => Digests.IsOne(hash)
        ? WorkDirectory.DirectoryOf(workDirectory, hash)
        : throw new ArgumentException($"'{hash}' is not a task's hash.", nameof(hash));

    /// <summary>The hashes of the first, the second and every further try at the task with this key.</summary>
    public static IEnumerable<string> TriesOf(string key) =>
        Enumerable.Range(1, int.MaxValue).Select(number => new TaskTry(key, number).Hash);
}
