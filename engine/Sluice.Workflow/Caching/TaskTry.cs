using System.Globalization;

namespace Sluice.Workflow.Caching;

/// <summary>One of the directories that a key leads to. A directory is used once; every further go at the task takes the next.</summary>
internal readonly record struct TaskTry(string Key, int Number)
{
    // These cannot be changed by `with`, which would leave the hash behind.
    public string Key { get; } = Key;

    public int Number { get; } = Number;

    public string Hash { get; } = Digests.Of(Key, Number.ToString(CultureInfo.InvariantCulture));

    public TaskTry Next() => new(Key, Number + 1);
}
