using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tasks;

/// <summary>One attempt at a task with all of its code evaluated, so that the rest can happen off the run's thread.</summary>
/// <param name="Submission">What the executor gets, but for the directory, which the key has yet to decide.</param>
/// <param name="Key">Its ingredients.</param>
/// <param name="Outputs">What it must give. Null for native code, whose outputs may use what it assigns, unless a store
/// directory needs them first.</param>
internal sealed record TaskPlan(TaskSubmission Submission, TaskKey Key, OutputPlan? Outputs)
{
    public TaskOrder Order => Submission.Order;

    public required StorePath ProjectDirectory { get; init; }

    public CacheMode Cache { get; init; }

    public StorePath? StoreDirectory { get; init; }

    /// <summary>Whether its standard output is shown.</summary>
    public bool Debug { get; init; }

    /// <summary>For an <c>exec</c> section: runs it, on the run's thread.</summary>
    public Func<TaskSubmission, TaskResult>? Native { get; init; }
}
