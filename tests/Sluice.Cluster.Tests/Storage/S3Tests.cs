using Amazon.S3;
using Microsoft.AspNetCore.Http;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Storage;
using Sluice.Storage.Objects;
using Sluice.Storage.S3;
using Sluice.Storage.Settings;
using Sluice.Tests.Servers;
using ObjectAttributes = Sluice.Storage.ObjectAttributes;

namespace Sluice.Cluster.Tests.Storage;

public sealed class S3Tests(TestCluster cluster) : BucketBehaviour("s3", cluster.Storage["AWS_ENDPOINT_URL"], cluster.Storage)
{
    private const string Secret = "AWS_SECRET_ACCESS_KEY";

    [Fact]
    public async Task An_object_above_the_limit_of_one_copy_is_copied_in_parts()
    {
        using var files =
            new FileSystem().Add("s3", () => new ObjectStore(S3Service.Cloud with { CopyPartSize = 5 << 20 }, Files.Settings!));
        await Files.WriteBytesAsync(Root.Join("large"), Noise(11 << 20), Token);
        Proxy.Requests.Clear();

        await files.CopyTreeAsync(Root.Join("large"), Root.Join("copy"), Token);

        Assert.Equal(3, Proxy.Requests.Count(request => request.Contains("partNumber=", StringComparison.Ordinal)));
        Assert.Equal(await Files.DigestAsync(Root.Join("large"), Token), await Files.DigestAsync(Root.Join("copy"), Token));
    }

    [Fact]
    public async Task An_upload_is_complete_even_if_the_answer_that_says_so_is_lost()
    {
        Proxy.SpoilOnce(Fault.LoseAnswer, request => request.Method == "POST" && request.Query.ContainsKey("uploadId"));

        await Files.WriteBytesAsync(Root.Join("large"), Noise(9 << 20), Token);

        Assert.Equal((1, 9 << 20), (Proxy.Faults, (await Files.StatAsync(Root.Join("large"), Token))?.Size));
    }

    [Fact]
    public async Task An_abandoned_upload_is_found_and_aborted()
    {
        using var client = Connect();
        await client.InitiateMultipartUploadAsync(Root.Authority, Root.Join("task/out.bam").Key, Token);

        var upload = Assert.Single(await Files.ListUploadsAsync(Root, Token));
        await Files.AbortAsync(upload, Token);

        Assert.Equal(Root.Join("task/out.bam"), upload.Path);
        Assert.Empty(await Files.ListUploadsAsync(Root, Token));
    }

    [Fact]
    public async Task A_published_copy_takes_its_attributes()
    {
        using var client = Connect();
        await Files.WriteTextAsync(Root.Join("report"), "<p>", Token);
        var attributes = new ObjectAttributes
        {
            ContentType = "text/html",
            StorageClass = "STANDARD",
            Tags = new Dictionary<string, string> { ["lab"] = "7" },
        };

        await Files.CopyFileAsync((await Files.StatAsync(Root.Join("report"), Token))!, Root.Join("copy"), attributes, Token);

        var tags = await client.GetObjectTaggingAsync(new() { BucketName = Root.Authority, Key = Root.Join("copy").Key }, Token);
        Assert.Equal(["lab=7"], tags.Tagging.Select(tag => $"{tag.Key}={tag.Value}"));
        Assert.Equal("text/html", (await client.GetObjectMetadataAsync(Root.Authority, Root.Join("copy").Key, Token)).Headers.ContentType);
    }

    [Fact]
    public async Task Wrong_keys_are_named_and_not_shown()
    {
        using var files = With((Secret, "hush"));

        var error = await Assert.ThrowsAsync<IOException>(() => files.StatAsync(Root.Join("file"), Token));

        Assert.Contains($"check AWS_ACCESS_KEY_ID and {Secret}", error.Message);
        Assert.DoesNotContain("hush", error.Message);
    }

    [Fact]
    public async Task Keys_that_stop_working_are_read_again()
    {
        var settings = new StoreSettings(Changed((Secret, "expired")), Trust.None)
        {
            AreProven = true,
            Reload = _ => Task.FromResult<IReadOnlyDictionary<string, string>?>(Variables),
        };
        using var files = new FileSystem().AddRemoteStores(settings);

        await files.WriteTextAsync(Root.Join("file"), "renewed", Token);

        Assert.Equal("renewed", await Files.ReadTextAsync(Root.Join("file"), Token));
    }

