using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Cluster;

namespace Sluice.Operator.Serving;

/// <summary>
/// Leaves authorisation to the API server. The key to a run is written on the run, so whoever shows it was allowed to read the run
/// within the last two minutes. No credential of a user ever reaches the operator, and it needs no right to review one.
/// </summary>
internal sealed partial class RunKeys(Resources<WorkflowRun> runs, TimeProvider clock, ILogger<RunKeys> logger)
{
    private const int PeriodSeconds = 60;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly byte[] secret = RandomNumberGenerator.GetBytes(32);
    private readonly ConcurrentDictionary<ObjectKey, bool> writing = [];

    private long Period => clock.GetUtcNow().ToUnixTimeSeconds() / PeriodSeconds;

    /// <summary>Whether a ticket is that of someone who was allowed to edit the run, and who has held it back.</summary>
    public static bool AcceptsTicket(WorkflowRun run, string ticket) =>
        run.AwaitsUpload() && ticket.Length > 0 && AreEqual(RunApi.DigestOf(ticket), run.GetAnnotation(WellKnown.UploadAnnotation));

    public string KeyOf(WorkflowRun run) => KeyOf(run, Period);

    public bool Accepts(WorkflowRun run, string key) => AreEqual(key, KeyOf(run, Period)) | AreEqual(key, KeyOf(run, Period - 1));

    /// <summary>
    /// Puts the key on a run unless it has one. Anybody can ask, so this costs a write a minute at most, and the answer must not wait
    /// for it, or its time would tell that the run exists.
    /// </summary>
    public async Task OfferAsync(WorkflowRun run)
    {
        var name = ObjectKey.Of(run);
        if (Accepts(run, run.GetAnnotation(WellKnown.KeyAnnotation) ?? "") || !writing.TryAdd(name, true))
        {
            return;
        }

        using var patience = new CancellationTokenSource(Patience, clock);
        try
        {
            await Task.Yield();
            var metadata = new { uid = run.Uid(), annotations = new Dictionary<string, string> { [WellKnown.KeyAnnotation] = KeyOf(run) } };
            await runs.MergeAsync(name, new { metadata }, patience.Token);
        }
        catch (Exception error) when (error is ApiException or OperationCanceledException)
        {
            LogUnwritten(name, error.Message);
        }
        finally
        {
            writing.TryRemove(name, out _);
        }
    }

    private static bool AreEqual(string given, string expected) =>
        CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(expected));

    private string KeyOf(WorkflowRun run, long period) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes($"{run.Uid()} {period}")));

    [LoggerMessage(LogLevel.Warning, "The key could not be put on {Run}: {Cause}")]
    private partial void LogUnwritten(ObjectKey run, string cause);
}
