using System.Text.RegularExpressions;
using Sluice.Cli.CommandLine;
using Sluice.Cli.History;

namespace Sluice.Cli.Run;

internal static partial class RunNames
{
    private static readonly string[] Adjectives =
    [
        "amber", "bold", "brisk", "broad", "calm", "clear", "cool", "deep", "early", "fair", "fleet", "fresh", "gentle", "glad",
        "green", "keen", "lively", "long", "lucid", "merry", "mild", "misty", "nimble", "proud", "quiet", "rapid", "silver", "steady",
        "sunny", "swift", "wide", "wild",
    ];

    private static readonly string[] Rivers =
    [
        "amazon", "amur", "congo", "danube", "douro", "ebro", "elbe", "fraser", "ganges", "hudson", "indus", "jordan", "lena",
        "limpopo", "loire", "mekong", "meuse", "murray", "nile", "oder", "orinoco", "parana", "rhine", "rhone", "seine", "severn",
        "shannon", "tiber", "tigris", "volta", "yukon", "zambezi",
    ];

    [GeneratedRegex("^[a-zA-Z][a-zA-Z0-9_-]{0,79}$")]
    private static partial Regex ValidName { get; }

    public static string Invent() => $"{Adjectives[Random.Shared.Next(Adjectives.Length)]}_{Rivers[Random.Shared.Next(Rivers.Length)]}";

    /// <summary>The name that the user asked for, or a new one that no run in the history has.</summary>
    public static string Choose(string? wanted, RunHistory history)
    {
        var taken = history.Runs.Select(run => run.Name).ToHashSet();
        if (wanted is null)
        {
            var name = Invent();
            return Enumerable.Range(2, taken.Count).Select(number => $"{name}_{number}")
                .Prepend(name).First(candidate => !taken.Contains(candidate));
        }

        if (wanted == RunHistory.Last || !ValidName.IsMatch(wanted))
        {
            throw new CommandException(
                $"'{wanted}' cannot name a run. Use a letter and then up to 79 letters, digits, dashes and underscores.");
        }

        return taken.Contains(wanted) ? throw new CommandException($"Run name `{wanted}` has been used already. Choose another.") : wanted;
    }
}
