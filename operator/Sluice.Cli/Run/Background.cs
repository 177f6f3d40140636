using System.Diagnostics;
using System.Globalization;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Run;

internal static class Background
{
    /// <summary>Starts the same command again in a process that outlives this one and its terminal, and notes its id.</summary>
    public static void Start(Invocation invocation)
    {
        var arguments = GlobalOptions.WithoutBackground(invocation.AllArguments);
        var start = new ProcessStartInfo(
            "/bin/sh", ["-c", "trap '' HUP; exec \"$@\" </dev/null", "sh", Environment.ProcessPath!, .. arguments])
        {
            WorkingDirectory = invocation.LaunchDirectory.Path,
            Environment = { ["NXF_ANSI_LOG"] = "false" },
        };
        using var process = Process.Start(start)!;
        var file = invocation.PathFromVariable("NXF_PID_FILE") ?? invocation.Resolve(".nextflow.pid");
        File.WriteAllText(file.Path, process.Id.ToString(CultureInfo.InvariantCulture));
    }
}
