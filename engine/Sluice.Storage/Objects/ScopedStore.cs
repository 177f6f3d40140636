using System.Collections.Concurrent;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Objects;

/// <summary>One cloud's buckets, reached with the process's identity only inside an <see cref="IdentityScope"/>.</summary>
internal sealed class ScopedStore(Cloud cloud, StoreSettings settings, IdentityScope scope) : ForwardingStore, IDisposable
{
    private readonly ConcurrentDictionary<string, ObjectStore> insideByAccount = [];

    private readonly ObjectStore outside = new(
        cloud with
        {
            Connect = variables => cloud.Connect(variables.WithoutIdentity()),
            CredentialNames = $"{cloud.CredentialNames} or the chart's workloadIdentity.prefixes, which do not list this address",
        },
        settings);

    // A copy within the service would read its source with the rights that its target is written with.
    public override Task CopyAsync(FileEntry source, StorePath target, ObjectAttributes attributes, CancellationToken cancellation)
    {
        var (from, to) = (ToRead(source.Path), ToRead(target));
        if (from == to)
        {
            return to.CopyAsync(source, target, attributes, cancellation);
        }

        return Download.RepeatIfGarbledAsync(async () =>
        {
            await using var content = await from.OpenReadAsync(source.Path, cancellation);
            await to.WriteAsync(target, content, attributes, cancellation);
            return true;
        });
    }

    public void Dispose()
    {
        foreach (var store in insideByAccount.Values.Append(outside))
        {
            store.Dispose();
        }
    }

    protected override IFileStore ToRead(StorePath path) =>
        AccountIn(settings.Current) is var account && scope.Covers(path, account) ? insideByAccount.GetOrAdd(account, Open) : outside;

    // The settings can come to name another account between the check and the request.
    private ObjectStore Open(string account) => new(
        cloud with { Connect = variables => cloud.Connect(AccountIn(variables) == account ? variables : variables.WithoutIdentity()) },
        settings);

    private static string AccountIn(StoreVariables variables) =>
        variables.Text("AZURE_STORAGE_ACCOUNT_NAME", "AZURE_STORAGE_ACCOUNT") ?? "";
}
