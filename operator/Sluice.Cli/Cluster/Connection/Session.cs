using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Staging.Launching;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>All that one command works with. The kubeconfig is read only when something first needs the cluster.</summary>
internal sealed class Session : IDisposable
{
    private readonly Lazy<ClusterTarget> target;
    private readonly Lazy<ApiServerConnection> connection;

    public Session(Invocation invocation, KubectlFlags flags, CancellationToken cancellation)
    {
        (Invocation, Flags, Cancellation) = (invocation, flags, cancellation);
        target = new(() => new Kubeconfig(invocation, flags).Resolve());
        connection = new(() => new(target.Value, invocation, flags.RequestTimeout));
        Screen = new(invocation);
    }

    public Invocation Invocation { get; }

    public KubectlFlags Flags { get; }

    /// <summary>Ends at Ctrl-C.</summary>
    public CancellationToken Cancellation { get; }

    public Screen Screen { get; }

    public string Namespace => target.Value.Namespace;

    public ResourceClient Resources => new(connection.Value);

    public OperatorClient Operator => new(connection.Value, Resources, Flags[KubectlFlags.Operator]);

    /// <summary>A run of the namespace. Its name may have the prefix that <c>kubectl get -o name</c> gives it.</summary>
    public Task<WorkflowRun> GetRunAsync(string name) => Resources.GetRunAsync(
        Namespace,
        name.Split('/') is ["wfr" or "workflowrun" or "workflowruns" or "workflowrun.sluice.dev", var bare] ? bare : name,
        Cancellation);

    public Task<T> AskAsync<T>(WorkflowRun run, string path) => Operator.GetAsync<T>(run, path, Cancellation);

    /// <summary>The run with its processes, or with a notice and what its resource says if the operator is away.</summary>
    public async Task<RunDetail> DescribeAsync(WorkflowRun run, bool withGraph)
    {
        try
        {
            return run.Status?.Operator is null && Flags[KubectlFlags.Operator] is null
                ? new(RunBrief.Of(run)) { Notice = "No operator has taken up this run yet." }
                : await AskAsync<RunDetail>(run, RunApi.Query(("graph", withGraph)));
        }
        catch (Exception refusal) when (refusal is IOException or HttpRequestException && !Cancellation.IsCancellationRequested)
        {
            return new(RunBrief.Of(run)) { Notice = refusal.Message };
        }
    }

    /// <summary>A command to suggest, which goes to the same cluster and namespace as this one. It never shows a token.</summary>
    public string Suggest(string words)
    {
        string Repeat(string flag, string? brief = null) => Flags[flag] is { } value ? $" {brief ?? flag} {Shell.Quote(value)}" : "";

        return $"kubectl sluice {words}{Repeat("--kubeconfig")}{Repeat("--context")}{Repeat("--namespace", "-n")}";
    }

    public void Dispose()
    {
        if (connection.IsValueCreated)
        {
            connection.Value.Dispose();
        }
    }
}
