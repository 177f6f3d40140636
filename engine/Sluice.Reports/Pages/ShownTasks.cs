namespace Sluice.Reports.Pages;

/// <summary>
/// The tasks that a page lists: all of them, or of a very long run the first of each process, the first failures and an even sample.
/// </summary>
internal sealed class ShownTasks
{
    private const int MostTasks = 10_000;
    private const int MostFailures = 1000;
    private const int MostInputs = 50;
    private const int LongestScript = 16 * 1024;

    private readonly EvenSample<TaskRecord> sample = new(MostTasks);
    private readonly List<TaskRecord> kept = [];
    private readonly HashSet<string> processes = [];

    /// <summary>How many attempts ended with each status, shown or not.</summary>
    public Dictionary<string, long> Counts { get; } = [];

    public void Add(TaskRecord task)
    {
        Counts[task.Status] = Counts.GetValueOrDefault(task.Status) + 1;
        if (task.Inputs is { Count: > MostInputs } inputs)
        {
            task = task with { Inputs = [.. inputs.Take(MostInputs), $"and {inputs.Count - MostInputs} more"] };
        }

        if (processes.Add(task.Process) || (task.Status == TaskStatuses.Failed && Counts[task.Status] <= MostFailures))
        {
            kept.Add(task);
        }
        else
        {
            sample.Add(task);
        }
    }

    // Cutting first could leave half of a secret, which no mask would know.
    public List<TaskRecord> ToList(Func<string, string> mask) =>
        [.. kept.Concat(sample.Items).OrderBy(task => task.Id).Select(task => Shorten(task.Masked(mask)))];

    private static TaskRecord Shorten(TaskRecord task) => task.Script is { Length: > LongestScript } script
        ? task with { Script = $"{script[..LongestScript]}\n(The rest is in .command.sh.)" }
        : task;
}
