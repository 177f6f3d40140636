using System.Collections.Concurrent;
using System.Text.Json;
using k8s.Models;
using Sluice.Api.Views;
using Sluice.Operator.Indexing;
using Sluice.Reports;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Serving;

/// <param name="Shown">What a viewer is told, with secret values masked.</param>
/// <param name="Path">Where it really is.</param>
internal sealed record Output(PublishedFile Shown, StorePath Path);

/// <summary>The files that a launch has published and that are still there. Nothing else can be downloaded.</summary>
internal sealed class PublishedFiles(LaunchView view, LaunchIndex index)
{
    private const int MostFiles = 200_000;
    private const int UsualBytes = 500;

    // With fewer, asking for each is cheaper than listing a folder that may hold much else.
    private const int FewestListed = 4;

    private static readonly TimeSpan LiveLife = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FinalLife = TimeSpan.FromMinutes(1);

    /// <summary>By name.</summary>
    public Task<SortedList<string, Output>> ListAsync() => view.Cache.GetAsync(
        (view.Run.Uid(), view.Record?.Number, view.Recorder is null, nameof(PublishedFiles)),
        view.Recorder is null ? FinalLife : LiveLife,
        async () =>
        {
            var outputs = index.Files.Count == 0 ? [] : Name(await FindAsync(), await view.MaskAsync());
            return (new SortedList<string, Output>(outputs, StringComparer.Ordinal), (outputs.Count + 1L) * UsualBytes);
        });

    public async Task<Output> RequireAsync(string name) =>
        (await ListAsync()).GetValueOrDefault(name) ?? throw Refusal.NotFound($"The run has published no file named '{name}'.");

    public async IAsyncEnumerable<FileOrigin> OriginsAsync()
    {
        foreach (var batch in index.Files)
        {
            foreach (var origin in await view.ReadBatchAsync(batch, Parse))
            {
                yield return origin;
            }
        }
    }

    private static (List<FileOrigin>, long) Parse(byte[] content)
    {
        var lines = Batch.LinesOf(content);
        var origins = lines.ConvertAll(line => JsonSerializer.Deserialize(line.Span, ReportJson.Default.FileOrigin)!);
        return (origins, lines.Sum(line => 3L * line.Length));
    }

    private bool IsOutput(FileOrigin origin, StorePath path) => path.IsInBucket && origin.Step switch
    {
        FileOrigin.Publishing or RunReports.Step => true,
        "collectFile" => !path.IsWithin(view.Locations.WorkDirectory.Join("generated")),
        _ => false,
    };

    private async Task<IEnumerable<FileEntry>> FindAsync()
    {
        var published = await OriginsAsync().Select(origin => (Origin: origin, Path: StorePath.Parse(origin.Path).Normalize()))
            .Where(output => IsOutput(output.Origin, output.Path)).Select(output => output.Path).Take(MostFiles + 1).ToHashSetAsync();
        var (files, found) = (await view.Files, new ConcurrentDictionary<StorePath, FileEntry>());
        var folders = published.GroupBy(path => path.Parent);
        await Parallel.ForEachAsync(folders, FileTrees.InParallel(view.Cancellation), async (siblings, token) =>
        {
            var entries = siblings is { Key: { } folder } && siblings.Count() >= FewestListed
                ? files.ListAsync(folder, 1, token).Where(entry => published.Contains(entry.Path))
                : siblings.ToAsyncEnumerable().Select(async (path, stop) => await files.StatAsync(path, stop)).OfType<FileEntry>();
            var within = entries.SelectMany(entry =>
                entry.IsDirectory ? files.ListAsync(entry.Path, int.MaxValue, token) : new[] { entry }.ToAsyncEnumerable());
            await foreach (var file in within.Where(entry => !entry.IsDirectory))
            {
                if (found.Count >= MostFiles || published.Count > MostFiles)
                {
                    throw Refusal.BadRequest($"The run has published more than {MostFiles} files. Fetch them from the bucket itself.");
                }

                found[file.Path] = file;
            }
        });
        return found.Values.OrderBy(file => file.Path);
    }

    private Dictionary<string, Output> Name(IEnumerable<FileEntry> files, Func<string, string> mask)
    {
        var roots = OutputRoots.Of(view.Run, view.Locations);
        var outputs = new Dictionary<string, Output>();
        foreach (var file in files)
        {
            var whole = mask($"{file.Path.Authority}{file.Path.Path}");
            var names = roots.Select(file.Path.RelativeTo).OfType<string>().Where(name => name.Length > 0).Select(mask).Append(whole)
                .Concat(Enumerable.Range(2, MostFiles).Select(number => $"{whole}.{number}"));
            var name = names.First(candidate => !outputs.ContainsKey(candidate));
            outputs[name] = new(new(name, mask(file.Path.ToString()), file.Size, file.Modified), file.Path);
        }

        return outputs;
    }
}
