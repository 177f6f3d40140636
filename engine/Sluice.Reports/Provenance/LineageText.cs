using Sluice.Workflow.Hosting;

namespace Sluice.Reports.Provenance;

/// <summary>A lineage for a terminal.</summary>
public static class LineageText
{
    private static readonly string Limits = $"A lineage ends at {Lineage.MostTasks} tasks or {Lineage.MostFiles} files.";

    public static IEnumerable<string> Lines(FileLineage lineage)
    {
        var run = lineage.Run;
        (string Name, string? Value)[] facts =
        [
            ("File", lineage.File),
            ("Run", run is null ? null : $"{run.Name}, started {TaskFields.Format(run.Started)[..^4]}"),
            ("Source", run?.Repository is null ? null : $"{run.Repository} {run.Revision}".TrimEnd()),
            ("Commit", run?.CommitId ?? "none; the pipeline did not come from Git"),
            ("Command", run?.CommandLine),
        ];
        var operators = lineage.Steps.Where(step => step.Step != FileOrigin.Publishing);
        IEnumerable<string> lines =
        [
            .. facts.Where(fact => fact.Value is not null).Select(fact => $"{fact.Name + ":",-9}{fact.Value}"),
            .. Section("Tasks, the last first", lineage.Tasks.SelectMany(Describe)),
            .. Section("Other steps", operators.Select(step => $"{step.Step} made {step.Path}")),
            .. Section("Inputs", lineage.Inputs),
            .. Section("There is more", lineage.IsPartial ? [Limits] : []),
        ];

        // A name must neither add lines nor steer the terminal.
        return lines.Select(line => string.Concat(line.Select(letter => char.IsControl(letter) ? ' ' : letter)));
    }

    private static IEnumerable<string> Describe(LineageTask entry)
    {
        yield return $"[{TaskFields.Format(entry.Task, "hash")}] {entry.Task.Name}";
        if (entry.Task.Container is { } container)
        {
            yield return $"    container {container}";
        }

        if (entry.Task.CachedFrom is not null)
        {
            yield return $"    cached from {entry.Run ?? "an earlier run"}{(entry.CommitId is { } commit ? $", commit {commit}" : "")}";
        }
    }

    private static IEnumerable<string> Section(string title, IEnumerable<string> lines) =>
        lines.Any() ? ["", $"{title}:", .. lines.Select(line => $"  {line}")] : [];
}
