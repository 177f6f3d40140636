using System.Diagnostics;
using System.Globalization;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Workflow.Local;

/// <summary>
/// A bash that runs the launchers that it is told of, one after another. Starting bash costs as much as a short task does, so only the
/// script gets a new one. If <c>sluice</c> is killed, the shell sees its task through, records the status, and ends for want of input.
/// </summary>
internal sealed class LauncherShell : IDisposable
{
    private const string Report = "sluice-launcher-ended ";

    // Between tasks it leaves their folders, since an orphan is known by the folder that it is in.
    private const string Loop = $"""
        while TMOUT= IFS= read -rd '' sluice_launcher; do
            . "$sluice_launcher" </dev/null >&2
            sluice_status=$?
            cd /
            echo {Report}$sluice_status 2>/dev/null
        done
        """;

    private readonly Process process;
    private readonly Task exit;

    /// <exception cref="IOException">Bash cannot be started.</exception>
    public LauncherShell(IReadOnlyDictionary<string, string> environment)
    {
        var start = LocalHost.Describe(new(["/bin/bash", "-c", Loop, TaskFiles.Launcher]), environment, StorePath.Parse("/"));
        start.RedirectStandardInput = start.RedirectStandardOutput = true;
        process = LocalHost.Start(start);
        exit = process.WaitForExitAsync();
    }

    public int Id => process.Id;

    public bool IsAlive => !exit.IsCompleted;

    /// <summary>The launcher's exit status, or the shell's own if that ends first.</summary>
    public async Task<int?> RunAsync(StorePath scratch)
    {
        var report = AskAsync(scratch.Join(TaskFiles.Launcher));
        if (await Task.WhenAny(report, exit) == report && await report is { } status)
        {
            return status;
        }

        await exit;
        return process.ExitCode;
    }

    public void Kill() => process.Kill(entireProcessTree: true);

    public void Dispose()
    {
        process.StandardInput.BaseStream.Dispose();
        process.StandardOutput.Dispose();
        process.Dispose();
    }

    private async Task<int?> AskAsync(StorePath launcher)
    {
        try
        {
            process.StandardInput.Write($"{launcher.Path}\0");

            // The file that BASH_ENV names may have printed something first.
            while (await process.StandardOutput.ReadLineAsync() is { } line)
            {
                if (line.Split(Report) is [.., _, var text] && int.TryParse(text, CultureInfo.InvariantCulture, out var status))
                {
                    return status;
                }
            }

            return null;
        }
        catch (IOException)
        {
            return null;
        }
    }
}
