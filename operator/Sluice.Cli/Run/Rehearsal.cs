using Sluice.Cli.History;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Cli.Run;

/// <summary>
/// Goes through, on another core, what every run needs and what is slow only the first time. The JSON library loads its code
/// for each type of property on first use, which is up to a quarter of a short run.
/// </summary>
internal static class Rehearsal
{
    public static void Begin() => new Thread(Rehearse) { IsBackground = true }.Start();

    private static void Rehearse()
    {
        _ = HistoryJson.Default.RunRecord;
        var document = TaskDocuments.Encode(new() { Launch = "", Attempt = 1, ExitStatus = 0, Started = DateTimeOffset.UnixEpoch });
        _ = HexDigest.Of(document);
        _ = HistoryJson.Default.TaskRecord;
        _ = TaskDocuments.DecodeResult(document, StorePath.Parse("/"));
    }
}
