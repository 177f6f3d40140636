using System.Globalization;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Staging.Transfers;

/// <summary>Records what a task left in its directory, and tells later whether it is still there.</summary>
public static class Manifests
{
    private const long LargestDigested = 1 << 20;

    /// <summary>The first output that is gone or differs from its record; null if all are as they were.</summary>
    public static async Task<string?> FindDamageAsync(
        FileSystem files, StorePath directory, IReadOnlyList<OutputFile> manifest, CancellationToken cancellation)
    {
        var entries = await LookAsync(files, directory, [.. manifest.Select(file => file.Name)], cancellation);
        return await FindDamageAsync(files, directory, manifest, entries, cancellation);
    }

    /// <summary>The same, for a caller that has listed the directory already.</summary>
    public static async Task<string?> FindDamageAsync(
        FileSystem files, StorePath directory, IReadOnlyList<OutputFile> manifest, IEnumerable<FileEntry> entries,
        CancellationToken cancellation)
    {
        var stored = ByName(entries, directory);
        foreach (var file in manifest)
        {
            if (!stored.TryGetValue(file.Name, out var entry) || !await IsIntactAsync(files, file, entry, cancellation))
            {
                return file.Name;
            }
        }

        return null;
    }

    /// <summary>Completes a result with the outputs that lie in a folder where no script ran.</summary>
    public static async Task<TaskResult> SurveyAsync(
        FileSystem files, TaskOrder order, StorePath directory, TaskResult result, CancellationToken cancellation)
    {
        var matches = await OutputMatching.MatchAsync(files, order, directory, cancellation);
        var outputs = new SortedDictionary<string, FileEntry>(StringComparer.Ordinal);
        foreach (var match in matches.SelectMany(names => names))
        {
            foreach (var entry in await files.WalkAsync(directory.Join(match), cancellation))
            {
                outputs[entry.Path.RelativeTo(directory)!] = entry;
            }
        }

        return result with { Matches = matches, Manifest = await DescribeAsync(files, directory, outputs, cancellation) };
    }

    /// <param name="files">The file system.</param>
    /// <param name="directory">Where the outputs are stored.</param>
    /// <param name="outputs">Each by its name, as the task wrote it.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IOException">The store does not hold what the task wrote.</exception>
    internal static async Task<IReadOnlyList<OutputFile>> DescribeAsync(
        FileSystem files, StorePath directory, SortedDictionary<string, FileEntry> outputs, CancellationToken cancellation)
    {
        var stored = ByName(await LookAsync(files, directory, [.. outputs.Keys], cancellation), directory);
        var manifest = new List<OutputFile>();
        foreach (var (name, written) in outputs)
        {
            // A task's streams can be outputs too, and their size changes where a secret value is sealed in them.
            if (!stored.TryGetValue(name, out var entry) || (entry.Size != written.Size && !SealingStore.IsText(entry.Path)))
            {
                throw new IOException($"The output '{name}' did not reach {directory} whole.");
            }

            var isDigested = entry is { IsDirectory: false, Version: null, Size: <= LargestDigested };
            manifest.Add(new OutputFile(name)
            {
                IsDirectory = written.IsDirectory,
                IsExecutable = written.IsExecutable,
                Size = entry.Size,
                Stamp = written.IsDirectory ? null : StampOf(entry),
                Digest = isDigested ? await files.DigestAsync(entry.Path, cancellation) : null,
            });
        }

        return manifest;
    }

    // On a disk each file is asked after, since the folder also holds inputs of any size. In a store one listing is cheaper.
    private static async Task<IEnumerable<FileEntry>> LookAsync(
        FileSystem files, StorePath directory, string[] names, CancellationToken cancellation) =>
        files.IsOnDisk(directory) || names.Length == 0
            ? (await Task.WhenAll(names.Select(name => files.StatAsync(directory.Join(name), cancellation)))).OfType<FileEntry>()
            : await files.ListAsync(directory, int.MaxValue, cancellation).Append(new(directory, IsDirectory: true))
                .ToListAsync(cancellation);

    private static Dictionary<string, FileEntry> ByName(IEnumerable<FileEntry> entries, StorePath directory) =>
        entries.DistinctBy(entry => entry.Path).ToDictionary(entry => entry.Path.RelativeTo(directory)!);

    private static async Task<bool> IsIntactAsync(FileSystem files, OutputFile file, FileEntry entry, CancellationToken cancellation) =>
        file.IsDirectory
            ? entry.IsDirectory
            : entry.Size == file.Size
                && (StampOf(entry) == file.Stamp
                    || (file.Digest is { } digest && digest == await files.DigestAsync(entry.Path, cancellation)));

    private static string StampOf(FileEntry entry) => entry.Version ?? entry.Modified.UtcTicks.ToString(CultureInfo.InvariantCulture);
}
