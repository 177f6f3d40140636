using Sluice.Storage.Remote;

namespace Sluice.Storage.Settings;

/// <summary>What a run may use of the process in which it runs.</summary>
public enum Trust
{
    /// <summary>Nothing: it has its own keys or none, and no setting may name a file.</summary>
    None,

    /// <summary>The process's cloud identity, at the cloud's own endpoints only, since any other would be shown its tokens.</summary>
    CloudIdentity,

    /// <summary>All that the process has: it is the user's own.</summary>
    Full,
}

/// <summary>How one run reaches its stores. The variables can change while it runs, and the stores follow.</summary>
/// <param name="given">Named as the clouds' own tools name them, such as <c>AWS_ENDPOINT_URL</c>.</param>
/// <param name="trust">What else the run may use.</param>
public sealed class StoreSettings(IReadOnlyDictionary<string, string> given, Trust trust)
{
    private static readonly TimeSpan ReloadInterval = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();
    private volatile StoreVariables? current;
    private IReadOnlyDictionary<string, string> given = given;
    private IReadOnlyDictionary<string, string> configured = new Dictionary<string, string>();
    private long? reloadedAt;

    /// <summary>Reads the variables again, as from a Secret that may have changed. Null if they cannot be read just now.</summary>
    public Func<CancellationToken, Task<IReadOnlyDictionary<string, string>?>>? Reload { get; init; }

    /// <summary>Whether these settings are known to have worked, so that silence is an outage and not a wrong address.</summary>
    public bool AreProven { get; set; }

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Is told, now and then, that a store keeps the run waiting.</summary>
    public Action<string>? OnWaiting { get; set; }

    public Trust Trust => trust;

    /// <summary>Which servers may be reached; null for all.</summary>
    public NetworkPolicy? Policy { get; init; }

    /// <summary>Where <see cref="Trust.CloudIdentity"/> holds; null for wherever the identity reaches.</summary>
    public IdentityScope? IdentityScope { get; init; }

    /// <summary>What the pipeline's config has added.</summary>
    public IReadOnlyDictionary<string, string> Configured => configured;

    internal StoreVariables Current
    {
        get
        {
            if (current is null)
            {
                Interlocked.CompareExchange(ref current, new(given, trust, Policy), null);
            }

            return current;
        }
    }

    /// <summary>A client for what is no store, with the run's authorities and under its policy. It follows redirects.</summary>
    public HttpClient CreateHttpClient() => Network.CreateClient(Current, followRedirects: true);

    /// <summary>Adds what the pipeline's config says. It overrides the given variables only on the user's own machine.</summary>
    public void Configure(IReadOnlyDictionary<string, string> variables)
    {
        lock (gate)
        {
            configured = variables;
            Combine();
        }
    }

    /// <summary>The variables, read again if that is due or the store has just refused them.</summary>
    internal async ValueTask<StoreVariables> RefreshAsync(bool wereRefused, CancellationToken cancellation)
    {
        if (Reload is not null && TakeTurn(wereRefused ? TimeSpan.FromSeconds(1) : ReloadInterval)
            && await Reload(cancellation) is { } fresh)
        {
            lock (gate)
            {
                given = fresh;
                Combine();
            }
        }

        return Current;
    }

    private bool TakeTurn(TimeSpan interval)
    {
        lock (gate)
        {
            reloadedAt ??= Clock.GetTimestamp();
            var isDue = Clock.GetElapsedTime(reloadedAt.Value) >= interval;
            reloadedAt = isDue ? Clock.GetTimestamp() : reloadedAt;
            return isDue;
        }
    }

    private void Combine()
    {
        var (weaker, stronger) = trust == Trust.Full ? (given, configured) : (configured, given);
        var combined = new Dictionary<string, string>(weaker);
        foreach (var (name, value) in stronger)
        {
            combined[name] = name == Mirrors.Variable ? $"{combined.GetValueOrDefault(name)}\n{value}" : value;
        }

        current = current?.HasExactly(combined) == true ? current : new(combined, trust, Policy);
    }
}
