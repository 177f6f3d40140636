using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Steer;

internal sealed class SteerCommand : ClusterVerb
{
    private readonly Steering steering;

    public SteerCommand(Steering steering)
    {
        this.steering = steering;
        Take(OperandKind.Runs, "run", "The names of the runs", least: 1);
        Offer(DisplayFormat.Name, DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var format = Format;
        List<RunBrief> steered = [];
        foreach (var name in Operands)
        {
            try
            {
                var run = await session.GetRunAsync(name);
                steered.Add(RunBrief.Of(await session.Resources.PatchRunAsync(run, steering.PatchFor(run), session.Cancellation)));
            }
            catch (Exception error) when (error is ClusterException or CommandException)
            {
                session.Screen.Remark(error.Message);
            }
        }

        if (!session.Screen.TryWriteData(new RunList(steered), format))
        {
            session.Screen.Write(
                steered.Select(run => new Phrase(format == DisplayFormat.Name ? run.Name : $"{run.Name} {steering.Done}")));
        }

        return steered.Count == Operands.Count ? 0 : 1;
    }
}
