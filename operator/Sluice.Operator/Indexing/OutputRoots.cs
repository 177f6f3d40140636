using Sluice.Api;
using Sluice.Operator.Runs;
using Sluice.Storage;

namespace Sluice.Operator.Indexing;

internal static class OutputRoots
{
    /// <summary>The folders that a run's spec names for its results, and last its launch directory.</summary>
    public static IReadOnlyList<StorePath> Of(WorkflowRun run, RunLocations locations)
    {
        string?[] named = [run.Spec.OutputDir, run.Spec.Params?["outdir"]?.ToString(), "results", "."];
        return
        [
            .. named.OfType<string>().Select(folder => locations.Prefix.Resolve(folder).Normalize())
                .Where(folder => folder.IsInBucket).Distinct(),
        ];
    }
}
