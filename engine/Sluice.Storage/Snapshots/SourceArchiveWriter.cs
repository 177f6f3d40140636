using System.Formats.Tar;
using System.IO.Compression;

namespace Sluice.Storage.Snapshots;

/// <summary>Writes a gzipped tar file that records no times, so equal files give equal bytes. It leaves the stream open.</summary>
public sealed class SourceArchiveWriter(Stream archive) : IDisposable
{
    private const UnixFileMode Plain = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly TarWriter writer = new(new GZipStream(archive, CompressionLevel.Fastest, leaveOpen: true), TarEntryFormat.Gnu);

    /// <summary>Adds a file, which is empty if it has no content.</summary>
    public void Add(string name, Stream? content, bool isExecutable) => writer.WriteEntry(new GnuTarEntry(TarEntryType.RegularFile, name)
    {
        DataStream = content,
        Mode = isExecutable ? Plain | UnixFileMode.UserExecute : Plain,
        ModificationTime = DateTimeOffset.UnixEpoch,
    });

    public void Dispose() => writer.Dispose();
}
