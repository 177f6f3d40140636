using Sluice.Cli.Cluster.Completion;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Debug;
using Sluice.Cli.Cluster.Inspect;
using Sluice.Cli.Cluster.Outputs;
using Sluice.Cli.Cluster.Steer;
using Sluice.Cli.Cluster.Submit;
using Sluice.Cli.Cluster.Ui;
using Sluice.Cli.CommandLine;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Cli.Cluster;

internal sealed record ClusterCommand(string Group, string Name, string Summary, Func<ClusterVerb> Create);

/// <summary>The commands of <c>kubectl sluice</c>, which is also <c>sluice cluster</c>.</summary>
internal static class ClusterCommands
{
    public static IReadOnlyList<ClusterCommand> All { get; } =
    [
        new("Start", "submit", "Run a pipeline on the cluster, with the arguments of 'nextflow run'", () => new SubmitCommand()),
        new("Follow", "list", "List runs", () => new ListCommand()),
        new("Follow", "get", "Describe a run, or one of its tasks", () => new GetCommand()),
        new("Follow", "watch", "Show a run's progress until it ends", () => new WatchCommand()),
        new("Follow", "tasks", "List a run's tasks", () => new TasksCommand()),
        new("Follow", "logs", "Print the log of a run or of a task", () => new LogsCommand()),
        new("Follow", "ui", "Open the dashboard in a browser", () => new UiCommand()),
        new("Mend", "why", "Explain why a run failed or waits, or why its tasks ran again", () => new WhyCommand()),
        new("Mend", "debug", "Open a shell in a pod with a task's image and inputs", () => new DebugCommand()),
        new("Steer", "suspend", "Let running tasks finish, and start no new ones", () => new SteerCommand(Steering.Suspend)),
        new("Steer", "resume", "Go on with a suspended or cancelled run", () => new SteerCommand(Steering.Resume)),
        new("Steer", "retry", "Start a run again, keeping the tasks that succeeded", () => new SteerCommand(Steering.Retry)),
        new("Steer", "cancel", "Stop a run and its pods", () => new SteerCommand(Steering.Cancel)),
        new("Collect", "outputs", "List or download the files that a run published", () => new OutputsCommand()),
        new("Collect", "lineage", "Show the tasks, containers, inputs and commit that made a file", () => new LineageCommand()),
        new("Set up", "completion", "Print the completion script for bash, zsh or fish", () => new CompletionCommand()),
    ];

    public static Task<int> RunAsync(Invocation invocation)
    {
        if (invocation.Arguments is [Completions.Command, ..])
        {
            return Completions.RunAsync(invocation with { Arguments = [.. invocation.Arguments.Skip(1)] });
        }

        var words = KubectlFlags.Extract(invocation.Arguments).Rest;
        return words switch
        {
            [] or ["help"] or ["-h" or "-help" or "--help", ..] or ["help", "-h" or "--help"] => PrintAsync(invocation, Usage()),
            ["version" or "-version" or "--version", ..] => PrintAsync(invocation, Product.VersionLine),
            ["options", ..] => PrintAsync(invocation, Options()),
            ["help", var name, ..] => StartAsync(name, invocation with { Arguments = ["-h"] }),
            [var name, ..] => StartAsync(name, invocation with { Arguments = WithoutCommand(invocation.Arguments) }),
        };
    }

    private static Task<int> StartAsync(string name, Invocation invocation) =>
        All.FirstOrDefault(known => known.Name == name) is { } command
            ? command.Create().RunAsync(name, command.Summary, invocation)
            : throw new CommandException(
                $"Unknown command '{name}'{Spelling.Suggest(name, All.Select(known => known.Name))}\n"
                + "'kubectl sluice help' lists the commands.");

    // A flag before the command may have the command's name for its value.
    private static List<string> WithoutCommand(IReadOnlyList<string> words)
    {
        var index = 0;
        while (KubectlFlags.NameOf(words[index].Split('=')[0]) is not null)
        {
            index += KubectlFlags.TakesNextWord(words[index]) ? 2 : 1;
        }

        return [.. words.Take(index), .. words.Skip(index + 1)];
    }

    private static async Task<int> PrintAsync(Invocation invocation, string text)
    {
        await invocation.Output.WriteLineAsync(text);
        return 0;
    }

    private static string Usage()
    {
        var groups = All.GroupBy(command => command.Group)
            .Select(group => $"{group.Key}:\n{string.Concat(group.Select(command => $"  {command.Name,-12}{command.Summary}\n"))}");
        return $"""
            Runs Nextflow pipelines on Kubernetes.

            Usage: kubectl sluice COMMAND [arguments]

            {string.Join('\n', groups)}
            'kubectl sluice help COMMAND' describes a command, and 'kubectl sluice options' the flags that all of them take.
            """;
    }

    private static string Options() =>
        $"Every command takes these flags:\n\n{string.Join('\n', KubectlFlags.All.Select(flag => $"  {flag.Name,-28}{flag.Description}"))}";
}
