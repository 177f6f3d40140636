using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sluice.Cli.CommandLine;
using Sluice.Staging.Pods;
using Sluice.Storage;
using Sluice.Storage.Globs;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>A file that goes into the run's launch directory.</summary>
/// <param name="Name">Its path there.</param>
/// <param name="Size">In bytes.</param>
/// <param name="Open">Reads it from the start.</param>
internal sealed record Upload(string Name, long Size, Func<Stream> Open)
{
    public static Upload Of(string name, byte[] content) => new(name, content.Length, () => new MemoryStream(content, writable: false));
}

/// <summary>
/// Finds the files of this machine that parameters and sample sheets name. The run's launch directory stands in for the current
/// folder, so a relative path means on the cluster what it means here, and only the other paths must be written anew.
/// </summary>
internal sealed partial class LocalInputs(StorePath current)
{
    public static readonly StorePath LaunchDirectory = StorePath.Parse($"{SharedVolume.Root}/launch");

    private const string ElsewhereFolder = "_local";
    private const int MostFiles = 100_000;

    // A parameter such as --shell /bin/bash or --tmp /tmp means the container's.
    private static readonly string[] SystemFolders = ["bin", "dev", "etc", "lib", "proc", "sbin", "sys", "usr"];

    private readonly SortedDictionary<string, Upload> files = new(StringComparer.Ordinal);
    private readonly HashSet<StorePath> readSheets = [];

    public IReadOnlyCollection<Upload> Files => files.Values;

    /// <summary>The folders of this machine that parameters name for results.</summary>
    public HashSet<StorePath> OutputFolders { get; } = [];

    public bool Holds(StorePath file) => files.ContainsKey(NameOf(file));

    /// <summary>What the cluster calls a folder for results. One that it cannot have is refused before any compute is spent.</summary>
    public string NoteOutput(string option, string folder)
    {
        var path = current.Resolve(folder).Normalize();
        OutputFolders.Add(path);
        return !path.IsLocal || path.IsWithin(LaunchDirectory) ? folder : path.RelativeTo(current) switch
        {
            null => throw new CommandException(
                $"The cluster cannot write to {folder} ({option}). Give a bucket prefix, or a relative folder such as 'results' "
                + "and fetch it with 'kubectl sluice outputs --download'."),
            var name when folder.StartsWith('/') => name.Length == 0 ? "." : name,
            _ => folder,
        };
    }

    /// <summary>Notes the files that the parameters name, and returns the parameters as the cluster needs them.</summary>
    public async Task<JsonObject> CollectAsync(JsonObject parameters, CancellationToken cancellation)
    {
        using var disk = new FileSystem().AddLocalDisk();
        return (await VisitAsync(parameters, ""))!.AsObject();

        async Task<JsonNode?> VisitAsync(JsonNode? node, string name)
        {
            switch (node)
            {
                case JsonObject map:
                    var fields = new JsonObject();
                    foreach (var (key, value) in map)
                    {
                        fields[key] = await VisitAsync(value, key);
                    }

                    return fields;
                case JsonArray list:
                    var items = new JsonArray();
                    foreach (var item in list)
                    {
                        items.Add(await VisitAsync(item, name));
                    }

                    return items;
                case JsonValue value when value.TryGetValue(out string? text) && NamesOutput.IsMatch(name) && !IsFile(text):
                    return NoteOutput($"--{name}", text);
                case JsonValue value when value.TryGetValue(out string? text):
                    return await TakeAsync(disk, text, current, cancellation) ?? await TakeListAsync(disk, text, cancellation);
                default:
                    return node?.DeepClone();
            }
        }
    }

    private async Task<string> TakeListAsync(FileSystem disk, string text, CancellationToken cancellation)
    {
        if (!text.Contains(',') || Glob.IsPattern(text))
        {
            return text;
        }

        var parts = text.Split(',');
        for (var index = 0; index < parts.Length; index++)
        {
            parts[index] = await TakeAsync(disk, parts[index], current, cancellation) ?? parts[index];
        }

        return string.Join(',', parts);
    }

