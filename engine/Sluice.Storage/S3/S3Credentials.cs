using System.Text.RegularExpressions;
using Amazon;
using Amazon.Runtime;
using Amazon.Runtime.CredentialManagement;
using Amazon.Runtime.Credentials;
using Amazon.SecurityToken;
using Amazon.SecurityToken.Model;
using Sluice.Storage.Settings;

namespace Sluice.Storage.S3;

/// <summary>Finds whom to act as: the given keys, else the process's own identity if that is allowed, else nobody.</summary>
internal static partial class S3Credentials
{
    public static AWSCredentials Find(StoreVariables variables, Uri? endpoint, string region, HttpClientFactory http) =>
        (variables.Text("AWS_ACCESS_KEY_ID"), variables.Text("AWS_SECRET_ACCESS_KEY"), variables.Text("AWS_SESSION_TOKEN")) switch
        {
            _ when variables.Flag("SLUICE_S3_ANONYMOUS") == true => new AnonymousAWSCredentials(),
            ({ } id, { } secret, { } token) => new SessionAWSCredentials(id, secret, token),
            ({ } id, { } secret, null) => new BasicAWSCredentials(id, secret),
            (null, null, _) => variables.MayUseOwnIdentity(endpoint) ? FindOwn(variables, region, http) : new AnonymousAWSCredentials(),
            _ => throw new IOException("AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY must be given together."),
        };

    /// <summary>The region of the user's profile; null if there is none.</summary>
    public static string? RegionOfProfile(StoreVariables variables) =>
        variables.Trust == Trust.Full
            && new CredentialProfileStoreChain().TryGetProfile(variables.Text("AWS_PROFILE") ?? "default", out var profile)
            ? profile.Region?.SystemName
            : null;

    private static AWSCredentials FindOwn(StoreVariables variables, string region, HttpClientFactory http)
    {
        // The region is part of the names to which the identity is shown, and customers can own other names under amazonaws.com.
        if (variables.Trust != Trust.Full && !RegionName().IsMatch(region))
        {
            throw new IOException($"AWS_REGION must name a region, such as eu-west-1, but is '{region}'.");
        }

        if (variables.Own("AWS_PROFILE") is { } profile)
        {
            return new CredentialProfileStoreChain().TryGetAWSCredentials(profile, out var credentials)
                ? credentials
                : throw new IOException($"There is no AWS profile named '{profile}'.");
        }

        if ((variables.Own("AWS_ROLE_ARN"), variables.Own("AWS_WEB_IDENTITY_TOKEN_FILE")) is ({ } role, { } tokenFile))
        {
            var config = new AmazonSecurityTokenServiceConfig
            {
                HttpClientFactory = http,
                RegionEndpoint = RegionEndpoint.GetBySystemName(region),
            };
            if (variables.Own("AWS_ENDPOINT_URL_STS") is { } endpoint)
            {
                config.ServiceURL = endpoint;
            }

            return new WebIdentity(role, tokenFile, config);
        }

        try
        {
            return DefaultAWSCredentialsIdentityResolver.GetCredentials();
        }
        catch (AmazonClientException)
        {
            return new AnonymousAWSCredentials();
        }
    }

    [GeneratedRegex("^[a-z]{2,4}(-[a-z]+)+-[0-9]+$")]
    private static partial Regex RegionName();

    /// <summary>A role for a service account. The SDK's own class finds its client by reflection, which the stager cannot.</summary>
    private sealed class WebIdentity : RefreshingAWSCredentials
    {
        private readonly string role;
        private readonly string tokenFile;
        private readonly AmazonSecurityTokenServiceConfig config;

        public WebIdentity(string role, string tokenFile, AmazonSecurityTokenServiceConfig config)
        {
            (this.role, this.tokenFile, this.config) = (role, tokenFile, config);
            PreemptExpiryTime = TimeSpan.FromMinutes(15);
        }

        protected override CredentialsRefreshState GenerateNewCredentials() => GenerateNewCredentialsAsync().GetAwaiter().GetResult();

        protected override async Task<CredentialsRefreshState> GenerateNewCredentialsAsync()
        {
            using var client = new AmazonSecurityTokenServiceClient(new AnonymousAWSCredentials(), config);
            var request = new AssumeRoleWithWebIdentityRequest
            {
                RoleArn = role,
                RoleSessionName = "sluice",
                WebIdentityToken = await IdentityTokens.ReadAsync(tokenFile, CancellationToken.None),
            };
            var keys = (await client.AssumeRoleWithWebIdentityAsync(request)).Credentials;
            return new(new(keys.AccessKeyId, keys.SecretAccessKey, keys.SessionToken), keys.Expiration!.Value.ToUniversalTime());
        }
    }
}
