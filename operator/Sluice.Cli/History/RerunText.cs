using Sluice.Workflow.Hosting;

namespace Sluice.Cli.History;

/// <summary>Why a task ran again, for a terminal.</summary>
internal static class RerunText
{
    public const string NoneRan = "No such task ran; any that the run needed was cached.";

    private const int LinesShown = 12;

    public static IEnumerable<string> Describe(Rerun rerun) =>
    [
        $"[{TaskReport.Shorten(rerun.Hash)}] {rerun.Name}: {rerun.Reason}",
        .. rerun.Changes.SelectMany(Describe),
    ];

    private static IEnumerable<string> Describe(IngredientChange change) =>
        [$"  {change.Ingredient}", .. Side("old", change.Old, change.New), .. Side("new", change.New, change.Old)];

    // Of a script or a list of files, only the lines that the other side lacks are of interest.
    private static IEnumerable<string> Side(string label, string? value, string? other)
    {
        var lines = value?.Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? ["(none)"];
        var differing = lines.Except(other?.Split('\n') ?? []).ToList() is { Count: > 0 } own ? own : [.. lines];
        return differing.Take(LinesShown).Select(line => $"    {label}: {line.Trim()}")
            .Concat(differing.Count > LinesShown ? [$"    {label}: and {differing.Count - LinesShown} more lines"] : []);
    }
}
