using Sluice.Cli.Cluster;
using Sluice.Cli.Config;
using Sluice.Cli.Files;
using Sluice.Cli.History;
using Sluice.Cli.Lint;
using Sluice.Cli.Projects;
using Sluice.Cli.Run;
using Sluice.Cli.Secrets;
using Sluice.Cli.Test;

namespace Sluice.Cli.CommandLine;

/// <summary>A command answers <c>-h</c> itself, and returns its exit status.</summary>
internal sealed record CommandEntry(string Name, string Summary, Func<Invocation, Task<int>> RunAsync);

internal static class Commands
{
    public static IReadOnlyList<CommandEntry> All { get; } =
    [
        Entry<RunCommand>("run", "Run a pipeline on this machine"),
        new(ProgramName.ClusterCommand, "Start, follow and steer runs on Kubernetes, as 'kubectl sluice' does", ClusterCommands.RunAsync),
        Entry<TestCommand>("test", "Run nf-test files"),
        Entry<LogCommand>("log", "List past runs, or the tasks of one"),
        Entry<WhyCommand>("why", "Explain why tasks ran again"),
        Entry<LineageCommand>("lineage", "Show the tasks, inputs and commit that made a file"),
        Entry<ResourcesCommand>("resources", "Compare what a run used with what it asked for"),
        Entry<CleanCommand>("clean", "Remove the task directories of past runs"),
        Entry<ConfigCommand>("config", "Print a project's resolved config"),
        Entry<SchemaCommand>("schema", "Write nextflow_schema.json from the params block"),
        Entry<InspectCommand>("inspect", "Print the container of each process"),
        Entry<PullCommand>("pull", "Download or update a Git project"),
        Entry<CloneCommand>("clone", "Copy a Git project into a folder"),
        Entry<ListCommand>("list", "List the downloaded projects"),
        Entry<ViewCommand>("view", "Print a downloaded project's main script"),
        Entry<DropCommand>("drop", "Delete a downloaded project"),
        Entry<InfoCommand>("info", "Describe this installation or a downloaded project"),
        new("secrets", "Keep secrets for pipelines", SecretsCommand.RunAsync),
        new("fs", "List, print, copy, move and delete files in any store", FileSystemCommand.RunAsync),
        Entry<LintCommand>("lint", "Check scripts and config files"),
        new("help", "Print the usage of a command", HelpCommand.RunAsync),
    ];

    public static CommandEntry Find(string name) => All.FirstOrDefault(command => command.Name == name) ?? throw Unknown(name);

    private static CommandEntry Entry<T>(string name, string summary)
        where T : Verb, new() => new(name, summary, invocation => new T().RunAsync(name, summary, invocation));

    private static CommandException Unknown(string name) => new(name switch
    {
        "auth" or "console" or "kuberun" or "launch" or "logfile" or "module" or "plugin" or "self-update" =>
            $"Nextflow's command '{name}' is not supported. 'sluice help' lists the commands.",
        ['-', ..] => $"Unknown option: {name}. 'sluice help' lists the options that go before a command.",
        _ => $"Unknown command: {name}. 'sluice help' lists the commands; to start a pipeline, use 'sluice run {name}'.",
    });
}
