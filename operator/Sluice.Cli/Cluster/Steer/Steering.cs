using System.Globalization;
using System.Text.Json.Nodes;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Steer;

/// <summary>One way to steer a run.</summary>
/// <param name="Done">What to say afterwards.</param>
/// <param name="PatchFor">Makes the merge patch, or throws if it would not do what the user means.</param>
internal sealed record Steering(string Done, Func<WorkflowRun, JsonObject> PatchFor)
{
    public static Steering Suspend { get; } = new("suspended", run => run.IsSettled() ? throw Ended(run, "") : Setting("suspend"));

    public static Steering Resume { get; } = new("resumed", run => PhaseOf(run) switch
    {
        RunPhase.Failed or RunPhase.Succeeded => throw Ended(run, " 'kubectl sluice retry' starts it again."),
        _ => Releasing(),
    });

    public static Steering Cancel { get; } = new("cancelled", run => PhaseOf(run) switch
    {
        RunPhase.Failed or RunPhase.Succeeded => throw Ended(run, ""),
        _ => Setting("cancel"),
    });

    public static Steering Retry { get; } = new("started again", run =>
    {
        var patch = run.IsSettled()
            ? Releasing()
            : throw new CommandException($"The run '{run.Name()}' has not ended. Cancel it first, or resume it if it is suspended.");
        patch["metadata"] = new JsonObject { ["annotations"] = new JsonObject { [WellKnown.RetryAnnotation] = NewRetry() } };
        return patch;
    });

    public static string NewRetry() => DateTime.UtcNow.ToString("O", CultureInfo.InvariantCulture);

    private static RunPhase PhaseOf(WorkflowRun run) => RunBrief.Of(run).Phase;

    private static JsonObject Setting(string field) => new() { ["spec"] = new JsonObject { [field] = true } };

    private static JsonObject Releasing() => new() { ["spec"] = new JsonObject { ["suspend"] = null, ["cancel"] = null } };

    private static CommandException Ended(WorkflowRun run, string advice) =>
        new($"The run '{run.Name()}' has ended as {PhaseOf(run)}.{advice}");
}
