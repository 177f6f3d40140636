using System.Text;
using System.Xml;
using Azure;
using Azure.Storage;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using Sluice.Storage.Objects;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Azure;

/// <summary>Azure Blob Storage. An address names a container; the account is a setting.</summary>
internal sealed class AzureService : IObjectService
{
    private const string FolderMark = "hdi_isfolder";

    private static readonly TimeSpan CopyPollInterval = TimeSpan.FromMilliseconds(500);

    private readonly HttpClient http;
    private readonly HttpClient ownTokens;
    private readonly BlobServiceClient account;

    private AzureService(StoreVariables variables)
    {
        (http, ownTokens) = (Network.CreateClient(variables), Network.CreateClient(variables.ForOwnTokens()));
        account = AzureClients.Create(variables, http, ownTokens);
    }

    public static Cloud Cloud { get; } = new()
    {
        Connect = variables => new AzureService(variables),
        BucketWord = "container",
        CredentialNames = "AZURE_STORAGE_ACCOUNT_NAME and its key, token or identity",
        MostParts = 50_000,
        LargestObject = 50_000 * (4000L << 20),
    };

    public async Task<StoredObject> HeadAsync(ObjectName name, CancellationToken cancellation)
    {
        var blob = (await BlobOf(name).GetPropertiesAsync(cancellationToken: cancellation)).Value;
        return Describe(name.Key, blob.ContentLength, blob.LastModified, blob.ETag, blob.Metadata);
    }

    public async Task<ObjectPage> ListAsync(Listing listing, CancellationToken cancellation)
    {
        var options = new GetBlobsByHierarchyOptions
        {
            Prefix = listing.Prefix.Key,
            Delimiter = listing.IsShallow ? "/" : null,
            Traits = BlobTraits.Metadata,
        };
        var page = await account.GetBlobContainerClient(listing.Prefix.Bucket).GetBlobsByHierarchyAsync(options, cancellation)
            .AsPages(listing.Token, listing.PageSize).FirstAsync(cancellation);
        var objects = page.Values.Select(item => item.Blob is { Properties: var properties } blob
            ? Describe(
                blob.Name, properties.ContentLength ?? 0, properties.LastModified ?? default, properties.ETag ?? default, blob.Metadata)
            : new StoredObject(item.Prefix));
        return new([.. objects], page.ContinuationToken);
    }

    public async Task<(StoredObject Description, Stream Content)> OpenAsync(ObjectName name, CancellationToken cancellation)
    {
        var download = (await BlobOf(name).DownloadStreamingAsync(new BlobDownloadOptions(), cancellation)).Value;
        var blob = download.Details;
        return (Describe(name.Key, blob.ContentLength, blob.LastModified, blob.ETag, blob.Metadata), download.Content);
    }

    public async Task<Stream> OpenPartAsync(ObjectName name, StoredObject opened, ByteSpan span, CancellationToken cancellation)
    {
        var options = new BlobDownloadOptions
        {
            Range = new(span.Start, span.Length),
            Conditions = new() { IfMatch = new(opened.Revision!) },
        };
        return (await BlobOf(name).DownloadStreamingAsync(options, cancellation)).Value.Content;
    }

    public Task PutAsync(NewObject target, Payload payload, CancellationToken cancellation)
    {
        if (target.Name.Key.EndsWith('/'))
        {
            return MarkFolderAsync(target.Name with { Key = target.Name.Key.TrimEnd('/') }, cancellation);
        }

        var options = new BlobUploadOptions
        {
            HttpHeaders = new() { ContentHash = payload.ComputeMd5(), ContentType = target.Attributes.ContentType },
            Metadata = target.Marks.ToMetadata(),
            Tags = target.Attributes.Tags?.ToDictionary(),
            AccessTier = TierOf(target),
            Conditions = target.OnlyIfAbsent ? new() { IfNoneMatch = ETag.All } : null,
        };
        return BlobOf(target.Name).UploadAsync(payload.Open(), options, cancellation);
    }

    public Task<string> BeginUploadAsync(NewObject target, CancellationToken cancellation) => Task.FromResult(target.Marks.Write!);

    public async Task<string> PutPartAsync(ObjectName name, string upload, int number, Payload payload, CancellationToken cancellation)
    {
        // The blocks of one blob must have names of one length.
        var block = Convert.ToBase64String(Encoding.ASCII.GetBytes($"{upload}{number:D6}"));
        var options = new BlockBlobStageBlockOptions
        {
            TransferValidation = new() { ChecksumAlgorithm = StorageChecksumAlgorithm.MD5, PrecalculatedChecksum = payload.ComputeMd5() },
        };
        await BlobOf(name).StageBlockAsync(block, payload.Open(), options, cancellation);
        return block;
    }

    public Task CompleteUploadAsync(NewObject target, string upload, IReadOnlyList<string> parts, CancellationToken cancellation)
    {
        var options = new CommitBlockListOptions
        {
            HttpHeaders = new() { ContentType = target.Attributes.ContentType },
            Metadata = target.Marks.ToMetadata(),
            Tags = target.Attributes.Tags?.ToDictionary(),
            AccessTier = TierOf(target),
        };
        return BlobOf(target.Name).CommitBlockListAsync(parts, options, cancellation);
    }

