using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Cli.History;

/// <summary>Finds and empties the directories in which runs did their tasks.</summary>
internal static class TaskDirectories
{
    /// <summary>Only a folder that is named after its task's hash counts, so that no damaged record can point at anything else.</summary>
    public static IEnumerable<StorePath> Of(RunHistory history, IEnumerable<RunRecord> runs) => runs
        .SelectMany(history.TasksOf)
        .Where(task => task is { Hash: { Length: > 2 } hash, Directory: { } directory }
            && directory.EndsWith($"/{hash[..2]}/{hash[2..]}", StringComparison.Ordinal))
        .Select(task => StorePath.Parse(task.Directory!))
        .Distinct();

    public static async Task RemoveAllButLogsAsync(FileSystem files, StorePath directory, CancellationToken cancellation)
    {
        foreach (var entry in await files.ListAsync(directory, depth: 1, cancellation).ToListAsync(cancellation))
        {
            if (!TaskFiles.IsOne(entry.Path.Name) || entry.Path.Name == TaskFiles.Result)
            {
                await files.DeleteAsync(entry.Path, cancellation);
            }
        }
    }
}
