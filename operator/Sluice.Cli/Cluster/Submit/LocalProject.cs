using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Storage;
using Sluice.Storage.Snapshots;

namespace Sluice.Cli.Cluster.Submit;

/// <param name="Name">Its path in the project.</param>
/// <param name="File">What it is or, for a link, leads to.</param>
internal sealed record ProjectFile(string Name, FileInfo File);

/// <summary>A pipeline's folder on this machine, without what earlier runs and tools have left in it.</summary>
internal sealed class LocalProject(StorePath folder, LocalInputs inputs)
{
    private const long LargestProject = 128 << 20;
    private const long LargestInputKept = 1 << 20;
    private const int MostFiles = 50_000;

    private static readonly string[] Leftovers = ["work", "results"];

    public StorePath Folder => folder;

    public List<ProjectFile> Read()
    {
        var files = Walk(folder).Take(MostFiles + 1).ToList();
        if (files.Count > MostFiles || files.Sum(file => file.File.Length) > LargestProject)
        {
            var largest = files.MaxBy(file => file.File.Length)!;
            throw new CommandException(
                $"{folder} holds more than a pipeline may: {Wording.Size(LargestProject)} in {Wording.Count(MostFiles, "file")}. "
                + $"Its largest is {largest.Name}, of {Wording.Size(largest.File.Length)}. Keep the pipeline apart from the data.");
        }

        return files.Count > 0 ? files : throw new CommandException($"{folder} holds no pipeline.");
    }

    /// <summary>An archive whose bytes, and so whose name, depend on nothing but the files.</summary>
    public Upload Pack()
    {
        using var archive = new MemoryStream();
        using (var writer = new SourceArchiveWriter(archive))
        {
            foreach (var (name, file) in Read())
            {
                // A pipe or a device has no length, and opening it might never end.
                using var content = file.Length == 0 ? null : file.OpenRead();
                writer.Add($"project/{name}", content, file.UnixFileMode.HasFlag(UnixFileMode.UserExecute));
            }
        }

        var bytes = archive.ToArray();
        var label = string.Concat(folder.Name.Where(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_').Take(40));
        return Upload.Of($".sluice/projects/{label}-{HexDigest.Of(bytes)[..12]}.tar.gz", bytes);
    }

    private IEnumerable<ProjectFile> Walk(StorePath directory, params string[] entered)
    {
        var entries = new DirectoryInfo(directory.Path).EnumerateFileSystemInfos();
        foreach (var entry in entries.OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            var path = directory.Join(entry.Name);
            var target = entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry;
            var files = target switch
            {
                _ when IsLeftOut(path, entry) => [],
                _ when Directory.Exists(target.FullName) && !entered.Contains(target.FullName) && !IsAround(target) =>
                    Walk(path, [.. entered, target.FullName]),
                FileInfo { Exists: true } file when file.Length <= LargestInputKept || !inputs.Holds(path) =>
                    [new(path.RelativeTo(folder)!, file)],
                _ => [],
            };
            foreach (var file in files)
            {
                yield return file;
            }
        }
    }

    // Hidden files are where tokens and histories lie, and a script that is submitted from a home folder must not take them along.
    private bool IsLeftOut(StorePath path, FileSystemInfo entry) =>
        entry.Name is ".git" or ".nextflow" or ".nf-test"
        || (entry.Name is ['.', ..] and not ".nf-core.yml" && path.Parent == folder)
        || (entry is DirectoryInfo && ((path.Parent == folder && Leftovers.Contains(entry.Name)) || inputs.OutputFolders.Contains(path)));

    private bool IsAround(FileSystemInfo target) => folder.IsWithin(StorePath.Parse(target.FullName));
}
