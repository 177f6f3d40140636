using System.Collections.Concurrent;
using Sluice.Staging.Documents;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Hosting;

/// <summary>One ingredient of a key with its earlier and its later value; null where a task did not have it.</summary>
public sealed record IngredientChange(string Ingredient, string? Old, string? New);

/// <summary>A task that a launch ran, and why it could not take it from the cache.</summary>
/// <param name="Name">The task's name.</param>
/// <param name="Hash">The hash of its directory.</param>
/// <param name="Reason">The cause, as a sentence.</param>
/// <param name="Changes">How it differs from the earlier task that is most like it.</param>
public sealed record Rerun(string Name, string Hash, string Reason, IReadOnlyList<IngredientChange> Changes);

/// <summary>Tells why tasks ran, from the orders and the journal in a work directory.</summary>
public static class RerunExplanation
{
    /// <summary>The sessions that have used a work directory.</summary>
    public static async Task<IReadOnlyList<Guid>> SessionsAsync(
        FileSystem files, StorePath workDirectory, CancellationToken cancellation) =>
        await files.ListAsync(JournalFolder.SessionsIn(workDirectory), 1, cancellation)
            .Where(entry => Guid.TryParse(entry.Path.Name, out _)).Select(entry => Guid.Parse(entry.Path.Name)).ToListAsync(cancellation);

    /// <summary>The tasks that a launch has run to their end, in that order. Without a name, the launch is the session's last.</summary>
    /// <exception cref="IOException">The work directory has no such launch.</exception>
    public static async Task<IReadOnlyList<Rerun>> ExplainAsync(
        FileSystem files, StorePath workDirectory, Guid session, string? launch, CancellationToken cancellation)
    {
        var segments = await new JournalFolder(files, workDirectory, session).ReadAsync(cancellation);
        var last = segments.Index().LastOrDefault(segment => launch is null || segment.Item.Launch == launch);
        launch = last.Item?.Launch
            ?? throw new IOException($"{workDirectory} has no record of that run; it may not have got as far as its first task.");

        var work = new WorkDirectory(files, workDirectory);
        var tasks = await ReadOrdersAsync(files, work, segments.Take(last.Index + 1).SelectMany(segment => segment.Consumed), cancellation);
        var earlier = tasks.Where(task => task.Order.Launch != launch).Reverse().ToLookup(task => task.Origin.Process);
        var reruns = new List<Rerun>();
        foreach (var task in tasks.Where(task => task.Order.Launch == launch).DistinctBy(task => task.Origin.Key))
        {
            var nearest = Nearest(task, [.. earlier[task.Origin.Process]]);
            var changes = nearest is null ? [] : Changes(nearest.Origin, task.Origin);
            var reason = nearest switch
            {
                null => "No earlier run had a task of this process.",
                _ when nearest.Origin.Key == task.Origin.Key => await WhyUnusableAsync(files, work.DirectoryOf(nearest.Hash), cancellation),
                _ => WhyDifferent(task, nearest, changes),
            };
            reruns.Add(new(task.Order.Name, task.Hash, reason, [.. changes.Where(change => change.Ingredient != "launch")]));
        }

        return reruns;
    }

    private static async Task<List<OrderedTask>> ReadOrdersAsync(
        FileSystem files, WorkDirectory work, IEnumerable<string> consumed, CancellationToken cancellation)
    {
        var (hashes, orders) = (consumed.Distinct().ToList(), new ConcurrentDictionary<string, TaskOrder?>());
        await Parallel.ForEachAsync(hashes, FileTrees.InParallel(cancellation), async (hash, token) =>
            orders[hash] = await files.ReadOrderAsync(work.DirectoryOf(hash), token));
        return [.. hashes.Where(hash => orders[hash]?.Origin is not null).Select(hash => new OrderedTask(hash, orders[hash]!))];
    }

    // The candidates come latest first. A name without a tag is only a place in the queue, so likeness weighs more.
    private static OrderedTask? Nearest(OrderedTask task, List<OrderedTask> candidates) =>
        candidates.Find(candidate => candidate.Origin.Key == task.Origin.Key)
        ?? candidates.MinBy(candidate => (
            task.Origin.Ingredients.Count(ingredient => ingredient.Key.StartsWith("input", StringComparison.Ordinal)
                && candidate.Origin.Ingredients.GetValueOrDefault(ingredient.Key) != ingredient.Value),
            candidate.Order.Name != task.Order.Name));

    private static List<IngredientChange> Changes(TaskOrigin before, TaskOrigin after) =>
    [
        .. before.Ingredients.Keys.Union(after.Ingredients.Keys)
            .Select(
                name => new IngredientChange(name, before.Ingredients.GetValueOrDefault(name), after.Ingredients.GetValueOrDefault(name)))
            .Where(change => change.Old != change.New),
    ];

    private static string WhyDifferent(OrderedTask task, OrderedTask nearest, List<IngredientChange> changes) => changes switch
    {
        [] => "The same inputs arrived more often than before.",
        [{ Ingredient: "launch" }] => "Its process has `cache false`.",
        _ when nearest.Order.Name == task.Order.Name => $"Changed: {string.Join(", ", changes.Select(change => change.Ingredient))}.",
        _ => $"No earlier task had this name. The nearest is {nearest.Order.Name}.",
    };

    private static async Task<string> WhyUnusableAsync(FileSystem files, StorePath directory, CancellationToken cancellation) =>
        await files.ReadResultAsync(directory, cancellation) switch
        {
            null => $"Its result is gone from {directory}.",
            var result when !result.IsSuccess() => $"It failed before, in {directory}.",
            var result when await Manifests.FindDamageAsync(files, directory, result.Manifest, cancellation) is { } output =>
                $"Its output {directory.Join(output)} was deleted or changed.",
            _ => $"An output that it must give is missing from {directory}.",
        };

    private sealed record OrderedTask(string Hash, TaskOrder Order)
    {
        public TaskOrigin Origin => Order.Origin!;
    }
}
