using System.Diagnostics.CodeAnalysis;
using Sluice.Api;
using Sluice.Operator.Cluster;

namespace Sluice.Operator.Runs;

/// <summary>
/// Finds the run that makes the operator crash. Recovery is replay, so such a run does it again before it has caught up with its
/// tasks. A crash counts against every run that was catching up, and those then recover one at a time until only one is left.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no wait handle to free, and lasts as long as the process.")]
internal sealed class Quarantine(TimeProvider clock)
{
    public const int MostCrashes = 3;

    /// <summary>For each crash, so that the likelier a run is to cause the next, the more of the others have gone before it.</summary>
    public static readonly TimeSpan Handicap = TimeSpan.FromSeconds(2);

    public static readonly TimeSpan LongestTurn = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim turn = new(1);

    /// <summary>The record of an unfinished launch as the process that takes it over from another must store it.</summary>
    public static RunRecord Review(RunRecord record, DateTime now)
    {
        var crashes = record.Crashes + (record.IsCatchingUp ? 1 : 0);
        var message = $"The run is quarantined: the operator crashed {crashes} times in a row while it was evaluating this pipeline. "
            + $"Its results are kept. Edit the run, or give the annotation {WellKnown.RetryAnnotation} a new value, to resume it.";
        return record with
        {
            Crashes = crashes,
            IsCatchingUp = crashes == 0,
            Ending = crashes >= MostCrashes ? new(RunPhase.Failed, Reasons.Quarantined, message, now) : null,
        };
    }

    /// <summary>Waits until the run may be evaluated, and answers with a task that ends when its record needs no more care.</summary>
    /// <param name="stored">The run's record.</param>
    /// <param name="caughtUp">True once the run waits for the outside; false if it was stopped first; null if it has ended.</param>
    /// <param name="cancellation">Ends the wait for a turn.</param>
    public async Task<Task> AdmitAsync(RunRecords.Stored stored, Task<bool?> caughtUp, CancellationToken cancellation)
    {
        if (stored.Record.Crashes == 0)
        {
            return DischargeAsync(stored, caughtUp);
        }

        await Task.Delay(Handicap * stored.Record.Crashes, clock, cancellation);
        await turn.WaitAsync(cancellation);
        var discharge = Task.CompletedTask;
        try
        {
            await stored.UpdateAsync(record => record with { IsCatchingUp = true }, cancellation);
            return discharge = DischargeAsync(stored, caughtUp);
        }
        finally
        {
            _ = discharge.WaitAsync(LongestTurn, clock, CancellationToken.None).ContinueWith(_ => turn.Release(), TaskScheduler.Default);
        }
    }

    private async Task DischargeAsync(RunRecords.Stored stored, Task<bool?> caughtUp)
    {
        if (await caughtUp is not { } isCleared)
        {
            return;
        }

        using var patience = new CancellationTokenSource(LongestTurn, clock);
        try
        {
            await stored.UpdateAsync(
                record => record with { IsCatchingUp = false, Crashes = isCleared ? 0 : record.Crashes }, patience.Token);
        }
        catch (Exception error) when (error is ApiException or OperationCanceledException)
        {
            // The worst that follows is one crash too many counted.
        }
    }
}
