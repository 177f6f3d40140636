using System.Diagnostics.CodeAnalysis;
using System.Net.Sockets;
using System.Security.Authentication;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Remote;

/// <summary>
/// Repeats the requests to one server, with growing pauses. A server that has answered before is waited for through an
/// outage; one that never has is probably a wrong address, and is given up soon.
/// </summary>
/// <param name="settings">The clock, and whom to tell.</param>
/// <param name="longestOutage">How long to wait unless the settings say otherwise.</param>
/// <param name="requestsAtOnce">How many may be under way; the others queue.</param>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no wait handle to free, and requests may outlive their store.")]
internal sealed class Patience(StoreSettings settings, TimeSpan longestOutage, int requestsAtOnce)
{
    public const int GarbledTries = 5;

    // A request is taken for lost if it has moved less than this each second, after a minute's start.
    private const int SlowestRate = 100_000;

    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan NoticeInterval = TimeSpan.FromSeconds(30);

    // A kubelet takes up to two minutes to show a pod that a Secret has changed.
    private static readonly TimeSpan KeyRotation = TimeSpan.FromMinutes(3);

    private readonly SemaphoreSlim turns = new(requestsAtOnce);
    private volatile bool hasAnswered;
    private long noticedAt;

    /// <summary>Whether the server is one that the settings name, so that it counts as having answered if they are proven.</summary>
    public bool IsConfigured { get; init; }

    /// <param name="path">What the request is about.</param>
    /// <param name="request">Sends it once.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <param name="size">How many bytes the request moves before it is answered.</param>
    public async Task<T> SendAsync<T>(
        StorePath path, Func<CancellationToken, Task<T>> request, CancellationToken cancellation, long size = 0)
    {
        long? firstFailure = null;
        for (var (tries, garbled) = (1, 0); ; tries++)
        {
            try
            {
                var answer = await SendOnceAsync(request, Silence + TimeSpan.FromSeconds(size / SlowestRate), cancellation);
                hasAnswered = true;
                return answer;
            }
            catch (Exception error) when (RefusedAddressException.Behind(error) is { } refusal)
            {
                throw new IOException($"Cannot reach {path.Shown}: {refusal.Message}.", refusal);
            }
            catch (FileNotFoundException)
            {
                hasAnswered = true;
                throw;
            }
            catch (StoreFault fault)
            {
                firstFailure ??= settings.Clock.GetTimestamp();
                var waited = settings.Clock.GetElapsedTime(firstFailure.Value);
                var allowance = AllowanceFor(fault);
                if (waited >= allowance || (fault.Kind == FaultKind.Garbled && ++garbled == GarbledTries))
                {
                    throw GiveUp(path, fault, tries, waited);
                }

                Notice(path, fault, waited, allowance);
                await Task.Delay(PauseAfter(tries, fault, allowance - waited), settings.Clock, cancellation);
                await settings.RefreshAsync(wereRefused: fault.Kind == FaultKind.Unrecognized, cancellation);
            }
        }
    }

    private async Task<T> SendOnceAsync<T>(Func<CancellationToken, Task<T>> request, TimeSpan limit, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        using var overdue = new CancellationTokenSource(limit, settings.Clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, overdue.Token);
        try
        {
            return await request(either.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or TimeoutException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new StoreFault(FaultKind.Unreachable, "the server did not answer in time", error);
        }
        catch (Exception error) when (error is not StoreFault && IsOfTheNetwork(error))
        {
            cancellation.ThrowIfCancellationRequested();
            throw new StoreFault(FaultKind.Unreachable, Explain(error), error);
        }
        finally
        {
            turns.Release();
        }
    }

    private TimeSpan AllowanceFor(StoreFault fault)
    {
        var outage = settings.Current.Number("SLUICE_STORE_PATIENCE") is { } seconds ? TimeSpan.FromSeconds(seconds) : longestOutage;
        return (fault.Kind, hasAnswered || (IsConfigured && settings.AreProven)) switch
        {
            (FaultKind.Unrecognized, true) when settings.Reload is not null => Shorter(outage, KeyRotation),
            (FaultKind.Unrecognized, _) => TimeSpan.Zero,
            (FaultKind.Unreachable, false) => Shorter(outage, FirstContact),
            (FaultKind.Busy, false) => Shorter(outage, 6 * FirstContact),
            _ => outage,
        };
    }

    private void Notice(StorePath path, StoreFault fault, TimeSpan waited, TimeSpan allowance)
    {
        var last = Interlocked.Read(ref noticedAt);
        if (waited >= FirstContact && (last == 0 || settings.Clock.GetElapsedTime(last) >= NoticeInterval)
            && Interlocked.CompareExchange(ref noticedAt, settings.Clock.GetTimestamp(), last) == last)
        {
            settings.OnWaiting?.Invoke(
                $"Waiting for {path.Shown}: {fault.Message.TrimEnd('.')}. Trying for another {(allowance - waited).TotalSeconds:F0} s.");
        }
    }

    // The spread keeps the many requests that failed together from coming back together.
    private static TimeSpan PauseAfter(int tries, StoreFault fault, TimeSpan left)
    {
        var pause = Shorter(TimeSpan.FromMilliseconds(25 << Math.Min(tries, 16)), LongestPause) * (0.5 + (Random.Shared.NextDouble() / 2));
        return Shorter(fault.RetryAfter > pause ? fault.RetryAfter.Value : pause, left);
    }

    private static IOException GiveUp(StorePath path, StoreFault fault, int tries, TimeSpan waited)
    {
        var effort = tries > 1 ? $" (tried {tries} times in {waited.TotalSeconds:F0} s)" : "";
        return new($"Cannot reach {path.Shown}: {fault.Message.TrimEnd('.')}{effort}.", fault);
    }

    private static bool IsOfTheNetwork(Exception? error) =>
        error is HttpRequestException or HttpIOException or SocketException || (error is not null && IsOfTheNetwork(error.InnerException));

    private static string Explain(Exception error) => error switch
    {
        { InnerException: AuthenticationException refusal } =>
            $"{refusal.Message.TrimEnd('.')}; if the server has a private authority, give its certificate in {Network.BundleVariable}",
        HttpRequestException { InnerException: SocketException } or { InnerException: null } => error.Message,
        _ => Explain(error.InnerException),
    };

    private static TimeSpan Shorter(TimeSpan first, TimeSpan second) => first < second ? first : second;
}
