using System.Diagnostics;
using System.Globalization;
using Sluice.Cluster.Tests.Fixture;

namespace Sluice.Cluster.Tests.Runs.Support;

/// <summary>The operator as a child of the test, which unlike a pod can be killed without warning, or frozen.</summary>
internal sealed class OperatorProcess : IDisposable
{
    private readonly Process process;

    public OperatorProcess(IEnumerable<KeyValuePair<string, string>> variables)
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "sluice-operator")) { RedirectStandardOutput = true };
        foreach (var (name, value) in variables.Append(new("ASPNETCORE_URLS", "http://127.0.0.1:0")))
        {
            start.Environment[name] = value;
        }

        var output = TestContext.Current.TestOutputHelper;
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => output?.WriteLine(line.Data ?? "");
        process.BeginOutputReadLine();
    }

    public bool HasExited => process.HasExited;

    public Task SignalAsync(string signal) =>
        new Command("bash").RunAsync("-c", $"kill -s {signal} {process.Id.ToString(CultureInfo.InvariantCulture)}");

    public async Task<int> ExitCodeAsync()
    {
        await Eventually.HoldsAsync(() => process.HasExited, () => "The operator did not exit");
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
