using System.CommandLine;
using Sluice.Api;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster;

/// <summary>What a command's operands name, for completion.</summary>
internal enum OperandKind
{
    None,
    Files,
    Shell,
    Run,
    Runs,
    RunAndTask,
    RunAndOutput,
}

/// <summary>A command of <c>kubectl sluice</c>.</summary>
internal abstract class ClusterVerb : Verb
{
    private const int Interrupted = 130;

    private Option<string>? output;
    private KubectlFlags? flags;

    public OperandKind Takes { get; private set; }

    public IReadOnlyList<DisplayFormat> Formats { get; private set; } = [];

    protected override IReadOnlyList<string> Program => ["kubectl", "sluice"];

    protected DisplayFormat Format => output is not null && Given(output) is { } name
        ? Choose(output.Name, name, Formats)
        : DisplayFormat.Text;

    protected static string Lower<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    protected static T Choose<T>(string option, string name, IReadOnlyList<T> choices)
        where T : struct, Enum => choices.Where(choice => Lower(choice) == name).ToList() is [var chosen]
        ? chosen
        : throw new CommandException($"{option} takes one of {string.Join(", ", choices.Select(Lower))}, not '{name}'.");

    protected void Offer(params DisplayFormat[] formats)
    {
        Formats = formats;
        output = Value<string>("format", $"Print as {string.Join(", ", formats.Select(Lower))}", "--output", "-o");
    }

    protected void Take(OperandKind kind, string placeholder, string description, int least, int most = 100_000)
    {
        Takes = kind;
        TakeOperands(placeholder, description, least, most);
    }

    protected void TakeRun() => Take(OperandKind.Run, "run", "The run's name", least: 1, most: 1);

    protected Task<WorkflowRun> GetRunAsync(Session session) => session.GetRunAsync(Operands[0]);

    protected sealed override IReadOnlyList<string> Prepare(Invocation invocation)
    {
        flags = KubectlFlags.Extract(invocation.Arguments);
        return Prepare([.. flags.Rest.SelectMany(Separate)]);

        static string[] Separate(string word) => word is "-ojson" or "-oyaml" or "-owide" or "-oname" ? ["-o", word[2..]] : [word];
    }

    /// <summary>The words to parse, given those that are not kubectl's flags.</summary>
    protected virtual IReadOnlyList<string> Prepare(List<string> words) => words;

    protected sealed override async Task<int> RunAsync(Invocation invocation)
    {
        using var interruption = new Interruption();
        using var session = new Session(invocation, flags!, interruption.Token);
        try
        {
            return await RunAsync(session);
        }
        catch (Exception error) when (error is OperationCanceledException or IOException && interruption.Token.IsCancellationRequested)
        {
            return Interrupted;
        }
        catch (Exception error) when (error is IOException or CommandException or HttpRequestException)
        {
            // Such a message may quote a run.
            session.Screen.Remark(error.Message);
            return 1;
        }
    }

    protected abstract Task<int> RunAsync(Session session);
}
