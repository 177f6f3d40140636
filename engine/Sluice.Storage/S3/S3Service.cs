using System.Net;
using System.Xml;
using Amazon.Runtime;
using Amazon.S3;
using Amazon.S3.Model;
using Sluice.Storage.Objects;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.S3;

/// <summary>Amazon S3 and the servers that speak its protocol.</summary>
internal sealed class S3Service : IObjectService, IPartCopier
{
    private readonly S3Clients clients;
    private readonly S3Requests requests;

    public S3Service(StoreVariables variables)
    {
        var options = new S3Options(variables);
        clients = new(variables);
        requests = new(options, clients.UsesTls, clients.SignsBodies);
    }

    public static Cloud Cloud { get; } = new()
    {
        Connect = variables => new S3Service(variables),
        CredentialNames = "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY",
        MostParts = 10_000,
        LargestObject = 10_000 * (5L << 30),

        // S3 refuses a single copy above 5 GB, and parts copy side by side.
        CopyPartSize = 1L << 30,
    };

    public async Task<StoredObject> HeadAsync(ObjectName name, CancellationToken cancellation)
    {
        var request = requests.Head(name);
        try
        {
            var head = await clients.SendAsync(name.Bucket, client => client.GetObjectMetadataAsync(request, cancellation), cancellation);
            return Describe(name.Key, head.ContentLength, head.LastModified, head.ETag, head.Metadata);
        }
        catch (AmazonS3Exception error) when (error.StatusCode is HttpStatusCode.Forbidden or HttpStatusCode.BadRequest)
        {
            // The answer to HEAD has no body, so it cannot say whether the keys have expired.
            var (description, content) = await OpenAsync(name, cancellation);
            await content.DisposeAsync();
            return description;
        }
    }

    public async Task<ObjectPage> ListAsync(Listing listing, CancellationToken cancellation)
    {
        var request = requests.List(listing);
        var page = await clients.SendAsync(request.BucketName, client => client.ListObjectsV2Async(request, cancellation), cancellation);
        var folders = (page.CommonPrefixes ?? []).Select(key => new StoredObject(key));
        var files = (page.S3Objects ?? []).Select(item => Describe(item.Key, item.Size ?? 0, item.LastModified, item.ETag, null));
        return new([.. folders, .. files], page.IsTruncated == true ? page.NextContinuationToken : null);
    }

    public async Task<(StoredObject Description, Stream Content)> OpenAsync(ObjectName name, CancellationToken cancellation)
    {
        var response = await GetAsync(name, null, null, cancellation);
        var description = Describe(name.Key, response.ContentLength, response.LastModified, response.ETag, response.Metadata);
        return (description, new S3Content(name.Path, response));
    }

    public async Task<Stream> OpenPartAsync(ObjectName name, StoredObject opened, ByteSpan span, CancellationToken cancellation) =>
        (await GetAsync(name, opened.Revision, new(span.Start, span.Last), cancellation)).ResponseStream;

    // Sending uses up the request's body, so a second region needs a request of its own.
    public Task PutAsync(NewObject target, Payload payload, CancellationToken cancellation) =>
        clients.SendAsync(target.Name.Bucket, client => client.PutObjectAsync(requests.Put(target, payload), cancellation), cancellation);

    public async Task<string> BeginUploadAsync(NewObject target, CancellationToken cancellation)
    {
        var request = requests.BeginUpload(target);
        return (await clients.SendAsync(
            request.BucketName, client => client.InitiateMultipartUploadAsync(request, cancellation), cancellation)).UploadId;
    }

    public async Task<string> PutPartAsync(ObjectName name, string upload, int number, Payload payload, CancellationToken cancellation)
    {
        var request = requests.PutPart(name, upload, number, payload);
        return (await clients.SendAsync(name.Bucket, client => client.UploadPartAsync(request, cancellation), cancellation)).ETag;
    }

    public async Task<string> CopyPartAsync(
        ObjectName source, StoredObject revision, ByteSpan span, ObjectName target, string upload, int number,
        CancellationToken cancellation)
    {
        var request = requests.CopyPart(source, revision.Revision, span, target, upload, number);
        return (await clients.SendAsync(target.Bucket, client => client.CopyPartAsync(request, cancellation), cancellation)).ETag;
    }

