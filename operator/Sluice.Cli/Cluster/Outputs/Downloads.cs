using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.CommandLine;
using Sluice.Storage;

namespace Sluice.Cli.Cluster.Outputs;

/// <summary>Fetches published files through the operator. A file appears on the disk whole or not at all.</summary>
internal sealed class Downloads(Session session, WorkflowRun run)
{
    private const int AtOnce = 4;

    /// <summary>The pipeline chose the name, so it is not trusted to stay in the folder.</summary>
    public static string PlaceOf(string name, StorePath folder) =>
        folder.IsLocal && folder.Join(name).Normalize() is var place && place != folder && place.IsWithin(folder) && !name.Contains('\0')
            ? place.Path
            : throw new CommandException(folder.IsLocal
                ? $"The name '{TerminalText.Line(name)}' leads outside {folder}, so nothing was downloaded."
                : $"--download takes a folder on this machine, not {folder.Shown}.");

    public async Task PrintAsync(List<PublishedFile> files)
    {
        foreach (var file in files)
        {
            await CopyAsync(file, session.Invocation.OpenOutput(), session.Cancellation);
        }
    }

    public async Task SaveAsync(List<PublishedFile> files, StorePath folder)
    {
        var routes = files.ConvertAll(file => (File: file, Place: PlaceOf(file.Name, folder)));
        using var progress = new TransferProgress(session, "Downloading", files.Count, files.Sum(file => file.Size));
        await Parallel.ForEachAsync(
            routes,
            new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = session.Cancellation },
            async (route, cancellation) =>
            {
                await SaveAsync(route.File, route.Place, cancellation);
                progress.Add(route.File.Size);
            });
    }

    private async Task SaveAsync(PublishedFile file, string place, CancellationToken cancellation)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(place)!).FullName;
        var partial = Path.Combine(folder, $".sluice-{Guid.NewGuid():N}.part");
        try
        {
            await using (var target = File.Create(partial))
            {
                await CopyAsync(file, target, cancellation);
            }

            File.Move(partial, place, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private async Task CopyAsync(PublishedFile file, Stream target, CancellationToken cancellation)
    {
        using var response = await session.Operator.OpenAsync(run, $"/outputs/file{RunApi.Query(("name", file.Name))}", cancellation);
        await using var content = await response.Content.ReadAsStreamAsync(cancellation);
        var (buffer, copied) = (new byte[256 * 1024], 0L);
        for (int count; (count = await content.ReadAsync(buffer, cancellation)) > 0; copied += count)
        {
            await target.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }

        // A proxy may end a broken answer as if it were whole.
        if (copied != (response.Content.Headers.ContentLength ?? file.Size))
        {
            throw new IOException($"The download of {TerminalText.Line(file.Name)} broke off. Try again.");
        }
    }
}
