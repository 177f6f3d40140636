using System.Text;
using Sluice.Api;
using Sluice.Interpreter;
using Sluice.Operator.Cluster;
using Sluice.Storage;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Sources;

internal sealed record FetchedSource(IReadOnlyList<SnapshotFile> Files, string? Commit = null);

/// <summary>Turns each of the four kinds of source into files.</summary>
internal sealed class SourceFetcher(References references, TimeProvider clock)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);
    // The API server keeps a ConfigMap or an inline script far below any budget.
    private static readonly SourceLimits OfResources = SourceLimits.Of(Budgets.Shared);

    /// <param name="run">Names the source.</param>
    /// <param name="pinnedCommit">The commit to take instead of what a Git revision now names.</param>
    /// <param name="stores">The run's own access to buckets and the web.</param>
    /// <param name="limits">How large it may be.</param>
    /// <param name="cancellation">Ends the wait.</param>
    /// <exception cref="IOException">The source cannot be reached.</exception>
    /// <exception cref="RunFailedException">What is there is not a usable source.</exception>
    public async Task<FetchedSource> FetchAsync(
        WorkflowRun run, string? pinnedCommit, FileSystem stores, SourceLimits limits, CancellationToken cancellation)
    {
        using var overdue = new CancellationTokenSource(Patience, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, overdue.Token);
        var @namespace = run.Metadata.NamespaceProperty;
        try
        {
            return run.Spec.Source switch
            {
                { Git: { } git } => await FetchGitAsync(@namespace, git, pinnedCommit, stores, limits, either.Token),
                { ConfigMap: { } configMap } => new(await FetchConfigMapAsync(@namespace, configMap, either.Token)),
                { Url: { } url } => new(await FetchArchiveAsync(url, stores, limits, either.Token)),
                { Inline: { } script } => new(FilesOf(script, run.Spec.MainScript)),
                _ => throw new RunFailedException("spec.source must have one of git, configMap, url and inline."),
            };
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw new IOException("Fetching the source timed out.", error);
        }
    }

    public static IReadOnlyList<SnapshotFile> FilesOf(ConfigMapSource source, IReadOnlyDictionary<string, byte[]> entries)
    {
        var items = source.Items ?? [];
        var tree = new SourceTree(OfResources);
        foreach (var (key, content) in entries.Where(entry => items.All(item => item.Key != entry.Key)))
        {
            tree.AddFile(key, content);
        }

        foreach (var item in items)
        {
            tree.AddFile(item.Path, entries.GetValueOrDefault(item.Key)
                ?? throw new RunFailedException($"The ConfigMap '{source.Name}' has no key '{item.Key}' (spec.source.configMap.items)."));
        }

        return tree.Build();
    }

    private static IReadOnlyList<SnapshotFile> FilesOf(string script, string? name)
    {
        var tree = new SourceTree(OfResources);
        tree.AddFile(string.IsNullOrEmpty(name) ? "main.nf" : name, Encoding.UTF8.GetBytes(script));
        return tree.Build();
    }

    private async Task<IReadOnlyList<SnapshotFile>> FetchConfigMapAsync(
        string @namespace, ConfigMapSource source, CancellationToken cancellation) =>
        FilesOf(source, await references.ReadConfigMapAsync(new(@namespace, source.Name), "spec.source.configMap", cancellation));

    private async Task<FetchedSource> FetchGitAsync(
        string @namespace, GitSource git, string? pinnedCommit, FileSystem stores, SourceLimits limits, CancellationToken cancellation)
    {
        var login = git.SecretRef is { } secret ? await ReadLoginAsync(new(@namespace, secret.Name), cancellation) : null;
        using var http = stores.Settings!.CreateHttpClient();
        var fetch = new GitFetch(git.Url, login, http, limits, cancellation);
        var revision = pinnedCommit ?? (string.IsNullOrEmpty(git.Revision) ? null : git.Revision);
        return await Task.Factory
            .StartNew(() => fetch.Fetch(revision), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancellation);
    }

    private async Task<GitLogin> ReadLoginAsync(ObjectKey key, CancellationToken cancellation)
    {
        var secret = await references.ReadSecretAsync(key, "spec.source.git.secretRef", cancellation);
        string? Read(string name) => secret.TryGetValue(name, out var value) ? TextDecoding.Decode(value).TrimEnd('\r', '\n') : null;

        // Hosts that take a token for a password accept any user name with it.
        return new(Read("username") ?? "git", Read("password")
            ?? throw new RunFailedException($"The Secret '{key.Name}' (spec.source.git.secretRef) has no key 'password'."));
    }

    private static async Task<IReadOnlyList<SnapshotFile>> FetchArchiveAsync(
        string url, FileSystem stores, SourceLimits limits, CancellationToken cancellation)
    {
        var address = StorePath.Parse(url);
        var shown = address.Shown;
        try
        {
            await using var content = await stores.OpenReadAsync(address, cancellation);
            await using var archive = await Archives.SpoolAsync(content, limits, cancellation);
            return Archives.WithoutWrapper(Archives.Read(archive, shown, limits));
        }
        catch (IOException error)
        {
            throw new IOException($"Cannot fetch {shown} (spec.source.url): {error.Message}", error);
        }
    }
}
