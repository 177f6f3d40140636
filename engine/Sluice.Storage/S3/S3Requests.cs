using Amazon.S3;
using Amazon.S3.Model;
using Sluice.Storage.Objects;
using Sluice.Storage.Remote;

namespace Sluice.Storage.S3;

/// <summary>Words each request as the SDK takes it. Nothing is sent from here.</summary>
/// <param name="options">What the user wants of each.</param>
/// <param name="usesTls">Whether the connection protects a body, so that the signature need not.</param>
/// <param name="signsBodies">Whether the server checks a body by its signature, so that a part needs no MD5.</param>
internal sealed class S3Requests(S3Options options, bool usesTls, bool signsBodies)
{
    public GetObjectMetadataRequest Head(ObjectName name) =>
        new() { BucketName = name.Bucket, Key = name.Key, RequestPayer = options.Payer };

    public ListObjectsV2Request List(Listing listing) => new()
    {
        BucketName = listing.Prefix.Bucket,
        Prefix = listing.Prefix.Key,
        Delimiter = listing.IsShallow ? "/" : null,
        MaxKeys = listing.PageSize,
        ContinuationToken = listing.Token,
        RequestPayer = options.Payer,
    };

    public GetObjectRequest Get(ObjectName name, string? revision, ByteRange? range) => new()
    {
        BucketName = name.Bucket,
        Key = name.Key,
        EtagToMatch = revision,
        ByteRange = range,
        RequestPayer = options.Payer,
    };

    public PutObjectRequest Put(NewObject target, Payload payload)
    {
        var request = new PutObjectRequest
        {
            BucketName = target.Name.Bucket,
            Key = target.Name.Key,
            InputStream = payload.Open(),
            MD5Digest = Convert.ToBase64String(payload.ComputeMd5()),
            UseChunkEncoding = false,
            DisablePayloadSigning = usesTls,
            DisableDefaultChecksumValidation = true,
            IfNoneMatch = target.OnlyIfAbsent ? "*" : null,
            ContentType = target.Attributes.ContentType,
            TagSet = TagsOf(target),
            StorageClass = options.StorageClassOf(target.Attributes),
            CannedACL = options.Acl,
            ServerSideEncryptionMethod = options.Encryption,
            ServerSideEncryptionKeyManagementServiceKeyId = options.KmsKey,
            RequestPayer = options.Payer,
        };
        Mark(request.Metadata, target);
        return request;
    }

    public InitiateMultipartUploadRequest BeginUpload(NewObject target)
    {
        var request = new InitiateMultipartUploadRequest
        {
            BucketName = target.Name.Bucket,
            Key = target.Name.Key,
            ContentType = target.Attributes.ContentType,
            TagSet = TagsOf(target),
            StorageClass = options.StorageClassOf(target.Attributes),
            CannedACL = options.Acl,
            ServerSideEncryptionMethod = options.Encryption,
            ServerSideEncryptionKeyManagementServiceKeyId = options.KmsKey,
            RequestPayer = options.Payer,
        };
        Mark(request.Metadata, target);
        return request;
    }

    public UploadPartRequest PutPart(ObjectName name, string upload, int number, Payload payload) => new()
    {
        BucketName = name.Bucket,
        Key = name.Key,
        UploadId = upload,
        PartNumber = number,
        PartSize = payload.Length,
        InputStream = payload.Open(),
        MD5Digest = signsBodies ? null : Convert.ToBase64String(payload.ComputeMd5()),
        UseChunkEncoding = false,
        DisablePayloadSigning = usesTls,
        DisableDefaultChecksumValidation = true,
        RequestPayer = options.Payer,
    };

    public CopyPartRequest CopyPart(ObjectName source, string? revision, ByteSpan span, ObjectName target, string upload, int number) =>
        new()
        {
            SourceBucket = source.Bucket,
            SourceKey = source.Key,
            ETagToMatch = [revision],
            DestinationBucket = target.Bucket,
            DestinationKey = target.Key,
            UploadId = upload,
            PartNumber = number,
            FirstByte = span.Start,
            LastByte = span.Last,
            RequestPayer = options.Payer,
        };

    public CompleteMultipartUploadRequest CompleteUpload(ObjectName name, string upload, IReadOnlyList<string> parts) => new()
    {
        BucketName = name.Bucket,
        Key = name.Key,
        UploadId = upload,
        PartETags = [.. parts.Select((tag, index) => new PartETag(index + 1, tag))],
        RequestPayer = options.Payer,
    };

    public AbortMultipartUploadRequest AbortUpload(ObjectName name, string upload) =>
        new() { BucketName = name.Bucket, Key = name.Key, UploadId = upload, RequestPayer = options.Payer };

    public ListMultipartUploadsRequest ListUploads(ObjectName prefix) =>
        new() { BucketName = prefix.Bucket, Prefix = prefix.Key, RequestPayer = options.Payer };

    public CopyObjectRequest Copy(ObjectName source, NewObject target)
    {
        var request = new CopyObjectRequest
        {
            SourceBucket = source.Bucket,
            SourceKey = source.Key,
            DestinationBucket = target.Name.Bucket,
            DestinationKey = target.Name.Key,
            StorageClass = options.StorageClassOf(target.Attributes),
            CannedACL = options.Acl,
            ServerSideEncryptionMethod = options.Encryption,
            ServerSideEncryptionKeyManagementServiceKeyId = options.KmsKey,
            RequestPayer = options.Payer,
        };
        if (target.Attributes != ObjectAttributes.None)
        {
            (request.MetadataDirective, request.ContentType) = (S3MetadataDirective.REPLACE, target.Attributes.ContentType);
            Mark(request.Metadata, target);
        }

        return request;
    }

    public PutObjectTaggingRequest PutTags(NewObject target) => new()
    {
        BucketName = target.Name.Bucket,
        Key = target.Name.Key,
        Tagging = new() { TagSet = TagsOf(target) },
        RequestPayer = options.Payer,
    };

    public DeleteObjectRequest Delete(ObjectName name) => new() { BucketName = name.Bucket, Key = name.Key, RequestPayer = options.Payer };

    private static void Mark(MetadataCollection metadata, NewObject target)
    {
        foreach (var (name, value) in target.Marks.ToMetadata())
        {
            metadata.Add(name, value);
        }
    }

    private static List<Tag>? TagsOf(NewObject target) =>
        target.Attributes.Tags?.Select(tag => new Tag { Key = tag.Key, Value = tag.Value }).ToList();
}
