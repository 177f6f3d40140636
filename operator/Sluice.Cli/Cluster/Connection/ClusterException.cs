using System.Net;
using System.Text.Json;
using Sluice.Api.Views;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>The API server or the operator refused, or could not be reached. The message is for the user.</summary>
internal sealed class ClusterException(HttpStatusCode status, string message) : IOException(message)
{
    private const int LongestBody = 2000;

    public HttpStatusCode Status => status;

    /// <summary>Whether the same request may succeed later.</summary>
    public bool IsPassing => status is HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;

    /// <summary>Reads a refusal and disposes of it. Both servers give their reason in a field named <c>message</c>.</summary>
    public static async Task<ClusterException> OfAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        using (response)
        {
            var message = MessageOf(await response.Content.ReadAsStringAsync(cancellation));
            return new(response.StatusCode, response.StatusCode switch
            {
                HttpStatusCode.Unauthorized => "The cluster does not accept your credentials. Log in again, or check your kubeconfig.",
                _ when string.IsNullOrWhiteSpace(message) => $"The server answered {(int)response.StatusCode} {response.ReasonPhrase}.",
                _ => message[..Math.Min(message.Length, LongestBody)].Trim(),
            });
        }
    }

    private static string? MessageOf(string body)
    {
        try
        {
            return JsonSerializer.Deserialize<ApiProblem>(body, RunApi.Json)?.Message;
        }
        catch (JsonException)
        {
            return body;
        }
    }
}
