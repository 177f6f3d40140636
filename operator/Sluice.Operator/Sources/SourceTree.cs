using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Storage;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Sources;

/// <summary>How large a source may be. It lives in the operator's memory for as long as its run.</summary>
internal sealed record SourceLimits(int Mebibytes, int Files, int DownloadMebibytes)
{
    /// <summary>Is told of memory that the source is about to take, and may refuse it by throwing.</summary>
    public Action<long>? ReserveMemory { get; init; }

    /// <summary>The same for the disk.</summary>
    public Action<long>? ReserveScratch { get; init; }

    public long Bytes => (long)Mebibytes << 20;

    public long DownloadBytes => (long)DownloadMebibytes << 20;

    public static SourceLimits Of(Budgets budgets) => new(budgets.SourceMebibytes, budgets.SourceFiles, budgets.DownloadMebibytes);

    public static SourceLimits Of(Meter meter) => Of(meter.Budgets) with { ReserveMemory = meter.Reserve };

    public RunFailedException TooLarge() =>
        new($"The source is larger than {Mebibytes} MiB (budget: sourceMebibytes). Keep large data in a bucket.");

    public RunFailedException DownloadTooLarge() =>
        new($"Fetching the source takes more than {DownloadMebibytes} MiB (budget: downloadMebibytes). Keep large data in a bucket.");
}

/// <summary>Collects a source's files within the limits. A link becomes a copy of its target, or nothing if that lies outside.</summary>
internal sealed class SourceTree(SourceLimits limits)
{
    public const int LongestLink = 4096;

    private const int LongestLinkChain = 8;

    private readonly Dictionary<string, SnapshotFile> files = [];
    private readonly Dictionary<string, string> links = [];
    private long bytes;
    private int entries;

    /// <summary>For sources that cannot say which files are programs.</summary>
    public static bool IsInBin(string name) => name.Split('/').SkipLast(1).Contains("bin");

    /// <summary>Adds a file, which is not opened if its stated length passes the limit.</summary>
    public void AddFile(string name, long length, Func<Stream> open, bool isExecutable)
    {
        Count(length);
        limits.ReserveMemory?.Invoke(length);
        var content = new byte[length];
        using var stream = open();
        stream.ReadExactly(content);
        files[Inside(name)] = new(Inside(name), content, isExecutable);
    }

    public void AddFile(string name, byte[] content) => AddFile(name, content.Length, () => new MemoryStream(content), IsInBin(name));

    public void AddLink(string name, string target)
    {
        Count(target.Length);
        if (!target.StartsWith('/'))
        {
            links[Inside(name)] = Normal($"{Inside(name)}/../{target}");
        }
    }

    /// <summary>Adds a link whose target is named from the root.</summary>
    public void AddHardLink(string name, string target)
    {
        Count(target.Length);
        links[Inside(name)] = Normal(target);
    }

    /// <summary>Counts an entry that adds no file, so that a source of nothing but folders ends too.</summary>
    public void Skip() => Count(0);

    public IReadOnlyList<SnapshotFile> Build()
    {
        var growing = true;
        for (var round = 0; growing && round < LongestLinkChain; round++)
        {
            var before = files.Count;
            foreach (var (name, target) in links.Where(link => !link.Key.StartsWith($"{link.Value}/", StringComparison.Ordinal)))
            {
                CopyTarget(name, target);
            }

            growing = files.Count > before;
        }

        return [.. files.Values];
    }

    private void CopyTarget(string link, string target)
    {
        List<SnapshotFile> originals = files.TryGetValue(target, out var single)
            ? [single]
            : [.. files.Values.Where(file => file.Name.StartsWith($"{target}/", StringComparison.Ordinal))];
        foreach (var original in originals)
        {
            var name = link + original.Name[target.Length..];
            if (files.TryAdd(name, original with { Name = name }))
            {
                Count(original.Content.Length);
            }
        }
    }

    private void Count(long length)
    {
        if (length < 0 || length > limits.Bytes - bytes)
        {
            throw limits.TooLarge();
        }

        bytes += length;
        if (++entries > limits.Files)
        {
            throw new RunFailedException($"The source has more than {limits.Files} files (budget: sourceFiles).");
        }
    }

    private static string Normal(string name) => StorePath.Parse($"./{name}").Normalize().Path;

    private static string Inside(string name) => Normal(name) is { Length: > 0 } normal && normal.Split('/')[0] != ".."
        ? normal
        : throw new RunFailedException($"The source has a file named '{name}', which leads outside the project.");
}
