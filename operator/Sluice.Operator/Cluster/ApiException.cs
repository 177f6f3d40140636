using System.Net;
using k8s.Models;

namespace Sluice.Operator.Cluster;

/// <summary>The API server's refusal of a request, in its own words.</summary>
internal sealed class ApiException(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status { get; } = status;

    public static ApiException Of(V1Status refusal) => new((HttpStatusCode)(refusal.Code ?? 0), refusal.Message);
}
