using System.Formats.Tar;
using System.IO.Compression;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Sources;

/// <summary>Reads tar, tar.gz and zip files, told apart by their first bytes.</summary>
internal static class Archives
{
    private const int UnixKindBits = 0xF000;
    private const int UnixLink = 0xA000;

    /// <param name="archive">A stream that can seek.</param>
    /// <param name="origin">What to call it in a message.</param>
    /// <param name="limits">Bounds what it unpacks to.</param>
    public static IReadOnlyList<SnapshotFile> Read(Stream archive, string origin, SourceLimits limits)
    {
        var tree = new SourceTree(limits);
        var start = (archive.ReadByte(), archive.ReadByte());
        archive.Position = 0;
        try
        {
            if (start == ('P', 'K'))
            {
                ReadZip(archive, tree);
            }
            else
            {
                ReadTar(start == (0x1F, 0x8B) ? Unzipped(archive, limits) : archive, tree);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or FormatException or OverflowException
            or NotSupportedException or InvalidOperationException or ArgumentException)
        {
            throw new RunFailedException($"{origin} is not a whole tar, tar.gz or zip archive: {error.Message}", error);
        }

        return tree.Build() is { Count: > 0 } files ? files : throw new RunFailedException($"{origin} holds no files.");
    }

    /// <summary>Drops the one folder, such as <c>rnaseq-3.21.0/</c>, in which a release archive keeps everything.</summary>
    public static IReadOnlyList<SnapshotFile> WithoutWrapper(IReadOnlyList<SnapshotFile> files)
    {
        var wrapper = files[0].Name[..(files[0].Name.IndexOf('/') + 1)];
        return files.All(file => file.Name.StartsWith(wrapper, StringComparison.Ordinal))
            ? [.. files.Select(file => file with { Name = file.Name[wrapper.Length..] })]
            : files;
    }

    /// <summary>Copies a stream into a temporary file that disappears when it is closed.</summary>
    public static async Task<Stream> SpoolAsync(Stream content, SourceLimits limits, CancellationToken cancellation)
    {
        var spool = ScratchSpace.CreateFile();
        try
        {
            var buffer = new byte[64 * 1024];
            while (await content.ReadAsync(buffer, cancellation) is > 0 and var count)
            {
                limits.ReserveScratch?.Invoke(count);
                await spool.WriteAsync(buffer.AsMemory(0, count), cancellation);
                if (spool.Position > limits.DownloadBytes)
                {
                    throw limits.DownloadTooLarge();
                }
            }

            spool.Position = 0;
            return spool;
        }
        catch
        {
            await spool.DisposeAsync();
            throw;
        }
    }

    // The tar reader takes a header of any stated length into memory, so the whole is measured before it sees any.
    private static GZipStream Unzipped(Stream archive, SourceLimits limits)
    {
        using (var trial = new GZipStream(archive, CompressionMode.Decompress, leaveOpen: true))
        {
            var buffer = new byte[64 * 1024];
            var allowance = limits.Bytes + (limits.Files * 2048L);
            while (trial.Read(buffer) is > 0 and var count)
            {
                allowance -= count;
                if (allowance < 0)
                {
                    throw limits.TooLarge();
                }
            }
        }

        archive.Position = 0;
        return new GZipStream(archive, CompressionMode.Decompress, leaveOpen: true);
    }

    private static void ReadTar(Stream archive, SourceTree tree)
    {
        using var reader = new TarReader(archive);
        while (reader.GetNextEntry() is { } entry)
        {
            switch (entry.EntryType)
            {
                case TarEntryType.RegularFile or TarEntryType.V7RegularFile when !IsFinderData(entry.Name):
                    var isExecutable = entry.Mode.HasFlag(UnixFileMode.UserExecute);
                    tree.AddFile(entry.Name, entry.Length, () => entry.DataStream ?? Stream.Null, isExecutable);
                    break;
                case TarEntryType.SymbolicLink:
                    tree.AddLink(entry.Name, entry.LinkName);
                    break;
                case TarEntryType.HardLink:
                    tree.AddHardLink(entry.Name, entry.LinkName);
                    break;
                default:
                    tree.Skip();
                    break;
            }
        }
    }

    private static void ReadZip(Stream archive, SourceTree tree)
    {
        using var zip = new ZipArchive(archive, ZipArchiveMode.Read, leaveOpen: true);
        foreach (var entry in zip.Entries)
        {
            var name = entry.FullName.Replace('\\', '/');
            var mode = entry.ExternalAttributes >>> 16;
            if (name.EndsWith('/') || IsFinderData(name))
            {
                tree.Skip();
            }
            else if ((mode & UnixKindBits) == UnixLink && entry.Length <= SourceTree.LongestLink)
            {
                using var target = new StreamReader(entry.Open());
                tree.AddLink(name, target.ReadToEnd());
            }
            else
            {
                var isExecutable = mode == 0 ? SourceTree.IsInBin(name) : ((UnixFileMode)mode).HasFlag(UnixFileMode.UserExecute);
                tree.AddFile(name, entry.Length, entry.Open, isExecutable);
            }
        }
    }

    // macOS adds a companion for each file that it archives, which would be read as a script of lib/ or a second root.
    private static bool IsFinderData(string name) => Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal);
}
