using System.Diagnostics;
using Sluice.Staging.Documents;
using Sluice.Staging.Launching;
using Sluice.Storage;
using Sluice.Storage.Local;

namespace Sluice.Staging.Transfers;

/// <summary>Makes a folder on this disk ready for a task to run in.</summary>
public static class StageIn
{
    /// <exception cref="IOException">An input is missing or cannot be fetched.</exception>
    public static Task PrepareAsync(
        FileSystem files, TaskOrder order, StorePath scratch, LaunchOptions options, CancellationToken cancellation) =>
        RunAsync(files, order, scratch, options, cancellation);

    /// <summary>Prepares the folder and says what it copied; null if it only linked.</summary>
    /// <exception cref="IOException">An input is missing or cannot be fetched.</exception>
    public static async Task<Transfer?> RunAsync(
        FileSystem files, TaskOrder order, StorePath scratch, LaunchOptions options, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        WriteControlFiles(order, scratch, options);

        // Outer names first: an input may be staged inside the folder of another.
        var inputs =
            order.Inputs.Select(input => (Input: input, Source: StorePath.Parse(input.Source), Target: Inside(scratch, input.Name)));
        var routes =
            inputs.OrderBy(route => route.Target).ToLookup(route => !route.Input.IsPrivate && IsLinked(files, order, route.Source));
        var copying = routes.Contains(false) ? CopyAsync(files, [.. routes[false]], cancellation) : Task.FromResult(0L);
        await Task.WhenAll(
            copying, order.Project is { } project ? ProjectArchives.UnpackAsync(files, project, cancellation) : Task.CompletedTask);
        foreach (var (_, source, target) in routes[true])
        {
            await Links.CreateAsync(files, source, target, ToLinkKind(order.StageInMode), cancellation);
        }

        return routes.Contains(false) || order.Project is not null ? Transfer.Since(started, await copying) : null;
    }

    private static void WriteControlFiles(TaskOrder order, StorePath scratch, LaunchOptions options)
    {
        Directory.CreateDirectory(scratch.Path);
        SmallFiles.Write(scratch.Join(TaskFiles.Script), Launcher.Script(order));
        SmallFiles.Write(scratch.Join(TaskFiles.Launcher), Launcher.Text(order, scratch.Path, options));
        if (order.StandardInput is { } text)
        {
            SmallFiles.Write(scratch.Join(TaskFiles.StandardInput), text);
        }
    }

    private static async Task<long> CopyAsync(
        FileSystem files, (TaskInput Input, StorePath Source, StorePath Target)[] routes, CancellationToken cancellation)
    {
        var trees = new IReadOnlyList<FileEntry>[routes.Length];
        await Parallel.ForAsync(0, routes.Length, FileTrees.InParallel(cancellation), async (index, token) =>
            trees[index] = await files.WalkAsync(routes[index].Source, token));

        var copies = routes.Zip(trees).SelectMany(pair =>
        {
            var (input, source, target) = pair.First;
            var executables = input.Executables?.ToHashSet() ?? [];
            return from entry in pair.Second
                   let name = entry.Path.RelativeTo(source)!
                   select (entry with { IsExecutable = entry.IsExecutable || executables.Contains(name) }, Inside(target, name));
        });
        await files.CopyEntriesAsync(copies, cancellation);
        return trees.Sum(Transfer.SizeOf);
    }

    private static bool IsLinked(FileSystem files, TaskOrder order, StorePath source) =>
        order.StageInMode != StageInMode.Copy && files.IsOnDisk(source);

    private static LinkKind ToLinkKind(StageInMode mode) => mode switch
    {
        StageInMode.Rellink => LinkKind.Relative,
        StageInMode.Link => LinkKind.Hard,
        _ => LinkKind.Absolute,
    };

    private static StorePath Inside(StorePath folder, string name) => folder.Join(name).Normalize() is var path && path.IsWithin(folder)
        ? path
        : throw new IOException($"The input name '{name}' leads outside the task's directory.");
}