    /// <summary>Azure has no request for this. It drops blocks that were never committed after a week.</summary>
    public Task DiscardPartsAsync(ObjectName name, string upload, CancellationToken cancellation) => Task.CompletedTask;

    public Task<IReadOnlyList<UnfinishedUpload>> ListUploadsAsync(ObjectName prefix, CancellationToken cancellation) =>
        Task.FromResult<IReadOnlyList<UnfinishedUpload>>([]);

    public async Task CopyAsync(ObjectName source, NewObject target, CancellationToken cancellation)
    {
        var blob = BlobOf(target.Name);
        var options = new BlobCopyFromUriOptions { Tags = target.Attributes.Tags?.ToDictionary() };
        var started = await blob.StartCopyFromUriAsync(BlobOf(source).Uri, options, cancellation);
        var isDone = started.GetRawResponse().Headers.TryGetValue("x-ms-copy-status", out var status) && status == "success";
        if (!isDone)
        {
            await AwaitCopyAsync(blob, cancellation);
        }

        if (target.Attributes.ContentType is { } type)
        {
            await blob.SetHttpHeadersAsync(new() { ContentType = type }, cancellationToken: cancellation);
        }

        // Last, since an archived blob can no longer be changed.
        if (TierOf(target) is { } tier)
        {
            await blob.SetAccessTierAsync(tier, cancellationToken: cancellation);
        }
    }

    public Task DeleteAsync(ObjectName name, CancellationToken cancellation) =>
        BlobOf(name).DeleteAsync(DeleteSnapshotsOption.IncludeSnapshots, cancellationToken: cancellation);

    public Refusal? Interpret(Exception failure) => failure switch
    {
        RequestFailedException { Status: not 0 } error => new(error.Status, error.ErrorCode ?? "no reason given", KindOf(error.ErrorCode)),
        XmlException => new(502, "an answer that is cut short or is not Azure's"),
        _ => null,
    };

    public void Dispose()
    {
        http.Dispose();
        ownTokens.Dispose();
    }

    private BlockBlobClient BlobOf(ObjectName name) => account.GetBlobContainerClient(name.Bucket).GetBlockBlobClient(name.Key);

    // As Azure's own tools do it. An account with real folders makes one of it.
    private async Task MarkFolderAsync(ObjectName name, CancellationToken cancellation)
    {
        var options = new BlobUploadOptions
        {
            Metadata = new Dictionary<string, string> { [FolderMark] = "true" },
            Conditions = new() { IfNoneMatch = ETag.All },
        };
        try
        {
            await BlobOf(name).UploadAsync(new MemoryStream(), options, cancellation);
        }
        catch (RequestFailedException error) when (error.Status is 409 or 412)
        {
            if (!(await HeadAsync(name, cancellation)).IsFolder)
            {
                throw new IOException($"Cannot make the folder {name.Path}: a file has that name.", error);
            }
        }
    }

    private static async Task AwaitCopyAsync(BlockBlobClient blob, CancellationToken cancellation)
    {
        BlobProperties properties;
        while ((properties = await blob.GetPropertiesAsync(cancellationToken: cancellation)).BlobCopyStatus == CopyStatus.Pending)
        {
            await Task.Delay(CopyPollInterval, cancellation);
        }

        if (properties.BlobCopyStatus != CopyStatus.Success)
        {
            // A failed copy leaves an empty blob, which must not pass for the file.
            await blob.DeleteIfExistsAsync(cancellationToken: cancellation);
            throw new StoreFault(FaultKind.Garbled, $"the copy failed ({properties.CopyStatusDescription})");
        }
    }

    private static RefusalKind KindOf(string? code) => code switch
    {
        "ContainerNotFound" => RefusalKind.NoSuchBucket,
        "BlobAlreadyExists" => RefusalKind.AlreadyExists,
        "Md5Mismatch" => RefusalKind.Garbled,
        "AuthenticationFailed" or "AuthorizationFailure" or "InvalidAuthenticationInfo" => RefusalKind.Unrecognized,
        "PendingCopyOperation" => RefusalKind.Busy,
        _ => RefusalKind.Plain,
    };

    private static AccessTier? TierOf(NewObject target) => target.Attributes.StorageClass is [var first, .. var rest]
        ? new AccessTier(char.ToUpperInvariant(first) + rest.ToLowerInvariant())
        : default(AccessTier?);

    private static StoredObject Describe(string key, long size, DateTimeOffset modified, ETag tag, IDictionary<string, string>? metadata) =>
        new(key, size, modified)
        {
            Version = tag.ToString().Trim('"'),
            Revision = tag.ToString("H"),
            IsFolder = !key.EndsWith('/') && metadata?.ContainsKey(FolderMark) == true,
            Marks = ObjectMarks.Read(metadata),
        };
}
