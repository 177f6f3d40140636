using k8s.Models;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.Cluster.Outputs;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Completion;

/// <summary>
/// Answers as kubectl expects of <c>kubectl_complete-sluice</c>: given the words so far, of which the last is being typed, it
/// prints a candidate and its description on each line, and then a directive.
/// </summary>
internal static class Completions
{
    public const string Command = "__complete";

    private const string CompleteFiles = ":0";
    private const string CompleteNoFiles = ":4";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static async Task<int> RunAsync(Invocation invocation)
    {
        var typed = invocation.Arguments.Count > 0 ? invocation.Arguments[^1] : "";
        IEnumerable<Candidate>? candidates;
        try
        {
            candidates = await FindAsync(invocation, [.. invocation.Arguments.SkipLast(1)], typed);
        }
        catch (Exception error) when (error is IOException or CommandException or OperationCanceledException or HttpRequestException)
        {
            candidates = [];
        }

        var lines = from candidate in candidates ?? []
                    where candidate.Word.StartsWith(typed, StringComparison.Ordinal) && TerminalText.Line(candidate.Word) == candidate.Word
                    select $"{candidate.Word}\t{TerminalText.Line(candidate.Description)}".TrimEnd('\t');
        await invocation.Output.WriteLineAsync(string.Join('\n', lines.Append(candidates is null ? CompleteFiles : CompleteNoFiles)));
        return 0;
    }

    /// <summary>Null where the shell should offer files.</summary>
    private static async Task<IEnumerable<Candidate>?> FindAsync(Invocation invocation, List<string> earlier, string typed)
    {
        var awaiting = earlier is [.., var last] && KubectlFlags.TakesNextWord(last) ? KubectlFlags.NameOf(last) : null;
        var flags = KubectlFlags.Extract(awaiting is null ? earlier : earlier.SkipLast(1));
        using var patience = new CancellationTokenSource(Patience);
        using var session = new Session(invocation, flags, patience.Token);
        if (awaiting is not null)
        {
            return (await ValuesOfKubectlFlagAsync(session, awaiting))?.Select(value => new Candidate(value));
        }

        if (flags.Rest is [] or ["help"])
        {
            return ClusterCommands.All.Select(command => new Candidate(command.Name, command.Summary));
        }

        if (ClusterCommands.All.FirstOrDefault(command => command.Name == flags.Rest[0])?.Create() is not { } verb)
        {
            return [];
        }

        var valued = verb.Options.Where(option => option.Arity.MinimumNumberOfValues > 0)
            .SelectMany(option => option.Aliases.Append(option.Name)).ToHashSet();
        return valued.Contains(flags.Rest[^1]) ? ValuesOfOption(verb, flags.Rest[^1])?.Select(value => new Candidate(value))
            : typed.StartsWith('-') ? FlagsOf(verb)
            : await OperandsAsync(session, verb.Takes, [.. flags.Rest.Skip(1).Where(IsOperand)]);

        bool IsOperand(string word, int before) => word is not ['-', ..] && !valued.Contains(flags.Rest[before]);
    }

    private static IEnumerable<Candidate> FlagsOf(ClusterVerb verb) =>
    [
        .. verb.Options.Select(option => new Candidate(option.Name, option.Description)),
        .. KubectlFlags.All.Select(flag => new Candidate(flag.Name, flag.Description)),
    ];

    private static IEnumerable<string>? ValuesOfOption(ClusterVerb verb, string option) => option switch
    {
        "-o" or "--output" => verb.Formats.Select(format => format.ToString().ToLowerInvariant()),
        "--sort-by" => Enum.GetNames<TaskSort>().Select(name => name.ToLowerInvariant()),
        "--status" => ["pending", "running", "succeeded", "cached", "failed", "aborted"],
        _ => null,
    };

    private static async Task<IEnumerable<string>?> ValuesOfKubectlFlagAsync(Session session, string flag) => flag switch
    {
        "--context" => new Kubeconfig(session.Invocation, session.Flags).Names(file => file.Contexts),
        "--cluster" => new Kubeconfig(session.Invocation, session.Flags).Names(file => file.Clusters),
        "--user" => new Kubeconfig(session.Invocation, session.Flags).Names(file => file.Users),
        "--namespace" => (await session.Resources.SendAsync<V1NamespaceList>(
            HttpMethod.Get, "api/v1/namespaces", null, session.Cancellation))
            .Items.Select(space => space.Name()),
        _ => null,
    };

    private static async Task<IEnumerable<Candidate>?> OperandsAsync(Session session, OperandKind kind, List<string> given) =>
        (kind, given) switch
        {
            (OperandKind.Files, _) => null,
            (OperandKind.None, _) => [],
            (OperandKind.Shell, _) => CompletionCommand.Shells.Select(shell => new Candidate(shell)),
            (OperandKind.Runs, _) or (_, []) => (await RunsAsync(session)).Where(run => !given.Contains(run.Word)),
            (OperandKind.RunAndTask, [var run]) => await TasksAsync(session, run),
            (OperandKind.RunAndOutput, [var run, ..]) =>
                (await OutputsCommand.ListAsync(session, await session.GetRunAsync(run))).Select(file => new Candidate(file.Name)),
            _ => [],
        };

    private static async Task<IEnumerable<Candidate>> RunsAsync(Session session)
    {
        var runs = await session.Resources.ListRunsAsync(session.Namespace, null, session.Cancellation);
        return runs.Select(RunBrief.Of).Select(run => new Candidate(run.Name, run.Phase.ToString()));
    }

    private static async Task<IEnumerable<Candidate>> TasksAsync(Session session, string run)
    {
        var latest = await session.AskAsync<TaskPage>(await session.GetRunAsync(run), "/tasks?descending=true");
        return latest.Tasks.Select(task => new Candidate($"{task.Id}", task.Name));
    }

    private sealed record Candidate(string Word, string? Description = null);
}