    public Task CompleteUploadAsync(NewObject target, string upload, IReadOnlyList<string> parts, CancellationToken cancellation)
    {
        var request = requests.CompleteUpload(target.Name, upload, parts);
        return clients.SendAsync(request.BucketName, client => client.CompleteMultipartUploadAsync(request, cancellation), cancellation);
    }

    public Task DiscardPartsAsync(ObjectName name, string upload, CancellationToken cancellation)
    {
        var request = requests.AbortUpload(name, upload);
        return clients.SendAsync(name.Bucket, client => client.AbortMultipartUploadAsync(request, cancellation), cancellation);
    }

    public async Task<IReadOnlyList<UnfinishedUpload>> ListUploadsAsync(ObjectName prefix, CancellationToken cancellation)
    {
        var request = requests.ListUploads(prefix);
        var uploads = new List<UnfinishedUpload>();
        ListMultipartUploadsResponse page;
        do
        {
            page = await clients.SendAsync(prefix.Bucket, client => client.ListMultipartUploadsAsync(request, cancellation), cancellation);
            uploads.AddRange((page.MultipartUploads ?? []).Select(upload =>
                new UnfinishedUpload((prefix with { Key = upload.Key }).Path, upload.UploadId, TimeOf(upload.Initiated))));
            (request.KeyMarker, request.UploadIdMarker) = (page.NextKeyMarker, page.NextUploadIdMarker);
        }
        while (page.IsTruncated == true);
        return uploads;
    }

    public async Task CopyAsync(ObjectName source, NewObject target, CancellationToken cancellation)
    {
        var request = requests.Copy(source, target);
        await clients.SendAsync(target.Name.Bucket, client => client.CopyObjectAsync(request, cancellation), cancellation);

        // Ceph drops the tags that are given with a copy.
        if (target.Attributes.Tags is not null)
        {
            var tagging = requests.PutTags(target);
            await clients.SendAsync(target.Name.Bucket, client => client.PutObjectTaggingAsync(tagging, cancellation), cancellation);
        }
    }

    public Task DeleteAsync(ObjectName name, CancellationToken cancellation)
    {
        var request = requests.Delete(name);
        return clients.SendAsync(name.Bucket, client => client.DeleteObjectAsync(request, cancellation), cancellation);
    }

    public Refusal? Interpret(Exception failure) => failure switch
    {
        AmazonUnmarshallingException or XmlException => new(502, "an answer that is cut short or is not S3's"),
        AmazonServiceException { StatusCode: not 0 } error =>
            new((int)error.StatusCode, error.ErrorCode ?? error.StatusCode.ToString(), KindOf(error.ErrorCode)),
        AmazonServiceException { InnerException: null } or AmazonClientException { InnerException: null } => new(400, failure.Message),
        AmazonServiceException or AmazonClientException => new(503, failure.GetBaseException().Message),
        _ => null,
    };

    public void Dispose() => clients.Dispose();

    private Task<GetObjectResponse> GetAsync(ObjectName name, string? revision, ByteRange? range, CancellationToken cancellation)
    {
        var request = requests.Get(name, revision, range);
        return clients.SendAsync(name.Bucket, client => client.GetObjectAsync(request, cancellation), cancellation);
    }

    private static RefusalKind KindOf(string? code) => code switch
    {
        "NoSuchBucket" => RefusalKind.NoSuchBucket,
        "BadDigest" or "XAmzContentSHA256Mismatch" or "IncompleteBody" => RefusalKind.Garbled,
        "ExpiredToken" or "InvalidToken" or "TokenRefreshRequired" or "InvalidAccessKeyId" or "SignatureDoesNotMatch" =>
            RefusalKind.Unrecognized,
        "SlowDown" or "InternalError" or "RequestTimeout" or "ConditionalRequestConflict" or "OperationAborted" or "Throttling" =>
            RefusalKind.Busy,
        _ => RefusalKind.Plain,
    };

    private static StoredObject Describe(string key, long size, DateTime? modified, string? tag, MetadataCollection? metadata) =>
        new(key, size, TimeOf(modified)) { Version = tag?.Trim('"'), Revision = tag, Marks = ObjectMarks.Read(name => metadata?[name]) };

    // A listing has milliseconds where a header has none.
    private static DateTimeOffset TimeOf(DateTime? time) =>
        DateTimeOffset.FromUnixTimeSeconds(new DateTimeOffset(time?.ToUniversalTime() ?? DateTime.UnixEpoch).ToUnixTimeSeconds());
}
