using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Storage;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>Sends files to a run's launch directory through the operator, but for those that are there already.</summary>
internal sealed class Uploads(Session session, WorkflowRun run, string ticket)
{
    private const int AtOnce = 4;
    private const int NamesShown = 5;

    // A replica that stands by hangs up on a long body, and the proxy reports only that. It may pick such a one many times in a row.
    private const int Tries = 30;

    private int sent;

    public static string Summary(IReadOnlyCollection<Upload> files) =>
        string.Join(", ", files.Take(NamesShown).Select(file => TerminalText.Line(file.Name)))
        + (files.Count > NamesShown ? $" and {Wording.Number(files.Count - NamesShown)} more" : "");

    public async Task SendAsync(IReadOnlyCollection<Upload> files)
    {
        if (files.Count == 0)
        {
            return;
        }

        var (bytes, before) = (files.Sum(file => file.Size), sent);
        session.Screen.Remark($"Uploading {Wording.Count(files.Count, "input")}, {Wording.Size(bytes)}: {Summary(files)}");
        using (var progress = new TransferProgress(session, "Uploading", files.Count, bytes))
        {
            await Parallel.ForEachAsync(
                files,
                new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = session.Cancellation },
                async (file, cancellation) =>
                {
                    await SendAsync(file, cancellation);
                    progress.Add(file.Size);
                });
        }

        var unchanged = files.Count - (sent - before);
        session.Screen.Remark(unchanged == 0 ? null : $"{Wording.Number(unchanged)} of them had not changed since the last upload.");
    }

    /// <returns>The file's address.</returns>
    public async Task<string> SendAsync(Upload file, CancellationToken cancellation)
    {
        var path = $"/uploads{RunApi.Query(("name", file.Name), ("digest", await DigestAsync(file, cancellation)))}";
        for (var tries = 1; ; tries++)
        {
            try
            {
                if (await AskAsync(path, null, cancellation) is { IsStored: true } present)
                {
                    return present.Address;
                }

                var receipt = await AskAsync(path, file, cancellation);
                Interlocked.Increment(ref sent);
                return receipt.Address;
            }
            catch (ClusterException refusal) when (refusal.IsPassing && tries < Tries)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(50 * tries), cancellation);
            }
        }
    }

    private static async Task<string> DigestAsync(Upload file, CancellationToken cancellation)
    {
        await using var content = Open(file);
        return await HexDigest.OfAsync(content, cancellation);
    }

    // A pipe or a device has no length, and opening it might never end.
    private static Stream Open(Upload file) => file.Size == 0 ? new MemoryStream() : file.Open();

    private async Task<UploadReceipt> AskAsync(string path, Upload? body, CancellationToken cancellation)
    {
        using var response = await session.Operator.SendAsync(run, path, Prepare, cancellation);
        return await OperatorClient.ReadAsync<UploadReceipt>(response, cancellation);

        void Prepare(HttpRequestMessage request)
        {
            request.Headers.Add(RunApi.TicketHeader, ticket);
            request.Method = body is null ? HttpMethod.Get : HttpMethod.Put;
            request.Content = body is null ? null : new StreamContent(Open(body), 256 * 1024);
        }
    }
}
