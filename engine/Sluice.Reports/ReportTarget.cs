using System.Globalization;
using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Workflow.Config;

namespace Sluice.Reports;

/// <summary>Where the config wants one of the reports. The scopes share <c>enabled</c>, <c>file</c> and <c>overwrite</c>.</summary>
/// <param name="Scope">Such as <c>timeline</c>.</param>
/// <param name="File">Its address.</param>
/// <param name="Overwrites">Whether an earlier file may be replaced.</param>
internal sealed record ReportTarget(string Scope, StorePath File, bool Overwrites)
{
    public string Refusal => $"The {Scope} file {File.Shown} exists already. Set {Scope}.overwrite = true to replace it.";

    /// <summary>Null if the scope is not enabled.</summary>
    public static ReportTarget? Of(string scope, string extension, ResolvedConfig config, IHost host)
    {
        if (config.GetBoolean($"{scope}.enabled") != true)
        {
            return null;
        }

        var stamp = host.Clock.GetLocalNow().ToString("yyyyMMdd-HHmmssff", CultureInfo.InvariantCulture);
        var file = host.LaunchDirectory.Resolve(config.GetString($"{scope}.file") ?? $"{scope}-{stamp}.{extension}");
        return new(scope, file.Normalize(), config.GetBoolean($"{scope}.overwrite") == true);
    }

    public bool IsTaken(FileSystem files) =>
        !Overwrites && files.StatAsync(File, CancellationToken.None).GetAwaiter().GetResult() is not null;
}
