using System.Collections.Concurrent;
using System.Globalization;
using Sluice.Interpreter.Hosting;
using Sluice.Staging.Documents;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Tasks;

/// <summary>What the cache says of a task.</summary>
/// <param name="Try">The try that it stopped at.</param>
/// <param name="Outcome">The outcome, if it is known already.</param>
/// <param name="Submission">What to give the executor, if it has work to do.</param>
internal sealed record Lookup(TaskTry Try, TaskOutcome? Outcome, TaskSubmission? Submission)
{
    /// <summary>The try at which the search began.</summary>
    public TaskTry First { get; init; }
}

/// <summary>The slow part of a task's life, which runs no pipeline code: key, cache, order, executor. Any thread may call it.</summary>
internal sealed class TaskRunner : IDisposable
{
    private readonly SemaphoreSlim lookups = new(64);
    private readonly ConcurrentDictionary<UInt128, int> occurrences = [];
    private readonly IHost host;
    private readonly WorkDirectory work;
    private readonly ITaskExecutor executor;
    private readonly RunRequest request;
    private readonly Journal journal;
    private readonly ResultIndex results;
    private readonly FileIdentities identities;
    private readonly TaskCache cache;
    private readonly TaskSupplies supplies;
    private readonly TaskOutcomes outcomes;

    public TaskRunner(IHost host, ITaskExecutor executor, RunRequest request, RunJournal journal)
    {
        (this.host, this.executor, this.request, this.journal, work) = (host, executor, request, journal.Segments, journal.Work);
        results = journal.Results;
        identities = new(host.Files, work, journal.Memory, host.Clock);
        cache = new(host.Files, work, results, executor, request);
        supplies = new(host.Files, work, identities, executor);
        outcomes = new(host.Files, work, host.Clock);
    }

    public async Task<Lookup> LookUpAsync(TaskPlan plan, TaskTry? next, CancellationToken cancellation)
    {
        bool IsReusable(TaskResult earlier) => plan.Outputs?.FindProblem(earlier) is null;

        await lookups.WaitAsync(cancellation);
        try
        {
            var ingredients = await plan.Key.ResolveAsync(identities, plan.Cache, cancellation);
            var first = next ?? new TaskTry(KeyOf(plan, ingredients), 1);
            if (await outcomes.FindStoredAsync(plan, first, cancellation) is { } stored)
            {
                return new(first, stored, null);
            }

            var prepareOrder = new Lazy<Task<TaskOrder>>(() =>
                PrepareOrderAsync(plan, TaskOrigin.Of(plan.Submission.Process, first.Key, ingredients), cancellation));
            return await DescribeAsync(plan, first, await cache.FindAsync(first, IsReusable, prepareOrder, cancellation), cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw TaskFailedException.Of(plan.Order.Name, error.Message, error.Message);
        }
        finally
        {
            lookups.Release();
        }
    }

    public async Task<TaskOutcome> ExecuteAsync(TaskPlan plan, Lookup found, Action started, EventLoop loop, CancellationToken cancellation)
    {
        try
        {
            if (plan.Native is not null)
            {
                started();
            }

            var result = plan.Native is { } code
                ? await loop.InvokeAsync(() => code(found.Submission!), cancellation)
                : await executor.RunAsync(found.Submission!, started, cancellation);
            return found.Outcome ?? await ConcludeAsync(plan, found.First, new(found.Try, result, Order: null), cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or RunFailedException)
        {
            throw TaskFailedException.Of(plan.Order.Name, error.Message, error.Message);
        }
    }

    public void Dispose()
    {
        lookups.Dispose();
        outcomes.Dispose();
    }

    private async Task<Lookup> DescribeAsync(TaskPlan plan, TaskTry first, Standing standing, CancellationToken cancellation)
    {
        var (found, result, order) = standing;
        if (result is null)
        {
            journal.Expect(found.Hash);
        }

        var submission = order is null
            ? null
            : plan.Submission with { Order = order, Directory = host.Files.Locate(work.DirectoryOf(found.Hash)), Hash = found.Hash };
        var outcome = result is null
            ? null
            : await ConcludeAsync(plan, first, standing, cancellation) with { IsCached = result.Launch != request.Launch, WasFound = true };
        return new(found, outcome, submission) { First = first };
    }

    private async Task<TaskOutcome> ConcludeAsync(TaskPlan plan, TaskTry first, Standing ended, CancellationToken cancellation)
    {
        var outcome = await outcomes.ReadAsync(plan, ended.Try, ended.Result!, ended.Copy?.StandardOutput, cancellation);
        if (ended.Copy is null)
        {
            await results.AddAsync(first, ended.Try, outcome.Result, outcome.StandardOutput, cancellation);
        }

        return outcome;
    }

    private string KeyOf(TaskPlan plan, IReadOnlyList<(string Name, string Value)> ingredients)
    {
        var key = Digests.Of(ingredients.SelectMany(ingredient => new[] { ingredient.Name, ingredient.Value }));
        if (request.DumpKeys)
        {
            var lines = ingredients.Select(
                ingredient => $"\n  {Digests.Of(ingredient.Value)} {ingredient.Name}: {ingredient.Value.ReplaceLineEndings(" ")}");
            host.Write(OutputKind.Info, $"[{plan.Order.Name}] cache hash: {key}; entries:{string.Concat(lines)}");
        }

        // Equal inputs that arrive twice are two tasks, and either may take either's place.
        var occurrence = occurrences.AddOrUpdate(Digests.ToNumber(key), 1, (_, count) => count + 1);
        return Digests.Of(key, occurrence.ToString(CultureInfo.InvariantCulture));
    }

    // The order in which its inputs came about must be safe before a task is, or a crash could give it other inputs.
    private async Task<TaskOrder> PrepareOrderAsync(TaskPlan plan, TaskOrigin origin, CancellationToken cancellation)
    {
        if (journal.FlushAsync() is { IsCompletedSuccessfully: false } flush)
        {
            await WithoutTurnAsync(flush.WaitAsync(cancellation));
        }

        var order = plan.Order with { Origin = origin };
        return plan.Native is null ? await supplies.SupplyAsync(order, plan.ProjectDirectory, cancellation) : order;
    }

    // Any number of orders can wait for one segment, so other look-ups go on meanwhile.
    private async Task WithoutTurnAsync(Task waiting)
    {
        lookups.Release();
        try
        {
            await waiting;
        }
        finally
        {
            await lookups.WaitAsync(CancellationToken.None);
        }
    }
}
