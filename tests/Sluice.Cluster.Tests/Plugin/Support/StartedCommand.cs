using System.Collections.Concurrent;
using System.Diagnostics;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Plugin.Support;

/// <summary>A program whose output a test reads while it runs. Disposing of it ends the program.</summary>
internal sealed class StartedCommand : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];
    private readonly Task<string> error;

    public StartedCommand(Command command)
    {
        process = Process.Start(command.StartInfo())!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        error = process.StandardError.ReadToEndAsync();
    }

    /// <summary>The first line of standard output that holds a text.</summary>
    public async Task<string> AwaitLineAsync(string text)
    {
        bool Holds(string line) => line.Contains(text, StringComparison.Ordinal);

        await Eventually.HoldsAsync(
            () => lines.Any(Holds) || process.HasExited, () => $"No line held '{text}':\n{string.Join('\n', lines)}");
        return lines.FirstOrDefault(Holds) ?? (await EndAsync()).Output.Split('\n').FirstOrDefault(Holds)
            ?? throw new InvalidOperationException($"The program ended without printing '{text}': {await EndAsync()}");
    }

    public async Task<CommandResult> EndAsync()
    {
        await Eventually.HoldsAsync(() => process.HasExited, () => $"The program did not end:\n{string.Join('\n', lines)}");
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        return new(process.ExitCode, string.Join('\n', lines), await error);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }
}