    [Fact]
    public async Task Without_keys_only_public_objects_can_be_read()
    {
        await Files.WriteTextAsync(Root.Join("private"), "mine", Token);
        using var anonymous = With(("AWS_ACCESS_KEY_ID", ""), (Secret, ""));
        Proxy.Intercept = context => AnswerIfAsync(
            context, context.Request.Path.Value!.EndsWith("/public", StringComparison.Ordinal)
                && context.Request.Headers.Authorization.Count == 0, 200, "ours");

        Assert.Equal("ours", await anonymous.ReadTextAsync(Root.Join("public"), Token));
        Assert.Contains(
            "was denied", (await Assert.ThrowsAsync<IOException>(() => anonymous.ReadTextAsync(Root.Join("private"), Token))).Message);
    }

    [Fact]
    public async Task A_bucket_in_another_region_is_found()
    {
        var region = Variables.GetValueOrDefault("AWS_REGION", "us-east-1");
        using var files = With(("AWS_REGION", "eu-north-1"));
        Proxy.Intercept = context =>
        {
            context.Response.Headers["x-amz-bucket-region"] = region;
            var isMisdirected = !context.Request.Headers.Authorization.ToString().Contains($"/{region}/", StringComparison.Ordinal);
            return AnswerIfAsync(context, isMisdirected, 301, "<Error><Code>PermanentRedirect</Code></Error>");
        };

        await files.WriteTextAsync(Root.Join("file"), "far", Token);

        Assert.Equal("far", await files.ReadTextAsync(Root.Join("file"), Token));
    }

    [Fact]
    public async Task A_service_account_token_is_exchanged_for_keys()
    {
        using var disk = new TemporaryFolder();
        using var tokens = new TestServer(async context => await context.Response.WriteAsync(
            (await context.Request.ReadFormAsync())["WebIdentityToken"] != "projected" ? "" : $"""
            <AssumeRoleWithWebIdentityResponse><AssumeRoleWithWebIdentityResult><Credentials>
              <AccessKeyId>{Variables["AWS_ACCESS_KEY_ID"]}</AccessKeyId><SecretAccessKey>{Variables[Secret]}</SecretAccessKey>
              <Expiration>2999-01-01T00:00:00Z</Expiration>
            </Credentials></AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>
            """));
        var variables = Changed(
            ("AWS_ACCESS_KEY_ID", ""),
            (Secret, ""),
            ("AWS_ROLE_ARN", "arn:aws:iam::000000000000:role/tasks"),
            ("AWS_WEB_IDENTITY_TOKEN_FILE", disk.Write("token", "projected\n").Path),
            ("AWS_ENDPOINT_URL_STS", tokens.Address));
        using var files = new FileSystem().AddRemoteStores(new(variables, Trust.Full));

        await files.WriteTextAsync(Root.Join("file"), "assumed", Token);

        Assert.Equal("assumed", await Files.ReadTextAsync(Root.Join("file"), Token));
    }

    [Fact]
    public async Task The_options_for_new_objects_are_sent()
    {
        using var files =
            With(("SLUICE_S3_ACL", "BucketOwnerFullControl"), ("SLUICE_S3_KMS_KEY_ID", "key"), ("SLUICE_S3_STORAGE_CLASS", "STANDARD_IA"));
        var sent = "";
        Proxy.Intercept = context =>
        {
            var headers = context.Request.Headers;
            var encryption = $"{headers["x-amz-server-side-encryption"]} {headers["x-amz-server-side-encryption-aws-kms-key-id"]}";
            sent = $"{headers["x-amz-acl"]} {encryption} {headers["x-amz-storage-class"]}";
            return Task.FromResult(true);
        };

        await files.WriteTextAsync(Root.Join("file"), "", Token);

        Assert.Equal("bucket-owner-full-control aws:kms key STANDARD_IA", sent);
    }

    private static async Task<bool> AnswerIfAsync(HttpContext context, bool isMeant, int status, string body)
    {
        if (isMeant)
        {
            (context.Response.StatusCode, context.Response.ContentLength) = (status, body.Length);
            await context.Response.WriteAsync(body);
        }

        return isMeant;
    }

    private AmazonS3Client Connect() => new(
        Variables["AWS_ACCESS_KEY_ID"], Variables[Secret], new AmazonS3Config { ServiceURL = Proxy.Address, ForcePathStyle = true });
}
