using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Ui;

/// <summary>
/// Lends the user's right to read runs to their browser, and to nothing else. Every path starts with a random token, which
/// neither other users of the machine nor other web sites know; a cookie would also go to every other port of 127.0.0.1.
/// </summary>
internal sealed partial class DashboardProxy : IDisposable
{
    private const string PolicyHeader = "Content-Security-Policy";

    private readonly string token = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly HttpListener listener = new() { IgnoreWriteExceptions = false };
    private readonly Session session;
    private readonly string? scope;
    private readonly string pagesFrom;

    /// <param name="session">The user's connection.</param>
    /// <param name="scope">The namespace whose runs are listed; null for all.</param>
    /// <param name="pagesFrom">The operator that serves the pages.</param>
    /// <param name="port">Zero for a free one.</param>
    public DashboardProxy(Session session, string? scope, string pagesFrom, int port)
    {
        (this.session, this.scope, this.pagesFrom) = (session, scope, pagesFrom);
        try
        {
            var root = $"http://127.0.0.1:{(port == 0 ? FreePort() : port)}/";
            listener.Prefixes.Add(root);
            listener.Start();
            Address = $"{root}{token}/";
        }
        catch (Exception error) when (error is HttpListenerException or ArgumentException)
        {
            throw new CommandException($"Cannot listen on port {port}: {error.Message}");
        }
    }

    public string Address { get; }

    /// <summary>Answers until the session is cancelled.</summary>
    public async Task ServeAsync()
    {
        try
        {
            while (true)
            {
                _ = AnswerAsync(await listener.GetContextAsync().WaitAsync(session.Cancellation));
            }
        }
        catch (OperationCanceledException)
        {
            // Ctrl-C is how it is meant to end.
        }
    }

    public void Dispose() => listener.Close();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    private async Task AnswerAsync(HttpListenerContext context)
    {
        var response = context.Response;
        try
        {
            response.Headers["X-Content-Type-Options"] = "nosniff";
            response.Headers["Referrer-Policy"] = "no-referrer";
            response.Headers["Cache-Control"] = "no-store";
            using var answer = await FetchAsync(context.Request);

            // Only the pages come with a policy. Whatever else is opened as one may run nothing.
            response.Headers[PolicyHeader] = answer.Headers.TryGetValues(PolicyHeader, out var policy) ? policy.First() : "sandbox";
            response.StatusCode = (int)answer.StatusCode;
            response.ContentType = answer.Content.Headers.ContentType?.ToString();
            response.Headers["Content-Disposition"] = answer.Content.Headers.ContentDisposition?.ToString() ?? "inline";
            if (answer.Content.Headers.ContentLength is { } length)
            {
                response.ContentLength64 = length;
            }

            await answer.Content.CopyToAsync(response.OutputStream, session.Cancellation);
            response.Close();
        }
        catch (Exception)
        {
            // The browser has gone, or the answer broke off. Either way it must not look whole.
            response.Abort();
        }
    }

    private async Task<HttpResponseMessage> FetchAsync(HttpListenerRequest request)
    {
        var cancellation = session.Cancellation;
        try
        {
            switch (PartsOf(request))
            {
                case ["api", "runs"]:
                    var runs = await session.Resources.ListRunsAsync(scope, null, cancellation);
                    return Json(HttpStatusCode.OK, new RunList(runs.ConvertAll(RunBrief.Of)));
                case ["api", "runs", var @namespace, var name, .. var rest]:
                    // Read for every request, so that a right that is taken away ends at once.
                    var run = await session.Resources.GetRunAsync(@namespace, name, cancellation);
                    var path = string.Concat(rest.Select(part => $"/{part}"));
                    return await session.Operator.OpenAsync(run, path + request.Url!.Query, cancellation);
                case var page:
                    var file = page is [] ? "index.html" : string.Join('/', page);
                    return await session.Operator.OpenPageAsync(pagesFrom, file, cancellation);
            }
        }
        catch (Exception error) when (error is ClusterException or CommandException)
        {
            return Json((error as ClusterException)?.Status ?? HttpStatusCode.BadGateway, new ApiProblem(error.Message));
        }
    }

    /// <summary>The path after the token.</summary>
    private string[] PartsOf(HttpListenerRequest request)
    {
        var parts = request.Url!.AbsolutePath.Split('/', StringSplitOptions.RemoveEmptyEntries);

        // A name that someone has pointed at 127.0.0.1 would otherwise put their pages in our origin.
        if (request.UserHostName?.Split(':')[0] != "127.0.0.1" || parts is not [var given, .. var rest]
            || !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token)))
        {
            throw new ClusterException(HttpStatusCode.Forbidden, "Open the whole address that 'kubectl sluice ui' printed.");
        }

        return request.HttpMethod != "GET" ? throw new ClusterException(HttpStatusCode.MethodNotAllowed, "The dashboard only reads.")
            : rest.All(PlainName.IsMatch) ? rest
            : throw new ClusterException(HttpStatusCode.NotFound, "There is no such page.");
    }

    private static HttpResponseMessage Json<T>(HttpStatusCode status, T value) =>
        new(status) { Content = new StringContent(JsonSerializer.Serialize(value, RunApi.Json), Encoding.UTF8, "application/json") };

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]*\z")]
    private static partial Regex PlainName { get; }
}
