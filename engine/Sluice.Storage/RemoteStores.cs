using Sluice.Storage.Azure;
using Sluice.Storage.Gcs;
using Sluice.Storage.Objects;
using Sluice.Storage.S3;
using Sluice.Storage.Settings;
using Sluice.Storage.Web;

namespace Sluice.Storage;

/// <summary>Which store serves each URL scheme that is reached over the network.</summary>
internal static class RemoteStores
{
    public static FileSystem AddTo(FileSystem files, StoreSettings settings) => files
        .Add("s3", () => Buckets(S3Service.Cloud, settings))
        .Add("gs", () => Buckets(GcsService.Cloud, settings))
        .Add("az", () => Buckets(AzureService.Cloud, settings))
        .Add("http", () => new WebStore(settings))
        .Add("https", () => new WebStore(settings))
        .Add("ftp", () => new FtpStore(settings));

    private static IFileStore Buckets(Cloud cloud, StoreSettings settings) =>
        settings.IdentityScope is { } scope ? new ScopedStore(cloud, settings, scope) : new ObjectStore(cloud, settings);
}
