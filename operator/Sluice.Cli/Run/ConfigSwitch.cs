using Sluice.Workflow.Config;

namespace Sluice.Cli.Run;

/// <summary>
/// An option of <c>run</c> that turns a config scope on or off. One that has a <c>ValueOption</c> may be followed by a
/// value for it.
/// </summary>
internal sealed record ConfigSwitch(string Scope, bool Enables, string Description, string? ValueOption = null)
{
    private static readonly string[] Engines = ["docker", "podman", "apptainer", "singularity"];
    private static readonly string[] Optional = [.. Engines, "conda", "spack", "wave"];

    public static IReadOnlyList<ConfigSwitch> All { get; } =
    [
        .. Engines.Select(
            engine => new ConfigSwitch(engine, true, $"Run tasks in {engine}, by default in this image", "process.container")),
        .. Optional.Select(scope => new ConfigSwitch(scope, false, $"Do not use {scope}, whatever the config says")),
        new("trace", true, "Write a table of the tasks to a file", "trace.file"),
        new("report", true, "Write an HTML report of the tasks and their use of resources", "report.file"),
        new("timeline", true, "Write an HTML timeline of the tasks", "timeline.file"),
        new("dag", true, "Write the workflow's graph, as .html, .mmd or .dot", "dag.file"),
    ];

    public string Name => Enables ? $"-with-{Scope}" : $"-without-{Scope}";

    public string Placeholder => ValueOption == "process.container" ? "image" : "file";

    public IEnumerable<ConfigOverride> Overrides(string? value) =>
        value is null ? [new($"{Scope}.enabled", Enables)] : [new($"{Scope}.enabled", Enables), new(ValueOption!, value)];
}
