using System.Text;
using Sluice.Interpreter.Hosting;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Local;

namespace Sluice.Schema.Tests;

/// <summary>What a run showed, with the project's folder left out of its paths.</summary>
internal sealed record Shown(bool Succeeded, string Error, string Printed, string Log);

/// <summary>A pipeline in a folder of its own, run with the built-in plugins.</summary>
internal sealed class Project : IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    /// <param name="script">The main script.</param>
    /// <param name="config">The project's config.</param>
    /// <param name="commandLine">Parameters, each as <c>name=text</c>.</param>
    public async Task<Shown> RunAsync(string script, string config = "", params string[] commandLine)
    {
        Folder.Write("main.nf", script);
        Folder.Write("nextflow.config", config);
        var (printed, log) = (new StringBuilder(), new StringBuilder());
        using var host = new LocalHost(Folder.Root, new Dictionary<string, string> { ["USER"] = "tester" }, (kind, text) =>
        {
            printed.Append(kind == OutputKind.StandardOutput ? text : "");
            log.Append(kind is OutputKind.StandardOutput or OutputKind.Debug ? "" : $"{kind}: {text}\n");
        });
        var request = new RunRequest
        {
            ProjectDirectory = Folder.Root,
            Config = new ConfigSources
            {
                ProjectDirectory = Folder.Root,
                CommandLineParams = [.. commandLine.Select(pair => pair.Split('=', 2))
                    .Select(pair => KeyValuePair.Create(pair[0], pair[1]))],
            },
            Plugins = BuiltInPlugins.All,
            RunName = "test_run",
            Session = Guid.NewGuid(),
            Resume = false,
            Launch = "launch",
        };
        var outcome = await PipelineRun.RunAsync(
            request, host, new LocalExecutor(host, _ => null), [], TestContext.Current.CancellationToken);
        Assert.False(outcome.Message.Contains("internal error", StringComparison.Ordinal), outcome.Message);
        return new(outcome.Status == RunStatus.Succeeded, Tidy(outcome.Message), Tidy(printed).TrimEnd(), Tidy(log));

        string Tidy(object text) => text.ToString()!.Replace($"{Folder.Root}/", "");
    }

    public void Dispose() => Folder.Dispose();
}
