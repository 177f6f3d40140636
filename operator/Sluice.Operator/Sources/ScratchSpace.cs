namespace Sluice.Operator.Sources;

/// <summary>
/// The disk on which sources are fetched. Kubernetes evicts the operator if it fills, so fetches that are each within their budget
/// must also fit together. The large ones are refused first, which leaves room for ordinary pipelines.
/// </summary>
internal sealed class ScratchSpace(long capacity)
{
    private long used;

    /// <summary>A file without a name, which disappears when it is closed.</summary>
    public static FileStream CreateFile()
    {
        var path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return file;
    }

    /// <summary>One fetch's use of the disk, until it is disposed of.</summary>
    public Claim Open() => new(this);

    private bool HasRoomFor(long fetch) => Interlocked.Read(ref used) <= capacity * (fetch > capacity / 128 ? 0.7 : 0.9);

    internal sealed class Claim(ScratchSpace space) : IDisposable
    {
        private long size;

        /// <exception cref="IOException">There is no room.</exception>
        public void Grow(long bytes)
        {
            Interlocked.Add(ref space.used, bytes);
            if (!space.HasRoomFor(Interlocked.Add(ref size, bytes)))
            {
                throw new IOException("the operator has no room for it just now. Retry the run, or raise the chart's scratchSize.");
            }
        }

        public void Dispose() => Interlocked.Add(ref space.used, -Interlocked.Exchange(ref size, 0));
    }
}
