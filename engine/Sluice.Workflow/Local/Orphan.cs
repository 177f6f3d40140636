using System.Diagnostics;
using System.Globalization;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Local;

namespace Sluice.Workflow.Local;

/// <summary>
/// A task that outlived the <c>sluice</c> that started it. Each task's directory names its launcher's process, so that a
/// resume can wait for it, or take what it finished in the meantime.
/// </summary>
internal sealed class Orphan(int id, StorePath scratch, TimeProvider clock) : ILauncherProcess
{
    private const string ProcessFile = ".command.pid";

    // Only a parent is told of the end of a process.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private Task<int?>? ended;

    public int Id => id;

    /// <summary>The folder in which it was started.</summary>
    public StorePath Scratch => scratch;

    public Task<int?> Ended => ended ??= WaitAsync();

    /// <summary>False for a task that has failed unseen: it may only have died with the run, and deserves a new try.</summary>
    public bool IsWorthJoining => IsRunning || ExitStatus == 0;

    // Its id may have passed to another process, which would not be in its folder.
    private bool IsRunning => Links.RealPath($"/proc/{id}/cwd") is { } folder && folder == Links.RealPath(scratch.Path);

    private int? ExitStatus => Read(scratch.Join(TaskFiles.ExitCode)) is [var text] ? Number(text) : null;

    public static void Register(StorePath directory, StorePath scratch, int id) =>
        SmallFiles.Write(directory.Join(ProcessFile), $"{id}\n{scratch}");

    /// <summary>Null if no task was started for the directory.</summary>
    public static Orphan? In(StorePath directory, TimeProvider clock) =>
        Read(directory.Join(ProcessFile)) is [var text, var scratch] && Number(text) is { } id
            ? new(id, StorePath.Parse(scratch), clock)
            : null;

    public void Kill()
    {
        try
        {
            using var process = IsRunning ? Process.GetProcessById(id) : null;
            process?.Kill(entireProcessTree: true);
        }
        catch (ArgumentException)
        {
            // It has just ended by itself.
        }
    }

    private async Task<int?> WaitAsync()
    {
        while (IsRunning)
        {
            await Task.Delay(Pause, clock);
        }

        return ExitStatus;
    }

    private static int? Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string[] Read(StorePath file) => File.Exists(file.Path) ? File.ReadAllText(file.Path).Split('\n', 2) : [];
}
