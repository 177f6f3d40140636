using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tasks;

/// <summary>How an attempt ended.</summary>
/// <param name="Try">Which try has it.</param>
/// <param name="Directory">Where its outputs are.</param>
/// <param name="Result">Its result.</param>
internal sealed record TaskOutcome(TaskTry Try, StorePath Directory, TaskResult Result)
{
    /// <summary>Why it counts as failed, to follow the task's name in a sentence; null if it does not.</summary>
    public string? Problem { get; init; }

    public bool IsCached { get; init; }

    /// <summary>Whether its result was there before this evaluation of the run, which may therefore have published it already.</summary>
    public bool WasFound { get; init; }

    /// <inheritdoc cref="TaskReport.IsRepeat"/>
    public bool IsRepeat { get; init; }

    /// <summary>Whether the <c>storeDir</c> had its outputs, so that it has no directory of its own.</summary>
    public bool IsSkipped { get; init; }

    /// <summary>Its name in the journal.</summary>
    public required string JournalEntry { get; init; }

    public string? StandardOutput { get; init; }

    public string? OutputTail { get; init; }

    public string? ErrorTail { get; init; }

    public TaskReport Describe(TaskReport report) => report with { Result = Result, Attempt = Result.Attempt, IsRepeat = IsRepeat };
}
