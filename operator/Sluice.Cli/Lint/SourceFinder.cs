using Sluice.Cli.CommandLine;
using Sluice.Storage;
using Sluice.Storage.Globs;

namespace Sluice.Cli.Lint;

internal enum SourceKind
{
    Script,
    Config,
    Groovy,

    /// <summary>A manifest or a config, in YAML or JSON.</summary>
    Data,
}

/// <summary>Finds the source files under the paths that a user named, and names them as the user would.</summary>
internal sealed class SourceFinder(StorePath launchDirectory, IReadOnlyList<string> excludedPatterns)
{
    private static readonly string[] Skipped = [".git", ".lineage", ".nextflow", ".nf-test", "work", "nf-test.config"];

    private readonly List<Glob> excluded = [.. excludedPatterns.Select(pattern => new Glob(StorePath.Parse(pattern).Normalize().Path))];

    /// <summary>Null for a file that holds no code.</summary>
    public static SourceKind? KindOf(string file) => Path.GetExtension(file) switch
    {
        ".nf" => SourceKind.Script,
        ".config" => SourceKind.Config,
        ".groovy" => SourceKind.Groovy,
        ".test" when file.EndsWith(".nf.test", StringComparison.Ordinal) => SourceKind.Groovy,
        ".yaml" or ".yml" or ".json" => SourceKind.Data,
        _ => null,
    };

    public List<string> Find(IEnumerable<string> paths) => [.. paths.SelectMany(FindUnder).Distinct()];

    private static bool IsWanted(FileInfo file, string path) => KindOf(path) switch
    {
        // Nothing tells a config from the other data in a folder.
        SourceKind.Data => file.Extension != ".json"
            && File.Exists(file.FullName) && ManifestCheck.KindLine.IsMatch(TextDecoding.Decode(File.ReadAllBytes(file.FullName))),

        // Elsewhere, such a file is a template or a program for another Groovy.
        SourceKind.Groovy when file.Extension == ".groovy" => path.Split('/').Contains("lib"),
        var kind => kind is not null,
    };

    private IEnumerable<string> FindUnder(string path)
    {
        var location = launchDirectory.Resolve(path).Path;
        if (Directory.Exists(location))
        {
            return Search(new DirectoryInfo(location), path == "." ? "" : path);
        }

        return File.Exists(location) ? [path] : throw new CommandException($"There is no file or folder {path}.");
    }

    private IEnumerable<string> Search(DirectoryInfo folder, string shownAs) => folder.EnumerateFileSystemInfos()
        .OrderBy(entry => entry.Name, StringComparer.Ordinal)
        .Select(entry => (Entry: entry, Path: Path.Join(shownAs, entry.Name)))
        .Where(found => !Skipped.Contains(found.Entry.Name))
        .Where(found => !excluded.Exists(glob => glob.IsMatch(found.Entry.Name) || glob.IsMatch(found.Path)))
        .SelectMany(found => found.Entry switch
        {
            // A link to a folder may lead round in a loop.
            DirectoryInfo { LinkTarget: null } inner => Search(inner, found.Path),
            FileInfo file when IsWanted(file, found.Path) => [found.Path],
            _ => [],
        });
}
