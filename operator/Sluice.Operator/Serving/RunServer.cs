using System.Threading.RateLimiting;
using k8s.Models;
using Microsoft.AspNetCore.Http.Features;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Dashboard;
using Sluice.Operator.Runs;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Serving;

/// <summary>The HTTP API's one door: every request for a run is admitted, limited and, if it fails, explained here.</summary>
internal sealed partial class RunServer(
    OperatorService service,
    Informer<WorkflowRun> runs,
    RunKeys keys,
    LaunchViews views,
    RunRoutes routes,
    InputUploads uploads,
    RunSecrets secrets,
    ILogger<RunServer> logger) : IDisposable
{
    private const string RunPath = "/api/runs/{namespace}/{name}";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    // For each namespace, so that one team's slow bucket or eager script keeps no other waiting.
    private readonly PartitionedRateLimiter<Lane> places = PartitionedRateLimiter.Create<Lane, Lane>(lane =>
        RateLimitPartition.GetConcurrencyLimiter(lane, _ => new() { PermitLimit = lane.Load == Load.Stream ? 64 : 4, QueueLimit = 256 }));

    private enum Load
    {
        Query,
        Stream,
        Upload,
    }

    private readonly record struct Lane(string Namespace, Load Load);

    public void Map(IEndpointRouteBuilder endpoints)
    {
        endpoints.MapGet("/ui/{name}", context => GuardAsync(context, PageAsync));
        endpoints.MapMethods($"{RunPath}/uploads", [HttpMethods.Get, HttpMethods.Put], context => GuardAsync(context, UploadAsync));
        foreach (var route in routes.All)
        {
            endpoints.MapGet(RunPath + route.Path, context => GuardAsync(context, exchange => ReadAsync(exchange, route)));
        }
    }

    public void Dispose() => places.Dispose();

    private static Task PageAsync(Exchange exchange)
    {
        var name = (string)exchange.Context.GetRouteValue("name")!;
        var page = DashboardFiles.Find(name) ?? throw Refusal.NotFound("There is no such page.");
        exchange.Context.Response.Headers.ContentSecurityPolicy = DashboardFiles.Policy;
        exchange.Context.Response.ContentType = page.ContentType;
        return exchange.Context.Response.Body.WriteAsync(page.Content).AsTask();
    }

    private async Task ReadAsync(Exchange exchange, RunRoute route)
    {
        var run = Find(exchange.Context);
        if (run is null || !keys.Accepts(run, exchange.Context.Request.Headers[RunApi.KeyHeader].ToString()))
        {
            if (run is not null)
            {
                _ = keys.OfferAsync(run);
            }

            throw Unproven();
        }

        await ServeAsync(exchange, run, route.IsStream ? Load.Stream : Load.Query, async cancellation =>
        {
            using var view = await views.OpenAsync(run, cancellation);
            await route.AnswerAsync(view, exchange);
        });
    }

    private async Task UploadAsync(Exchange exchange)
    {
        var request = exchange.Context.Request;
        var run = Find(exchange.Context) is { } found && RunKeys.AcceptsTicket(found, request.Headers[RunApi.TicketHeader].ToString())
            ? found
            : throw Unproven();
        var (name, digest, isPut) = (exchange.Required("name"), exchange.Required("digest"), HttpMethods.IsPut(request.Method));
        exchange.Context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = null;
        await ServeAsync(exchange, run, isPut ? Load.Upload : Load.Query, async cancellation =>
        {
            var receipt = isPut
                ? await uploads.StoreAsync(run, name, digest, request.Body, cancellation)
                : await uploads.CheckAsync(run, name, digest, cancellation);
            await exchange.JsonAsync(receipt);
        });
    }

    private WorkflowRun? Find(HttpContext context) => service.IsServing
        ? runs.Find(new((string)context.GetRouteValue("namespace")!, (string)context.GetRouteValue("name")!))
        : throw new Refusal(StatusCodes.Status503ServiceUnavailable, "No replica of the operator is leading just now.", RunApi.NotLeading);

    // The same whether or not the run exists.
    private static Refusal Unproven() =>
        new(StatusCodes.Status403Forbidden, "This operator has no such run, or the request lacks the run's key.", RunApi.KeyNeeded);

    private async Task ServeAsync(Exchange exchange, WorkflowRun run, Load load, Func<CancellationToken, Task> answer)
    {
        var aborted = exchange.Context.RequestAborted;
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        waiting.CancelAfter(load == Load.Query ? Patience : Timeout.InfiniteTimeSpan);
        try
        {
            using var place = await places.AcquireAsync(new(run.Namespace(), load), 1, waiting.Token);
            if (!place.IsAcquired)
            {
                throw new Refusal(StatusCodes.Status429TooManyRequests, "Too many requests for this namespace's runs are waiting.");
            }

            await answer(waiting.Token);
        }
        catch (OperationCanceledException) when (!aborted.IsCancellationRequested)
        {
            throw new Refusal(StatusCodes.Status504GatewayTimeout, "The run's store did not answer within a minute.");
        }
        catch (Exception error) when (error is IOException or RunFailedException or ApiException && !aborted.IsCancellationRequested)
        {
            throw new Refusal(StatusCodes.Status424FailedDependency, await MaskAsync(run, error.Message, aborted));
        }
    }

    private async Task<string> MaskAsync(WorkflowRun run, string message, CancellationToken cancellation)
    {
        try
        {
            return (await secrets.MaskOfAsync(run, cancellation)).Apply(message);
        }
        catch (RunFailedException unreadable)
        {
            return unreadable.Message;
        }
    }

    private async Task GuardAsync(HttpContext context, Func<Exchange, Task> answer)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        try
        {
            await answer(new(context));
        }
        catch (Exception error)
        {
            if (error is not Refusal && !context.RequestAborted.IsCancellationRequested)
            {
                LogFault(error, context.Request.Path);
            }

            await RefuseAsync(context, error as Refusal ?? new(
                StatusCodes.Status500InternalServerError, "Sluice met a fault of its own; the operator's log has more."));
        }
    }

    private static Task RefuseAsync(HttpContext context, Refusal refusal)
    {
        // What has been sent must not look whole.
        if (context.Response.HasStarted || context.RequestAborted.IsCancellationRequested)
        {
            context.Abort();
            return Task.CompletedTask;
        }

        context.Response.Clear();
        context.Response.StatusCode = refusal.Status;
        context.Response.Headers[RunApi.ReasonHeader] = refusal.Reason;
        return context.Response.WriteAsJsonAsync(new ApiProblem(refusal.Message), RunApi.Json);
    }

    [LoggerMessage(LogLevel.Error, "The request for {Path} met a fault")]
    private partial void LogFault(Exception error, PathString path);
}
