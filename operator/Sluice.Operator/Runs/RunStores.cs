using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Sandbox;
using Sluice.Storage;
using Sluice.Storage.Settings;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>Opens the stores with a run's storage Secret, which is read again as the run goes on.</summary>
internal sealed class RunStores(References references, OperatorSettings settings, WriteFence fence, TimeProvider clock)
{
    // Transfers must not wait for an API server that is away.
    private static readonly TimeSpan ReloadPatience = TimeSpan.FromSeconds(3);

    /// <inheritdoc cref="OpenAsync(WorkflowRun, Action{string}, Action{IEnumerable{string}}, CancellationToken)"/>
    public Task<FileSystem> OpenAsync(WorkflowRun run, Action<string> onWaiting, CancellationToken cancellation) =>
        OpenAsync(run, onWaiting, _ => { }, cancellation);

    /// <param name="run">Names the Secret.</param>
    /// <param name="onWaiting">Is told when a store keeps the run waiting.</param>
    /// <param name="conceal">Is given the credentials, each time that they are read.</param>
    /// <param name="cancellation">Ends the wait for the Secret.</param>
    /// <exception cref="RunFailedException">The Secret is missing or cannot be read.</exception>
    public async Task<FileSystem> OpenAsync(
        WorkflowRun run, Action<string> onWaiting, Action<IEnumerable<string>> conceal, CancellationToken cancellation)
    {
        var prefixes = settings.IdentityPrefixesOf(run.Namespace());
        var trust = prefixes is null ? Trust.None : Trust.CloudIdentity;
        var access = new StoreSettings(await ReadAsync(run, conceal, cancellation), trust)
        {
            Reload = token => ReadAgainAsync(run, conceal, token),
            OnWaiting = onWaiting,
            Clock = clock,
            Policy = settings.Network,
            IdentityScope = prefixes is { Count: > 0 } ? new(prefixes) : null,
        };
        return SandboxHost.OpenStores(access, fence);
    }

    private async Task<Dictionary<string, string>> ReadAsync(
        WorkflowRun run, Action<IEnumerable<string>> conceal, CancellationToken cancellation)
    {
        var variables = settings.StorageSecretOf(run) is { } name
            ? Preparation.AsText(await references.ReadSecretAsync(new(run.Namespace(), name), "spec.storage.secretRef", cancellation))
            : [];
        conceal(RunSecrets.CredentialsIn(variables));
        variables.TryAdd("SLUICE_MIRRORS", settings.Mirrors);
        return variables;
    }

    private async Task<IReadOnlyDictionary<string, string>?> ReadAgainAsync(
        WorkflowRun run, Action<IEnumerable<string>> conceal, CancellationToken cancellation)
    {
        using var overdue = new CancellationTokenSource(ReloadPatience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, overdue.Token);
        try
        {
            return await ReadAsync(run, conceal, either.Token);
        }
        catch (Exception error) when (error is RunFailedException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return null;
        }
    }
}
