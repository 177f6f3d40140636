using System.Text.Json.Nodes;
using Google.Apis.Auth.OAuth2;
using Google.Apis.Http;
using Google.Apis.Storage.v1;
using Google.Cloud.Storage.V1;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;

namespace Sluice.Storage.Gcs;

/// <summary>Makes a client from the variables that Google's tools read.</summary>
internal static class GcsClients
{
    private const string KeyVariable = "GOOGLE_APPLICATION_CREDENTIALS";

    public static StorageClient Create(StoreVariables variables)
    {
        var endpoint = variables.Endpoint("SLUICE_GCS_ENDPOINT", "STORAGE_EMULATOR_HOST");
        var credential = FindCredential(variables, endpoint)?.CreateScoped(StorageService.Scope.DevstorageReadWrite);
        var client = new StorageClientImpl(new StorageService(new()
        {
            ApplicationName = "sluice",
            BaseUri = endpoint is null ? null : $"{endpoint.ToString().TrimEnd('/')}/",
            HttpClientInitializer = credential,
            HttpClientFactory = HttpFor(variables),
            DefaultExponentialBackOffPolicy = ExponentialBackOffPolicy.None,
            GZipEnabled = false,
        }));
        client.Service.HttpClient.Timeout = Timeout.InfiniteTimeSpan;
        client.Service.HttpClient.MessageHandler.NumTries = 1;
        return client;
    }

    private static HttpClientFromMessageHandlerFactory HttpFor(StoreVariables variables) =>
        new(_ => new(Network.CreateHandler(variables), performsAutomaticDecompression: false, handlesRedirect: false));

    private static GoogleCredential? FindCredential(StoreVariables variables, Uri? endpoint)
    {
        if (variables.Flag("SLUICE_GCS_ANONYMOUS") == true)
        {
            return null;
        }

        if (variables.Document(KeyVariable, "{") is { } key)
        {
            return Parse(key, variables.Trust).CreateWithHttpClientFactory(HttpFor(variables));
        }

        try
        {
            var mayLook = variables.MayUseOwnIdentity(endpoint) && variables.Text("STORAGE_EMULATOR_HOST") is null;
            return mayLook ? GoogleCredential.GetApplicationDefault().CreateWithHttpClientFactory(HttpFor(variables.ForOwnTokens())) : null;
        }
        catch (Exception error) when (error.GetBaseException() is InvalidOperationException)
        {
            return null;
        }
    }

    // The other kinds of credential name files to read and programs to run, which is for the process's owner alone.
    private static GoogleCredential Parse(string key, Trust trust)
    {
        try
        {
            return CredentialFactory.FromJson(key, trust == Trust.Full ? (string?)JsonNode.Parse(key)!["type"] : "service_account");
        }
        catch (Exception error) when (error is not IOException)
        {
            // The library's own words may quote the key.
            throw new IOException($"{KeyVariable} does not hold the JSON key of a service account.");
        }
    }
}
