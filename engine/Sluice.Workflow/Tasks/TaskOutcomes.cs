using System.Text;
using Sluice.Staging.Documents;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Publishing;

namespace Sluice.Workflow.Tasks;

/// <summary>Makes an outcome of a result: judges it, fetches the streams that are wanted, and minds the <c>storeDir</c>.</summary>
internal sealed class TaskOutcomes(FileSystem files, WorkDirectory work, TimeProvider clock) : IDisposable
{
    private const int TailLines = 30;
    private const int TailBytes = 4096;

    // A store directory is trusted by whoever finds files in it, so it shows which of them are still being copied.
    private const string UnfinishedMark = ".sluice-unfinished-";

    private readonly Publisher copier = new(files, clock);

    public async Task<TaskOutcome> ReadAsync(
        TaskPlan plan, TaskTry found, TaskResult result, string? knownOutput, CancellationToken cancellation)
    {
        var directory = work.DirectoryOf(found.Hash);
        var outcome = new TaskOutcome(found, directory, result) { JournalEntry = found.Hash, Problem = ProblemOf(plan, result) };
        if (outcome.Problem is not null)
        {
            return outcome with
            {
                OutputTail = await TailAsync(directory.Join(TaskFiles.StandardOutput), cancellation),
                ErrorTail = await TailAsync(directory.Join(TaskFiles.StandardError), cancellation),
            };
        }

        if (plan.Debug || plan.Outputs is { WantsStandardOutput: true })
        {
            outcome = outcome with { StandardOutput = knownOutput ?? await StandardOutputAsync(directory, cancellation) };
        }

        return plan.StoreDirectory is { } store ? await StoreAsync(plan, outcome, store, cancellation) : outcome;
    }

    /// <summary>The outcome of a task that need not run, because its <c>storeDir</c> has all of its outputs.</summary>
    public async Task<TaskOutcome?> FindStoredAsync(TaskPlan plan, TaskTry first, CancellationToken cancellation)
    {
        if (plan.StoreDirectory is not { } store || await files.StatAsync(MarkOf(plan, store), cancellation) is not null)
        {
            return null;
        }

        var matches = await OutputMatching.MatchAsync(files, plan.Order, store, cancellation);
        var result = TaskResult.Of(plan.Order, 0) with { Matches = matches };
        return plan.Outputs!.FindProblem(result) is null && plan.Outputs.FilesOf(result).Any()
            ? new(first, store, result) { JournalEntry = first.Key, IsCached = true, WasFound = true, IsSkipped = true }
            : null;
    }

    public void Dispose() => copier.Dispose();

    private async Task<TaskOutcome> StoreAsync(TaskPlan plan, TaskOutcome outcome, StorePath store, CancellationToken cancellation)
    {
        await files.WriteBytesAsync(MarkOf(plan, store), [], cancellation);
        await Task.WhenAll(Publication.Outermost(plan.Outputs!.FilesOf(outcome.Result)).Select(name =>
            copier.PublishAsync(new(outcome.Directory.Join(name), store.Join(name), PublishMode.Copy, Overwrite.Always), cancellation)));
        await files.DeleteAsync(MarkOf(plan, store), cancellation);
        return outcome with { Directory = store, JournalEntry = outcome.Try.Key };
    }

    private static StorePath MarkOf(TaskPlan plan, StorePath store) =>
        store.Join(UnfinishedMark + Digests.Of(plan.Order.Outputs.Select(output => output.Pattern)));

    private static string? ProblemOf(TaskPlan plan, TaskResult result) => result switch
    {
        { ExitStatus: not (null or 0) and var status, Failure: var detail } =>
            $"terminated with an error exit status ({status}){(detail is null ? "" : $". {detail}")}",
        { Failure: { } failure } => $"failed. {failure}",
        { ExitStatus: null } => "ended without an exit status",
        _ => plan.Outputs?.FindProblem(result),
    };

    private async Task<string> StandardOutputAsync(StorePath directory, CancellationToken cancellation) =>
        Encoding.UTF8.GetString(await files.TryReadBytesAsync(directory.Join(TaskFiles.StandardOutput), cancellation) ?? []);

    private async Task<string?> TailAsync(StorePath file, CancellationToken cancellation)
    {
        try
        {
            await using var content = await files.OpenReadAsync(file, cancellation);
            if (content.CanSeek)
            {
                content.Position = Math.Max(0, content.Length - TailBytes);
            }

            var (tail, block) = (Array.Empty<byte>(), new byte[64 * 1024]);
            for (int length; (length = await content.ReadAsync(block, cancellation)) > 0;)
            {
                byte[] joined = [.. tail, .. block.AsSpan(0, length)];
                tail = joined[Math.Max(0, joined.Length - TailBytes)..];
            }

            return string.Join('\n', Encoding.UTF8.GetString(tail).TrimEnd().Split('\n').TakeLast(TailLines));
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
