using System.Diagnostics;
using System.Globalization;
using Sluice.Staging.Documents;
using Sluice.Staging.Launching;
using Sluice.Storage;
using Sluice.Storage.Local;

namespace Sluice.Staging.Transfers;

/// <summary>Gathers what a task left behind, and stores it.</summary>
/// <param name="files">The file system.</param>
/// <param name="order">What was run.</param>
/// <param name="scratch">The folder on this disk where it ran.</param>
/// <param name="directory">The task's directory in the work directory, which may be the same folder.</param>
public sealed class StageOut(FileSystem files, TaskOrder order, StorePath scratch, StorePath directory)
{
    /// <summary>If set, no link may lead out of this folder: the task must not have files read for it that it cannot read itself.</summary>
    public StorePath? Confinement { get; init; }

    /// <summary>Whether the launcher was told to measure the script.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>The status that the launcher recorded; null if it was killed first.</summary>
    public int? ReadExitStatus() =>
        ControlFile(TaskFiles.ExitCode) is { } file && int.TryParse(File.ReadAllText(file), CultureInfo.InvariantCulture, out var status)
            ? status
            : null;

    /// <summary>Stores the script and its streams.</summary>
    public async Task KeepLogsAsync(CancellationToken cancellation)
    {
        JoinStreams();
        if (scratch != directory)
        {
            var kept = TaskFiles.AlwaysKept.Where(name => ControlFile(name) is not null);
            var copies = kept.Select(name => (new FileEntry(scratch.Join(name), IsDirectory: false), directory.Join(name)));
            await files.CopyEntriesAsync(copies, cancellation);
        }
    }

    /// <summary>Stores the logs, then the outputs if the script succeeded, and last the result.</summary>
    /// <param name="ending">The result so far: how and when the script ended.</param>
    /// <param name="cancellation">Stops the work.</param>
    public async Task<TaskResult> FinishAsync(TaskResult ending, CancellationToken cancellation)
    {
        var (result, started) = (ending, Stopwatch.GetTimestamp());
        try
        {
            result = IsMeasured && ControlFile(TaskFiles.Usage) is { } usage ? result with { Usage = MeterScript.Read(usage) } : result;
            await KeepLogsAsync(cancellation);
            result = result.IsSuccess() ? await StoreOutputsAsync(result, cancellation) : result;
            if (scratch != directory)
            {
                result = result with { StageOut = Transfer.Since(started, result.Manifest.Sum(file => file.IsDirectory ? 0 : file.Size)) };
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            result = result with { Failure = ending.Failure ?? error.Message };
        }

        await files.WriteResultAsync(directory, result, cancellation);
        return result;
    }

    private async Task<TaskResult> StoreOutputsAsync(TaskResult ending, CancellationToken cancellation)
    {
        RequireConfined(scratch.Join(TaskFiles.Captures));
        var captured = CaptureScript.Read(order.Captures, scratch.Path);
        var matches = await OutputMatching.MatchAsync(files, order, scratch, cancellation);
        var outputs = new SortedDictionary<string, FileEntry>(StringComparer.Ordinal);
        foreach (var match in matches.SelectMany(names => names).Distinct().Select(scratch.Join))
        {
            RequireConfined(match);
            var tree = Links.RealPath(match.Path) is null ? throw BrokenLink(match) : await files.WalkAsync(match, cancellation);
            foreach (var entry in tree.Where(IsStorable))
            {
                outputs[entry.Path.RelativeTo(scratch)!] = entry;
            }
        }

        outputs.Remove(TaskFiles.Order);
        if (scratch != directory)
        {
            await files.CopyEntriesAsync(outputs.Select(output => (output.Value, directory.Join(output.Key))), cancellation);
        }

        var manifest = await Manifests.DescribeAsync(files, directory, outputs, cancellation);
        return ending with { Captured = captured, Matches = matches, Manifest = manifest };
    }

    // A dangling link inside an output folder can stay where it is, but there is nothing of it to copy.
    private bool IsStorable(FileEntry entry)
    {
        if (entry.IsBrokenLink)
        {
            return scratch == directory ? false : throw BrokenLink(entry.Path);
        }

        if (entry.IsLink)
        {
            RequireConfined(entry.Path);
        }

        return true;
    }

    private void JoinStreams()
    {
        var log = scratch.Join(TaskFiles.Log).Path;
        File.Delete(log);
        try
        {
            using var joined = new FileStream(log, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            foreach (var stream in new[] { TaskFiles.StandardOutput, TaskFiles.StandardError }.Select(ControlFile).OfType<string>())
            {
                using var content = File.OpenRead(stream);
                content.CopyTo(joined);
            }
        }
        catch (IOException error) when (DiskFullException.IsCause(error))
        {
            // The two streams are kept all the same, and they tell what filled the disk.
            File.Delete(log);
        }
    }

    private string? ControlFile(string name) =>
        scratch.Join(name) is var path && File.Exists(path.Path) && IsConfined(path) ? path.Path : null;

    private bool IsConfined(StorePath path) =>
        Confinement is null || Links.RealPath(path.Path) is not { } real || StorePath.Parse(real).IsWithin(Confinement);

    private void RequireConfined(StorePath path)
    {
        if (!IsConfined(path))
        {
            throw BrokenLink(path);
        }
    }

    private IOException BrokenLink(StorePath path) => new(
        $"The output '{path.RelativeTo(scratch)}' is a link to '{new FileInfo(path.Path).LinkTarget}', "
        + "which is missing or outside the task's directory; copy the file instead of linking it.");
}