    /// <returns>What the cluster calls the file, folder or pattern; null if the text names nothing here.</returns>
    private async Task<string?> TakeAsync(FileSystem disk, string text, StorePath from, CancellationToken cancellation)
    {
        if (!MayBePath(text) || from.Resolve(text).Normalize() is not { IsLocal: true } path || (IsSystems(path) && !IsUsers(path)))
        {
            return null;
        }

        var found = Path.Exists(path.Path) ? [path] : await MatchAsync(disk, text, from, cancellation);
        if (found.Count == 0)
        {
            return null;
        }

        foreach (var match in found)
        {
            await AddAsync(disk, match, cancellation);
        }

        var meansTheSame = from != current || (!StorePath.Parse(text).IsAbsolute && path.IsWithin(current));
        return meansTheSame ? text : LaunchDirectory.Join(NameOf(path)).Path + (text.EndsWith('/') ? "/" : "");
    }

    // Without a folder or an extension, a text such as * or [A-Z]+ is more likely a pattern for something else.
    private static async Task<List<StorePath>> MatchAsync(FileSystem disk, string text, StorePath from, CancellationToken cancellation) =>
        Glob.IsPattern(text) && PathLike.IsMatch(text) && from.Resolve(Glob.Split(text).Folder).Normalize().Parent is not null
            ? [.. (await disk.GlobAsync(from, text, new(EntryFilter.Any), cancellation)).Select(entry => entry.Path)]
            : [];

    private async Task AddAsync(FileSystem disk, StorePath path, CancellationToken cancellation)
    {
        var entries = await disk.WalkAsync(path, cancellation);
        if (entries.FirstOrDefault(entry => entry.IsBrokenLink) is { } broken)
        {
            throw new CommandException($"The input {broken.Path} is a link that leads nowhere.");
        }

        foreach (var entry in entries.Where(entry => !entry.IsDirectory))
        {
            files.TryAdd(NameOf(entry.Path), new(NameOf(entry.Path), entry.Size, () => File.OpenRead(entry.Path.Path)));
        }

        if (files.Count > MostFiles)
        {
            throw new CommandException($"With {path}, more than {MostFiles} files would be uploaded. Put them in a bucket and name that.");
        }

        if (entries is [{ IsDirectory: false } file] && SheetCells.IsSheet(file) && readSheets.Add(path))
        {
            var rewritten = await SheetCells.RewriteAsync(path, async cell =>
                await TakeAsync(disk, cell, current, cancellation) ?? await TakeAsync(disk, cell, path.Parent!, cancellation) ?? cell);
            files[NameOf(path)] = rewritten is null ? files[NameOf(path)] : Upload.Of(NameOf(path), rewritten);
        }
    }

    private bool IsFile(string text) => current.Resolve(text) is { IsLocal: true } path && File.Exists(path.Path);

    // People also work below a system folder, such as in /usr/src/app.
    private bool IsUsers(StorePath path) => current.Key.Contains('/') && path.IsWithin(current);

    private string NameOf(StorePath path) => path.RelativeTo(current) ?? $"{ElsewhereFolder}{path.Path}";

    private static bool MayBePath(string text) =>
        text is { Length: > 0 and < 4096 } and not ("." or "..")
        && !text.AsSpan().ContainsAny('\0', '\n') && !text.Contains("${", StringComparison.Ordinal);

    private static bool IsSystems(StorePath path) => path.Key is "" or "tmp" || SystemFolders.Contains(path.Key.Split('/')[0]);

    [GeneratedRegex("^(out(put)?|results?|publish|trace)[_-]?(dir|directory|folder)$|^(out|output|results)$", RegexOptions.IgnoreCase)]
    private static partial Regex NamesOutput { get; }

    [GeneratedRegex(@"/|\.[\w{]")]
    private static partial Regex PathLike { get; }
}
