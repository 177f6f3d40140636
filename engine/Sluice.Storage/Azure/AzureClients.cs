using Azure.Core.Pipeline;
using Azure.Storage;
using Azure.Storage.Blobs;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Azure;

/// <summary>Makes a client for one storage account from the variables that Azure's tools and Nextflow read.</summary>
internal static class AzureClients
{
    public static BlobServiceClient Create(StoreVariables variables, HttpClient http, HttpClient ownTokens)
    {
        // The newest version of the protocol reaches some regions months after the library that speaks it.
        var options = new BlobClientOptions(BlobClientOptions.ServiceVersion.V2024_11_04)
        {
            Transport = new HttpClientTransport(http),
            Retry = { MaxRetries = 0, NetworkTimeout = Timeout.InfiniteTimeSpan },
            Diagnostics = { IsLoggingEnabled = false, IsDistributedTracingEnabled = false },
        };
        try
        {
            return variables.Text("AZURE_STORAGE_CONNECTION_STRING") is { } connection
                ? new(connection, options)
                : CreateForAccount(variables, http, ownTokens, options);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            // The library's own words may quote the key.
            throw new IOException(
                "AZURE_STORAGE_CONNECTION_STRING or AZURE_STORAGE_ACCOUNT_KEY is not in the form in which Azure gives it.");
        }
    }

    private static BlobServiceClient CreateForAccount(
        StoreVariables variables, HttpClient http, HttpClient ownTokens, BlobClientOptions options)
    {
        var account = variables.Word("AZURE_STORAGE_ACCOUNT_NAME", "AZURE_STORAGE_ACCOUNT") ?? throw new IOException(
            "An az:// address needs a storage account: set AZURE_STORAGE_ACCOUNT_NAME or AZURE_STORAGE_CONNECTION_STRING.");
        var custom = variables.Endpoint("AZURE_STORAGE_SERVICE_ENDPOINT");
        var endpoint = custom ?? new Uri($"https://{account}.blob.core.windows.net");
        if (variables.Text("AZURE_STORAGE_ACCOUNT_KEY", "AZURE_STORAGE_KEY") is { } key)
        {
            return new(endpoint, new StorageSharedKeyCredential(account, key), options);
        }

        // In the address, the signature also opens the source of a copy.
        if (variables.Text("AZURE_STORAGE_SAS_TOKEN") is { } signature)
        {
            return new(new UriBuilder(endpoint) { Query = signature.TrimStart('?') }.Uri, options);
        }

        return EntraCredential.Find(variables, custom, http, ownTokens) switch
        {
            null => new(endpoint, options),
            _ when endpoint.Scheme != "https" => throw new IOException("Azure takes tokens only at an https:// endpoint."),
            var identity => new(endpoint, identity, options),
        };
    }
}
