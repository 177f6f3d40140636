using System.Text.Json;

namespace Sluice.Interpreter;

/// <summary>
/// The limits on one run, which docs/budgets.md explains. A new instance has those for the user's own machine, where only
/// the depth of calls, the stack and regular expressions are limited.
/// </summary>
public sealed record Budgets
{
    private static readonly Dictionary<string, Func<Budgets, long, Budgets>> Settings = new()
    {
        ["steps"] = (budgets, count) => budgets with { Steps = count },
        ["busySeconds"] = (budgets, seconds) => budgets with { BusyTime = TimeSpan.FromSeconds(seconds) },
        ["sleepSeconds"] = (budgets, seconds) => budgets with { SleepTime = TimeSpan.FromSeconds(seconds) },
        ["regexSeconds"] = (budgets, seconds) => budgets with { RegexTime = TimeSpan.FromMilliseconds(checked((int)(seconds * 1000))) },
        ["ticks"] = (budgets, count) => budgets with { Ticks = count },
        ["callDepth"] = (budgets, depth) => budgets with { CallDepth = checked((int)depth) },
        ["stackMebibytes"] = (budgets, size) => budgets with { StackBytes = (int)Math.Min(size, MostStackMebibytes) * Mebibyte },
        ["stringLength"] = (budgets, length) => budgets with { StringLength = length },
        ["collectionSize"] = (budgets, count) => budgets with { CollectionSize = count },
        ["numberDigits"] = (budgets, count) => budgets with { NumberDigits = count },
        ["tasks"] = (budgets, count) => budgets with { Tasks = count },
        ["logMebibytes"] = (budgets, size) => budgets with { LogBytes = checked(size * Mebibyte) },
        ["sourceMebibytes"] = (budgets, size) => budgets with { SourceMebibytes = checked((int)size) },
        ["sourceFiles"] = (budgets, count) => budgets with { SourceFiles = checked((int)count) },
        ["downloadMebibytes"] = (budgets, size) => budgets with { DownloadMebibytes = checked((int)size) },
    };

    private const int Mebibyte = 1 << 20;
    private const int MostStackMebibytes = 1024;

    /// <summary>The limits on a run that shares its process with others. Each is far above what a real pipeline needs.</summary>
    public static Budgets Shared { get; } = new()
    {
        Steps = 50_000_000,
        BusyTime = TimeSpan.FromSeconds(15),
        SleepTime = TimeSpan.FromHours(1),
        Ticks = 2000,
        StackBytes = 16 * Mebibyte,
        StringLength = 32_000_000,
        CollectionSize = 10_000_000,
        NumberDigits = 500_000,
        Tasks = 5_000_000,
        LogBytes = 256 * Mebibyte,
    };

    /// <summary>The names by which the budgets are set, and by which messages call them.</summary>
    public static IEnumerable<string> Names => Settings.Keys;

    /// <summary>How many loop turns, calls and channel items may follow each other without progress.</summary>
    public long Steps { get; init; } = long.MaxValue;

    /// <summary>How much processor time may pass without progress.</summary>
    public TimeSpan BusyTime { get; init; } = TimeSpan.MaxValue;

    /// <summary>How long scripts may sleep without progress.</summary>
    public TimeSpan SleepTime { get; init; } = TimeSpan.MaxValue;

    /// <summary>How long one match of a regular expression may take.</summary>
    public TimeSpan RegexTime { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How often <c>channel.interval</c>, with a period under a second, may tick between one task and the next.</summary>
    public long Ticks { get; init; } = long.MaxValue;

    /// <summary>How many calls of functions and closures may be under way at once.</summary>
    public int CallDepth { get; init; } = 2000;

    /// <summary>The stack of the run's thread, which bounds the nesting of values and operators. Only its used pages take memory.</summary>
    public int StackBytes { get; init; } = 256 * Mebibyte;

    public long StringLength { get; init; } = long.MaxValue;

    public long CollectionSize { get; init; } = long.MaxValue;

    public long NumberDigits { get; init; } = long.MaxValue;

    /// <summary>How many attempts of tasks a run may make.</summary>
    public long Tasks { get; init; } = long.MaxValue;

    /// <summary>How much a run may print and log.</summary>
    public long LogBytes { get; init; } = long.MaxValue;

    /// <summary>How large a source that the operator fetches may be once it is unpacked.</summary>
    public int SourceMebibytes { get; init; } = 128;

    public int SourceFiles { get; init; } = 50_000;

    public int DownloadMebibytes { get; init; } = 512;

    /// <summary><see cref="Shared"/> with the changes in a JSON object, such as <c>{"steps": 500000000}</c>.</summary>
    /// <exception cref="FormatException">It is not an object of known names and positive whole numbers.</exception>
    public static Budgets Parse(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return document.RootElement.EnumerateObject().Aggregate(Shared, Change);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or OverflowException or ArgumentException)
        {
            throw new FormatException("The budgets must be a JSON object of whole numbers that are not absurdly large.", error);
        }
    }

    private static Budgets Change(Budgets budgets, JsonProperty setting)
    {
        if (!Settings.TryGetValue(setting.Name, out var change))
        {
            throw new FormatException($"There is no budget '{setting.Name}'. The budgets are: {string.Join(", ", Names)}.");
        }

        return setting.Value.GetDouble() is >= 1 and var amount && double.IsInteger(amount)
            ? change(budgets, checked((long)amount))
            : throw new FormatException($"The budget '{setting.Name}' must be a positive whole number.");
    }
}
