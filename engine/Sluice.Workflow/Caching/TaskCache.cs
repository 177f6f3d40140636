using Sluice.Staging.Documents;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Caching;

/// <summary>Where a task stands.</summary>
/// <param name="Try">The try that holds its result, or is under way, or is now ours to run.</param>
/// <param name="Result">The result to use, if there is one.</param>
/// <param name="Order">The stored order, if the executor has work left: to run the task, to join it, or to tidy up after it.</param>
internal sealed record Standing(TaskTry Try, TaskResult? Result, TaskOrder? Order)
{
    /// <summary>The journal's copy, if the result was taken from there.</summary>
    public ResultCopy? Copy { get; init; }
}

/// <summary>Walks a task's tries until one has a result to use, is under way, or is free to take.</summary>
internal sealed class TaskCache(FileSystem files, WorkDirectory work, ResultIndex index, ITaskExecutor executor, RunRequest request)
{
    /// <param name="first">The first try that this run has not been through.</param>
    /// <param name="isReusable">Whether a success of an earlier launch has what the task must give.</param>
    /// <param name="prepareOrder">Makes the order, if it comes to that.</param>
    /// <param name="cancellation">Stops the search.</param>
    public async Task<Standing> FindAsync(
        TaskTry first, Func<TaskResult, bool> isReusable, Lazy<Task<TaskOrder>> prepareOrder, CancellationToken cancellation) =>
        await RecallAsync(first, isReusable, cancellation) ?? await WalkAsync(first, isReusable, prepareOrder, cancellation);

    // Follows earlier searches, which have passed over the tries that came to nothing. Null unless they lead to a result to use.
    private async Task<Standing?> RecallAsync(TaskTry first, Func<TaskResult, bool> isReusable, CancellationToken cancellation)
    {
        for (var candidate = first; index.Find(candidate) is { Result: { } result, Copy: { } copy } known; candidate = known.Try.Next())
        {
            var isOwn = result.Launch == request.Launch;
            if (isOwn || (result.IsSuccess() && isReusable(result)))
            {
                var directory = work.DirectoryOf(copy.Hash);
                return await index.ConfirmAsync(copy, isOwn ? [] : result.Manifest, cancellation)
                    ? known with { Order = executor.IsUnderWay(directory) ? await files.ReadOrderAsync(directory, cancellation) : null }
                    : null;
            }
        }

        return null;
    }

    private async Task<Standing> WalkAsync(
        TaskTry first, Func<TaskResult, bool> isReusable, Lazy<Task<TaskOrder>> prepareOrder, CancellationToken cancellation)
    {
        for (var candidate = first; ; candidate = candidate.Next())
        {
            var directory = work.DirectoryOf(candidate.Hash);

            // Asked first, since a task that ends between the two questions must show up in one of them.
            var isUnderWay = executor.IsUnderWay(directory);
            if (request.Resume && await UnlessDamaged(files.ReadResultAsync(directory, cancellation)) is { } result)
            {
                if (await IsUsableAsync(result, directory, isReusable, cancellation))
                {
                    return new(candidate, result, isUnderWay ? await files.ReadOrderAsync(directory, cancellation) : null);
                }
            }
            else if ((isUnderWay || request is { IsRecoverable: true, Resume: true })
                && await UnlessDamaged(files.ReadOrderAsync(directory, cancellation)) is { } placed)
            {
                // An order that this launch placed, but had not started when it crashed, is still its own.
                if (isUnderWay || placed.Launch == request.Launch)
                {
                    return new(candidate, null, placed);
                }
            }
            else if (await prepareOrder.Value is var order && await files.TryPlaceOrderAsync(directory, order, cancellation))
            {
                return new(candidate, null, order);
            }
        }
    }

    // What this launch has stored stands, failures too, and outputs that it has moved away. From an earlier one only successes are taken.
    private async Task<bool> IsUsableAsync(
        TaskResult result, StorePath directory, Func<TaskResult, bool> isReusable, CancellationToken cancellation) =>
        result.Launch == request.Launch
        || (result.IsSuccess() && isReusable(result)
            && await Manifests.FindDamageAsync(files, directory, result.Manifest, cancellation) is null);

    private static async Task<T?> UnlessDamaged<T>(Task<T?> reading)
        where T : class
    {
        try
        {
            return await reading;
        }
        catch (DamagedDocumentException)
        {
            return null;
        }
    }
}
