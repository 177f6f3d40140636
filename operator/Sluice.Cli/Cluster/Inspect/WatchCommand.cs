using System.CommandLine;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;

namespace Sluice.Cli.Cluster.Inspect;

internal sealed class WatchCommand : ClusterVerb
{
    private readonly Option<string> timeout;

    public WatchCommand()
    {
        TakeRun();
        timeout = Value<string>("span", "Stop watching after this long, such as 2h, with exit status 3", "--timeout");
        Offer(DisplayFormat.Json);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var watch = new RunWatch(session, Format == DisplayFormat.Json);
        return await watch.FollowAsync(await GetRunAsync(session), Given(timeout) is { } span ? KubectlFlags.ParseSpan(span) : null);
    }
}
