using Sluice.Interpreter.Hosting;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>For a host without <see cref="RunReports"/>: warns of the pages that a config asks for.</summary>
public sealed class UnwrittenReports(IHost host) : IRunObserver
{
    private static readonly string[] Scopes = ["report", "timeline", "dag"];

    public void OnConfigured(ResolvedConfig config)
    {
        if (Scopes.Where(scope => config.GetBoolean($"{scope}.enabled") == true).ToList() is { Count: > 0 } wanted)
        {
            host.Write(
                OutputKind.Warning, $"Sluice does not write these files, and the run goes on without them: {string.Join(", ", wanted)}");
        }
    }
}
