using System.Collections.Concurrent;
using k8s.Models;
using Sluice.Api;

namespace Sluice.Operator.Runs;

/// <summary>
/// Lets a namespace's large pipelines start a few at a time. Fetching and wiring one takes many times the memory that it keeps,
/// so a batch of runs, or all of them after a restart, would otherwise fill the operator.
/// </summary>
internal sealed class StartGate(TimeProvider clock)
{
    public const int AtOnce = 2;

    /// <summary>A run that takes longer is probably waiting for a server, and must not hold up the others.</summary>
    public static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<string, SemaphoreSlim> turnsByNamespace = [];

    /// <summary>Waits for a turn, which lasts until <paramref name="started"/> ends.</summary>
    public async Task PassAsync(WorkflowRun run, Task started, CancellationToken cancellation)
    {
        // What fits in a resource is small.
        if (run.Spec.Source is { Git: null, Url: null })
        {
            return;
        }

        var turns = turnsByNamespace.GetOrAdd(run.Namespace(), _ => new(AtOnce));
        await turns.WaitAsync(cancellation);
        _ = started.WaitAsync(LongestTurn, clock, CancellationToken.None).ContinueWith(_ => turns.Release(), TaskScheduler.Default);
    }
}
