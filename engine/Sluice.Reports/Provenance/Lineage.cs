using System.Text.RegularExpressions;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Provenance;

/// <summary>Follows a file back through the tasks and operators that made it, to the files that the run was given.</summary>
public sealed partial class Lineage
{
    public const int MostTasks = 1000;
    public const int MostFiles = 10_000;

    private readonly LineageSource source;
    private readonly Queue<string> waiting = new();
    private readonly HashSet<string> seen = [];
    private readonly OrderedDictionary<string, LineageTask> tasks = [];
    private readonly OrderedDictionary<string, FileOrigin> steps = [];
    private readonly Dictionary<string, RunSummary?> launches = [];
    private readonly List<string> inputs = [];
    private bool isPartial;

    private Lineage(LineageSource source) => this.source = source;

    /// <summary>Null if the launch did not make the file.</summary>
    public static Task<FileLineage?> TraceAsync(string address, LineageSource source) =>
        new Lineage(source).TraceAsync(address.TrimEnd('/'));

    /// <summary>The address itself, then that of each folder around it.</summary>
    public static IEnumerable<string> Enclosing(string address)
    {
        for (var end = address.Length; end > 0; end = address.LastIndexOf('/', end - 1))
        {
            yield return address[..end];
        }
    }

    private async Task<FileLineage?> TraceAsync(string address)
    {
        Follow([address]);
        while (waiting.TryDequeue(out var file))
        {
            if (!await FollowTaskAsync(file) && !await FollowStepAsync(file))
            {
                inputs.Add(file);
            }
        }

        var run = await LaunchAsync(null);
        return tasks.Count + steps.Count == 0
            ? null
            : new(address, run is null ? null : run with { Params = null }, [.. tasks.Values], [.. steps.Values], inputs, isPartial);
    }

    private async Task<bool> FollowTaskAsync(string file)
    {
        if (TaskDirectory().Match(file) is not { Success: true } directory)
        {
            return false;
        }

        var hash = directory.Groups[1].Value + directory.Groups[2].Value;
        if (tasks.ContainsKey(hash))
        {
            return true;
        }

        if (tasks.Count == MostTasks)
        {
            isPartial = true;
            return true;
        }

        if (await source.TaskOf(hash) is not { } task)
        {
            return false;
        }

        var launch = await LaunchAsync(task.CachedFrom);
        var followed = Follow(task.Inputs ?? []);
        tasks[hash] = new(task with { Script = null, Environment = null, Inputs = followed }, launch?.Name, launch?.CommitId);
        return true;
    }

    private async Task<bool> FollowStepAsync(string file)
    {
        foreach (var place in Enclosing(file))
        {
            if (await source.OriginOf(place) is { } origin)
            {
                // A file within a folder that was copied comes from the same place within the original.
                steps.TryAdd(place, origin with { Sources = Follow(origin.Sources.Select(original => original + file[place.Length..])) });
                return true;
            }
        }

        return false;
    }

    // Returns the files that the lineage has room for.
    private List<string> Follow(IEnumerable<string> files)
    {
        var followed = new List<string>();
        foreach (var file in files)
        {
            if (seen.Count == MostFiles && !seen.Contains(file))
            {
                isPartial = true;
                break;
            }

            followed.Add(file);
            if (seen.Add(file))
            {
                waiting.Enqueue(file);
            }
        }

        return followed;
    }

    private async Task<RunSummary?> LaunchAsync(string? name) =>
        launches.TryGetValue(name ?? "", out var launch) ? launch : launches[name ?? ""] = await source.LaunchOf(name);

    [GeneratedRegex("/([0-9a-f]{2})/([0-9a-f]{30})(?:/|$)", RegexOptions.RightToLeft)]
    private static partial Regex TaskDirectory();
}
