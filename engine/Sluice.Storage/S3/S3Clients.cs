using System.Collections.Concurrent;
using System.Net;
using Amazon;
using Amazon.Runtime;
using Amazon.S3;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.S3;

/// <summary>A client for each region in which a run has buckets, made from the variables that the AWS tools read.</summary>
internal sealed class S3Clients : IDisposable
{
    private readonly ConcurrentDictionary<string, Lazy<AmazonS3Client>> clientsByRegion = [];
    private readonly ConcurrentDictionary<string, string> regionsByBucket = [];
    private readonly HttpClient http;
    private readonly SharedClient tokens;
    private readonly Uri? endpoint;
    private readonly string homeRegion;
    private readonly bool isPathStyle;
    private readonly AWSCredentials credentials;

    public S3Clients(StoreVariables variables)
    {
        endpoint = variables.Endpoint("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL");
        homeRegion = variables.Word("AWS_REGION", "AWS_DEFAULT_REGION") ?? S3Credentials.RegionOfProfile(variables) ?? "us-east-1";
        isPathStyle = variables.Flag("SLUICE_S3_PATH_STYLE") ?? endpoint is not null;
        http = new(new EagerBodies(Network.CreateHandler(variables))) { Timeout = Timeout.InfiniteTimeSpan };
        tokens = new(Network.CreateClient(variables.ForOwnTokens()));
        credentials = S3Credentials.Find(variables, endpoint, homeRegion, tokens);
    }

    /// <summary>Whether a request's signature covers its body, as it must without TLS. The server then checks the body by it.</summary>
    public bool SignsBodies => endpoint?.Scheme == "http" && credentials is not AnonymousAWSCredentials;

    public bool UsesTls => endpoint?.Scheme != "http";

    /// <summary>Sends a request, and sends it again if it turns out that the bucket is in another region.</summary>
    public async Task<T> SendAsync<T>(string bucket, Func<AmazonS3Client, Task<T>> request, CancellationToken cancellation)
    {
        var region = regionsByBucket.GetValueOrDefault(bucket, homeRegion);
        try
        {
            return await request(ClientFor(region));
        }
        catch (AmazonS3Exception error) when (error.StatusCode is HttpStatusCode.MovedPermanently or HttpStatusCode.BadRequest)
        {
            var actual = regionsByBucket.GetValueOrDefault(bucket)
                ?? regionsByBucket.GetOrAdd(bucket, await LocateAsync(bucket, cancellation));
            if (actual == region)
            {
                throw;
            }

            return await request(ClientFor(actual));
        }
    }

    public void Dispose()
    {
        foreach (var client in clientsByRegion.Values)
        {
            client.Value.Dispose();
        }

        http.Dispose();
        tokens.Client.Dispose();
    }

    // S3 tells anyone where a bucket is, even as it refuses them.
    private async Task<string> LocateAsync(string bucket, CancellationToken cancellation)
    {
        var service = endpoint?.ToString() ?? $"https://s3.{homeRegion}.{RegionEndpoint.GetBySystemName(homeRegion).PartitionDnsSuffix}";
        using var request = new HttpRequestMessage(HttpMethod.Head, $"{service.TrimEnd('/')}/{Uri.EscapeDataString(bucket)}");
        using var response = await http.SendAsync(request, cancellation);
        if (response.Headers.TryGetValues("x-amz-bucket-region", out var regions))
        {
            return regions.First();
        }

        var status = (int)response.StatusCode;
        return StoreFault.IsBusy(status) ? throw new StoreFault(FaultKind.Busy, $"the service answered {status}") : homeRegion;
    }

    private AmazonS3Client ClientFor(string region) => clientsByRegion.GetOrAdd(region, _ => new(() => Create(region))).Value;

    private AmazonS3Client Create(string region)
    {
        var config = new AmazonS3Config
        {
            // Many S3 servers other than Amazon's reject the SDK's default checksum trailers.
            RequestChecksumCalculation = RequestChecksumCalculation.WHEN_REQUIRED,
            ResponseChecksumValidation = ResponseChecksumValidation.WHEN_REQUIRED,
            MaxErrorRetry = 0,
            ThrottleRetries = false,
            HttpClientFactory = new SharedClient(http),
            IgnoreConfiguredEndpointUrls = true,
            ForcePathStyle = isPathStyle,
            BufferSize = 128 << 10,
        };
        if (endpoint is null)
        {
            config.RegionEndpoint = RegionEndpoint.GetBySystemName(region);
        }
        else
        {
            (config.ServiceURL, config.AuthenticationRegion) = (endpoint.ToString(), region);
        }

        return new(credentials, config);
    }

    /// <summary>Makes the SDK use a client of ours, and leave it open.</summary>
    private sealed class SharedClient(HttpClient client) : HttpClientFactory
    {
        public HttpClient Client => client;

        public override HttpClient CreateHttpClient(IClientConfig clientConfig) => client;

        public override bool UseSDKHttpClientCaching(IClientConfig clientConfig) => false;

        public override bool DisposeHttpClientsAfterUse(IClientConfig clientConfig) => false;
    }

    /// <summary>Sends a small body at once. Asking for leave first would double the round trips.</summary>
    private sealed class EagerBodies(HttpMessageHandler inner) : DelegatingHandler(inner)
    {
        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
        {
            if (request.Content?.Headers.ContentLength < 1 << 20)
            {
                request.Headers.ExpectContinue = false;
            }

            return base.SendAsync(request, cancellationToken);
        }
    }
}
