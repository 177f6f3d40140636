using Prometheus;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Monitoring;

namespace Sluice.Operator;

/// <summary>
/// Every metric that the operator exports. No label holds a user's text, so the number of series is fixed. Counters start with
/// all their labels at zero, since Prometheus sees no increase in a series that first appears as 1.
/// </summary>
internal sealed class OperatorMetrics(IMetricFactory factory)
{
    private readonly Gauge leader = factory.CreateGauge("sluice_leader", "1 on the replica that holds the Lease.");

    private readonly Counter finished = factory.CreateCounter("sluice_runs_finished_total", "Runs that ended, by phase.", ["phase"])
        .Starting(nameof(RunPhase.Succeeded), nameof(RunPhase.Failed), nameof(RunPhase.Cancelled));

    private readonly Counter reconciles = factory.CreateCounter("sluice_reconciles_total", "Reconciliations by result.", ["result"])
        .Starting("success", "conflict", "error");

    private readonly Counter retries = factory.CreateCounter("sluice_api_retries_total", "Requests to the API server that were repeated.");

    private readonly Counter requests = factory.CreateCounter(
        "sluice_api_requests_total", "Requests to the API server, by their answers.", ["method", "resource", "code"]);

    private readonly Histogram requestTime = factory.CreateDurations(
        "sluice_api_request_seconds", "Time until the API server answered.", shortest: 0.005, doublings: 12);

    public TaskMetrics Tasks { get; } = new(factory);

    public Census Census { get; } = new(factory);

    public void Leading(bool isLeader) => leader.Set(isLeader ? 1 : 0);

    public void RunFinished(RunPhase phase) => finished.WithLabels(phase.ToString()).Inc();

    public void Reconciled(string result) => reconciles.WithLabels(result).Inc();

    public void RequestRepeated() => retries.Inc();

    /// <param name="request">What was asked.</param>
    /// <param name="answer">Null if none came.</param>
    /// <param name="time">How long it took.</param>
    public void RequestSent(ApiRequest request, HttpResponseMessage? answer, TimeSpan time)
    {
        requests.WithLabels(request.Method.Method, ResourceIn(request.Path), answer?.StatusCode.ToString("D") ?? "none").Inc();
        requestTime.Observe(time.TotalSeconds);
    }

    private static string ResourceIn(string path)
    {
        var steps = path.Split('?')[0].Split('/');
        var belowVersion = steps[Math.Min(steps.Length, steps[0] == "api" ? 2 : 3)..];
        return (belowVersion is ["namespaces", _, _, ..] ? belowVersion[2..] : belowVersion) switch
        {
            [var resource, _, var part, ..] => $"{resource}/{part}",
            [var resource, ..] => resource,
            [] => "",
        };
    }
}
