using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Sluice.Api;
using Sluice.Cli.Cluster.Connection;

namespace Sluice.Cli.Cluster.Ui;

internal sealed class UiCommand : ClusterVerb
{
    private readonly Option<int> port;
    private readonly Option<bool> noBrowser;
    private readonly Option<bool> everywhere;

    public UiCommand()
    {
        Take(OperandKind.Run, "run", "The run to show first", least: 0, most: 1);
        port = Value<int>("number", "The port on 127.0.0.1 (default: a free one)", "--port");
        noBrowser = Flag("Only print the address", "--no-browser");
        everywhere = Flag("List the runs of every namespace", "--all-namespaces", "-A");
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var scope = Given(everywhere) ? null : session.Namespace;
        var run = Operands.Count > 0 ? await GetRunAsync(session) : null;
        using var proxy = new DashboardProxy(session, scope, await FindOperatorAsync(session, run, scope), Given(port));
        var address = proxy.Address + (run is null ? "" : $"#/{session.Namespace}/{run.Metadata.Name}");
        session.Screen.Write(address);
        session.Screen.Remark("The dashboard is at this address, for you alone, until you press Ctrl-C.");
        if (!Given(noBrowser))
        {
            OpenBrowser(session, address);
        }

        await proxy.ServeAsync();
        return 0;
    }

    // Any operator has the pages, and each run is then read from its own. Someone who may list nothing is told so by the page.
    private static async Task<string> FindOperatorAsync(Session session, WorkflowRun? named, string? scope)
    {
        try
        {
            var runs = named is null ? await session.Resources.ListRunsAsync(scope, null, session.Cancellation) : [named];
            return runs.Select(run => run.Status?.Operator).OfType<string>().FirstOrDefault(OperatorClient.Usual);
        }
        catch (ClusterException refusal) when (refusal.Status == HttpStatusCode.Forbidden)
        {
            session.Screen.Remark(refusal.Message);
            return OperatorClient.Usual;
        }
    }

    private static void OpenBrowser(Session session, string address)
    {
        var variables = session.Invocation.Environment;
        var opener = variables.GetValueOrDefault("BROWSER") is { Length: > 0 } browser ? browser
            : OperatingSystem.IsMacOS() ? "open"
            : variables.ContainsKey("DISPLAY") || variables.ContainsKey("WAYLAND_DISPLAY") ? "xdg-open"
            : null;
        try
        {
            using var process = opener is null ? null : Process.Start(opener, [address]);
        }
        catch (Win32Exception)
        {
            session.Screen.Remark($"'{opener}' cannot be started, so open the address yourself.");
        }
    }
}
