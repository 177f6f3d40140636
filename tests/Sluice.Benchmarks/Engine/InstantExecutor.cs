using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Benchmarks.Engine;

/// <summary>Runs nothing, and says that each task has left the files that it declares.</summary>
internal class InstantExecutor : ITaskExecutor
{
    public string Name => "k8s";

    public string? ContainerEngine => null;

    public void Open(ExecutorSettings settings)
    {
    }

    public bool CanReach(StorePath path) => true;

    public bool IsUnderWay(StorePath directory) => false;

    public virtual Task<TaskResult> RunAsync(TaskSubmission submission, Action started, CancellationToken cancellation)
    {
        started();
        var names = submission.Order.Outputs.Select(output => output.Pattern).ToList();
        return Task.FromResult(TaskResult.Of(submission.Order, 0) with
        {
            StoredVersion = submission.Hash,
            Started = DateTimeOffset.UtcNow,
            Finished = DateTimeOffset.UtcNow,
            Matches = [.. names.Select(name => new[] { name })],
            Manifest = [.. names.Select(name => new OutputFile(name) { Size = 1, Stamp = submission.Hash })],
        });
    }
}
