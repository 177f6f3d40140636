using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Local;

namespace Sluice.Workflow.Publishing;

/// <summary>A file that was published as a symbolic link lives on in its task's directory, which a note there tells a clean-up.</summary>
public static class PublishedLinks
{
    private const string Notes = ".command.links";

    /// <summary>The first published link that still leads into a task's directory; null if there is none.</summary>
    public static string? FindInto(StorePath directory) =>
        directory.IsLocal && directory.Join(Notes).Path is var notes && Directory.Exists(notes)
            ? Directory.EnumerateFiles(notes).Select(File.ReadAllText).FirstOrDefault(link => LeadsInto(link, directory))
            : null;

    internal static void Note(StorePath source, StorePath link)
    {
        var directory = source;
        while (directory is not null && !File.Exists(directory.Join(TaskFiles.Order).Path))
        {
            directory = directory.Parent;
        }

        if (directory is not null)
        {
            Directory.CreateDirectory(directory.Join(Notes).Path);
            SmallFiles.Write(directory.Join(Notes).Join(Caching.Digests.Of(link.Path)), link.Path);
        }
    }

    private static bool LeadsInto(string link, StorePath directory) =>
        new FileInfo(link).LinkTarget is { } target && Links.RealPath(Path.GetDirectoryName(link)!) is { } folder
        && StorePath.Parse(folder).Resolve(target).Normalize() is var source
        && (source.IsWithin(directory) || source.IsWithin(StorePath.Parse(Links.RealPath(directory.Path)!)));
}
