using System.Globalization;
using System.Text.Json;
using Azure;
using Azure.Core;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Azure;

/// <summary>
/// Tokens from Microsoft Entra, for a service principal, a workload identity or a managed identity. Each is one request;
/// Microsoft's library for them would double the stager's size.
/// </summary>
internal sealed class EntraCredential(HttpClient http, Func<CancellationToken, Task<HttpRequestMessage>> createRequest) : TokenCredential
{
    private const string Resource = "https://storage.azure.com/";
    private const string PublicAuthority = "https://login.microsoftonline.com/";

    /// <summary>Null if the settings name no identity.</summary>
    public static EntraCredential? Find(StoreVariables variables, Uri? endpoint, HttpClient http, HttpClient ownTokens)
    {
        if (variables.Text("AZURE_CLIENT_SECRET") is { } secret)
        {
            string? Given(string name) => variables.Text(name);
            var address = TokenAddress(Given);
            return new(http, _ => Task.FromResult(Post(address, Given, [new("client_secret", secret)])));
        }

        if (!variables.MayUseOwnIdentity(endpoint))
        {
            return null;
        }

        if (variables.Own("AZURE_FEDERATED_TOKEN_FILE") is { } tokenFile)
        {
            var address = TokenAddress(variables.Own);
            return new(ownTokens, async cancellation => Post(address, variables.Own,
            [
                new("client_assertion_type", "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"),
                new("client_assertion", await IdentityTokens.ReadAsync(tokenFile, cancellation)),
            ]));
        }

        return variables.Flag("SLUICE_AZURE_MANAGED_IDENTITY") == true
            ? new(ownTokens, _ => Task.FromResult(AskMachine(variables)))
            : null;
    }

    public override AccessToken GetToken(TokenRequestContext requestContext, CancellationToken cancellationToken) =>
        GetTokenAsync(requestContext, cancellationToken).AsTask().GetAwaiter().GetResult();

    public override async ValueTask<AccessToken> GetTokenAsync(TokenRequestContext requestContext, CancellationToken cancellationToken)
    {
        using var request = await createRequest(cancellationToken);
        using var response = await http.SendAsync(request, cancellationToken);
        var status = (int)response.StatusCode;
        if (!response.IsSuccessStatusCode)
        {
            throw new RequestFailedException(status == 400 ? 401 : status, "No token.", "Microsoft Entra gave no token", null);
        }

        try
        {
            using var answer = JsonDocument.Parse(await response.Content.ReadAsByteArrayAsync(cancellationToken));
            var seconds = int.Parse(answer.RootElement.GetProperty("expires_in").ToString(), CultureInfo.InvariantCulture);
            return new(answer.RootElement.GetProperty("access_token").ToString(), DateTimeOffset.UtcNow.AddSeconds(seconds));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or FormatException or InvalidOperationException)
        {
            throw new RequestFailedException(502, "No token.", "Microsoft Entra's answer is not a token", error);
        }
    }

    private static Uri TokenAddress(Func<string, string?> read)
    {
        var tenant = read("AZURE_TENANT_ID") is { } id && read("AZURE_CLIENT_ID") is not null
            ? Uri.EscapeDataString(id)
            : throw new IOException("Signing in to Azure needs AZURE_TENANT_ID and AZURE_CLIENT_ID too.");
        var authority = (read("AZURE_AUTHORITY_HOST") ?? PublicAuthority).TrimEnd('/');
        return Uri.TryCreate($"{authority}/{tenant}/oauth2/v2.0/token", UriKind.Absolute, out var address)
            && address.Scheme is "http" or "https"
            ? address
            : throw new IOException($"AZURE_AUTHORITY_HOST must start with https://, but is '{authority}'.");
    }

    private static HttpRequestMessage Post(Uri address, Func<string, string?> read, KeyValuePair<string, string>[] proof)
    {
        var form = new Dictionary<string, string>(proof)
        {
            ["grant_type"] = "client_credentials",
            ["client_id"] = read("AZURE_CLIENT_ID")!,
            ["scope"] = $"{Resource}.default",
        };
        return new(HttpMethod.Post, address) { Content = new FormUrlEncodedContent(form) };
    }

    private static HttpRequestMessage AskMachine(StoreVariables variables)
    {
        var service = variables.Own("AZURE_POD_IDENTITY_AUTHORITY_HOST") ?? "http://169.254.169.254";
        var id = variables.Own("AZURE_CLIENT_ID") ?? variables.Text("AZURE_CLIENT_ID");
        var client = id is null ? "" : $"&client_id={Uri.EscapeDataString(id)}";
        var query = $"api-version=2018-02-01&resource={Uri.EscapeDataString(Resource)}{client}";
        return new(HttpMethod.Get, $"{service.TrimEnd('/')}/metadata/identity/oauth2/token?{query}")
        {
            Headers = { { "Metadata", "true" } },
        };
    }
}
