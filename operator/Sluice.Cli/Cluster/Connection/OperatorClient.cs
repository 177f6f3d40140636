using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.RegularExpressions;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>
/// Asks the operator that serves a run, through the API server's proxy. It proves the user's right to see the run with a key that
/// the operator puts on the run itself, and that only someone who may read the run can learn.
/// </summary>
/// <param name="connection">Leads to the API server.</param>
/// <param name="resources">Reads the key.</param>
/// <param name="chosen">The operator that the user named, if any.</param>
internal sealed partial class OperatorClient(ApiServerConnection connection, ResourceClient resources, string? chosen)
{
    public const string Usual = "sluice-system/sluice-api";

    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(40);

    public static ClusterException NoOperator(WorkflowRun run) => new(
        HttpStatusCode.ServiceUnavailable,
        $"No operator has taken up the run '{run.Name()}'. Check that Sluice is running and up to date, and that it serves "
        + $"the namespace '{run.Namespace()}' and the run's labels.");

    public async Task<T> GetAsync<T>(WorkflowRun run, string path, CancellationToken cancellation)
    {
        using var response = await OpenAsync(run, path, cancellation);
        return await ReadAsync<T>(response, cancellation);
    }

    public async Task<string> GetTextAsync(WorkflowRun run, string path, CancellationToken cancellation)
    {
        using var response = await OpenAsync(run, path, cancellation);
        return await response.Content.ReadAsStringAsync(cancellation);
    }

    /// <summary>A successful answer to a GET below the run's path, whose body is still arriving.</summary>
    public Task<HttpResponseMessage> OpenAsync(WorkflowRun run, string path, CancellationToken cancellation) =>
        SendAsync(run, path, _ => { }, cancellation);

    /// <exception cref="ClusterException">The operator refused, or cannot be reached.</exception>
    public async Task<HttpResponseMessage> SendAsync(
        WorkflowRun run, string path, Action<HttpRequestMessage> prepare, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        for (var tries = 1; ; tries++)
        {
            var isLast = waited.Elapsed > Patience;
            if ((chosen ?? run.Status?.Operator) is { } service)
            {
                var response = await SendToLeaderAsync(service, RunApi.PathOf(run.Namespace(), run.Name()) + path, Prepare, cancellation);
                if (isLast || ReasonOf(response) != RunApi.KeyNeeded)
                {
                    return await RequireSuccessAsync(service, response, cancellation);
                }

                response.Dispose();
            }
            else if (isLast)
            {
                throw NoOperator(run);
            }

            await Task.Delay(Pause * tries, cancellation);
            run = await resources.GetRunAsync(run.Namespace(), run.Name(), cancellation);
        }

        void Prepare(HttpRequestMessage request)
        {
            // Whoever may edit the run can write anything there.
            if (run.GetAnnotation(WellKnown.KeyAnnotation) is { } key && KeyPattern.IsMatch(key))
            {
                request.Headers.Add(RunApi.KeyHeader, key);
            }

            prepare(request);
        }
    }

    /// <summary>One of the dashboard's files, which belong to no run.</summary>
    public async Task<HttpResponseMessage> OpenPageAsync(string service, string name, CancellationToken cancellation) =>
        await RequireSuccessAsync(
            chosen ?? service, await SendToLeaderAsync(chosen ?? service, $"ui/{name}", _ => { }, cancellation), cancellation);

    public static async Task<T> ReadAsync<T>(HttpResponseMessage response, CancellationToken cancellation) =>
        (await response.Content.ReadFromJsonAsync<T>(RunApi.Json, cancellation))!;

    // The proxy picks a replica at random, and only the leader has the runs.
    private async Task<HttpResponseMessage> SendToLeaderAsync(
        string service, string path, Action<HttpRequestMessage> prepare, CancellationToken cancellation)
    {
        var address = ServicePattern.Match(service) is { Success: true, Groups: var parts }
            ? $"api/v1/namespaces/{parts[1]}/services/{parts[2]}:{RunApi.Port}/proxy/{path}"
            : throw new CommandException($"'{service}' does not name an operator. Write NAMESPACE/SERVICE, such as {Usual}.");
        var waited = Stopwatch.StartNew();
        for (var tries = 0; ; tries++)
        {
            var response = await connection.SendAsync(address, prepare, cancellation);
            if (ReasonOf(response) != RunApi.NotLeading || waited.Elapsed > Patience)
            {
                return response;
            }

            response.Dispose();
            await Task.Delay(Pause * (tries / 5), cancellation);
        }
    }

    private static async Task<HttpResponseMessage> RequireSuccessAsync(
        string service, HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        var isOperators = response.Headers.Contains(RunApi.ReasonHeader);
        var refusal = await ClusterException.OfAsync(response, cancellation);
        throw isOperators ? refusal : new(refusal.Status, refusal.Status == HttpStatusCode.Forbidden
            ? $"You may not reach the operator {service}. An administrator can add you to the chart's api.subjects. {refusal.Message}"
            : $"Cannot reach the operator {service}: {refusal.Message}");
    }

    private static string? ReasonOf(HttpResponseMessage response) =>
        response.Headers.TryGetValues(RunApi.ReasonHeader, out var reasons) ? reasons.First() : null;

    [GeneratedRegex(@"^([a-z0-9-]+)/([a-z0-9-]+)\z")]
    private static partial Regex ServicePattern { get; }

    [GeneratedRegex(@"^[0-9a-f]{1,128}\z")]
    private static partial Regex KeyPattern { get; }
}
