using System.Text.RegularExpressions;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.CommandLine;
using Sluice.Cli.Run;
using Sluice.Storage;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>Decides from <c>-name</c> and <c>-resume</c> whether a submission is a new run or the next launch of an earlier one.</summary>
internal sealed partial class RunNaming(string? wanted, string? resumed, StorePath folder)
{
    public const string Last = "last";

    private const string FolderLabel = "sluice.dev/submitted-from";

    /// <summary>Stands for this user's folder on this machine, so that <c>-resume</c> needs no history on the disk.</summary>
    private string FolderMark => RunApi.DigestOf($"{Environment.MachineName} {Environment.UserName} {folder}")[..16];

    private string? Wanted => wanted is null ? null : Checked(wanted);

    private string? Resumed => resumed is null or Last ? null : Checked(resumed);

    /// <summary>For a manifest, without asking the cluster. Applying it over a run of that name resumes.</summary>
    public WorkflowRun Offline(WorkflowRun run, string? @namespace) => resumed == Last && wanted is null
        ? throw new CommandException("With --dry-run, -resume needs the name of the run.")
        : Named(run, Wanted ?? Resumed ?? NewName(), @namespace, run.Labels());

    /// <returns>The run to submit, and the one of that name that it replaces, if any.</returns>
    public async Task<(WorkflowRun Run, WorkflowRun? Earlier)> ChooseAsync(Session session, WorkflowRun run)
    {
        var earlier = await FindEarlierAsync(session);
        if (earlier is not null && resumed is null)
        {
            throw new CommandException($"There is a run named '{Wanted}' already. Add -resume to go on with it, or choose another name.");
        }

        var labels = new Dictionary<string, string>(run.Labels() ?? new Dictionary<string, string>()) { [FolderLabel] = FolderMark };
        var name = earlier?.Name() ?? Wanted ?? Resumed ?? await UnusedNameAsync(session);
        return (Named(run, name, session.Namespace, labels), earlier);
    }

    private async Task<WorkflowRun?> FindEarlierAsync(Session session)
    {
        var (name, selector) = (Wanted ?? Resumed, $"{FolderLabel}={FolderMark}");
        var earlier = name is not null ? await session.Resources.FindRunAsync(session.Namespace, name, session.Cancellation)
            : resumed is null ? null
            : (await session.Resources.ListRunsAsync(session.Namespace, selector, session.Cancellation)).FirstOrDefault();

        // A mistyped name must not silently compute everything again.
        return earlier is null && resumed is not null && wanted is null
            ? throw new CommandException(name is null
                ? $"No run in the namespace '{session.Namespace}' was submitted from this folder. Name the run, or leave out -resume."
                : $"There is no run named '{name}' to resume. For one that was deleted, write -name {name} -resume.")
            : earlier;
    }

    private WorkflowRun Named(WorkflowRun run, string name, string? @namespace, IDictionary<string, string>? labels) => run with
    {
        Metadata = new() { Name = name, NamespaceProperty = @namespace, Labels = labels },
        Spec = run.Spec with { Resume = Resumed is { } donor && donor != name ? new() { From = donor } : null },
    };

    private static async Task<string> UnusedNameAsync(Session session)
    {
        while (true)
        {
            if (NewName() is var name && await session.Resources.FindRunAsync(session.Namespace, name, session.Cancellation) is null)
            {
                return name;
            }
        }
    }

    // A name that a deleted run had would inherit its session and its launch directory.
    private static string NewName() => $"{RunNames.Invent().Replace('_', '-')}-{Random.Shared.Next(0x1000):x3}";

    // Nextflow's names may have capitals and underscores.
    private static string Checked(string name) => name.ToLowerInvariant().Replace('_', '-') is var fitted && ValidName.IsMatch(fitted)
        ? fitted
        : throw new CommandException($"'{name}' cannot name a run. Use letters, digits and dashes, with no dash at either end.");

    [GeneratedRegex(@"^[a-z0-9]([-.a-z0-9]{0,251}[a-z0-9])?\z")]
    private static partial Regex ValidName { get; }
}
