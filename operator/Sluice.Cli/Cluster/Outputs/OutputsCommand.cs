using System.CommandLine;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Storage.Globs;

namespace Sluice.Cli.Cluster.Outputs;

internal sealed class OutputsCommand : ClusterVerb
{
    private static readonly (Column Column, Func<PublishedFile, Phrase> Cell)[] Columns =
    [
        (new("NAME"), file => file.Name),
        (new("SIZE", IsNumber: true), file => Wording.Size(file.Size)),
        (new("ADDRESS"), file => file.Address),
    ];

    private readonly Option<string> download;

    public OutputsCommand()
    {
        Take(OperandKind.RunAndOutput, "run [files]", "The run's name, then perhaps files, folders or patterns such as '*.html'", 1);
        download = Value<string>("folder", "Download them into this folder; - prints them", "--download", "-d");
        Offer(DisplayFormat.Wide, DisplayFormat.Name, DisplayFormat.Json, DisplayFormat.Yaml);
    }

    public static async Task<List<PublishedFile>> ListAsync(Session session, WorkflowRun run)
    {
        List<PublishedFile> files = [];
        while (true)
        {
            var query = RunApi.Query(("offset", files.Count), ("limit", OutputPage.LongestPage));
            var page = await session.AskAsync<OutputPage>(run, $"/outputs{query}");
            files.AddRange(page.Files);
            if (page.Files.Count == 0 || files.Count >= page.Total)
            {
                return [.. files.DistinctBy(file => file.Name)];
            }
        }
    }

    /// <summary>A pattern without a slash looks in every folder.</summary>
    public static List<PublishedFile> Matching(List<PublishedFile> files, string pattern)
    {
        var folder = $"{pattern.TrimEnd('/')}/";
        var named = files.FindAll(file => $"{file.Name}/".StartsWith(folder, StringComparison.Ordinal) || file.Address == pattern);
        var glob = named.Count == 0 ? new Glob(pattern) : null;
        var matches = glob is null
            ? named
            : files.FindAll(file => glob.IsMatch(pattern.Contains('/') ? file.Name : Path.GetFileName(file.Name)));
        return matches.Count > 0 ? matches : throw new CommandException($"The run has published nothing like '{pattern}'.");
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var format = Format;
        var run = await GetRunAsync(session);
        var all = await ListAsync(session, run);
        var files = Operands.Count == 1 ? all : [.. Operands.Skip(1).SelectMany(pattern => Matching(all, pattern)).Distinct()];
        var page = new OutputPage(files.Count, files.Sum(file => file.Size), files);
        var summary = $"{Wording.Count(files.Count, "file")}, {Wording.Size(page.Bytes)}";
        if (Given(download) == "-")
        {
            await new Downloads(session, run).PrintAsync(files);
            return 0;
        }

        if (Given(download) is { } folder)
        {
            await new Downloads(session, run).SaveAsync(files, session.Invocation.Resolve(folder));
            summary = $"Downloaded {summary}, to {folder}";
        }

        if (!session.Screen.TryWriteData(page, format))
        {
            Describe(session.Screen, files, summary);
        }

        session.Screen.Remark(run.IsSettled() ? null : "The run has not ended, so there may be more.");
        return 0;
    }

    private void Describe(Screen screen, List<PublishedFile> files, string summary)
    {
        if (files.Count == 0)
        {
            screen.Remark("The run has published nothing.");
            return;
        }

        if (Format == DisplayFormat.Name)
        {
            screen.Write(files.Select(file => new Phrase(file.Name)));
            return;
        }

        if (!IsGiven(download))
        {
            screen.Write(Table.Render(Format == DisplayFormat.Wide ? Columns : Columns[..^1], files, int.MaxValue));
        }

        screen.Remark(summary);
    }
}
