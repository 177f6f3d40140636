using Sluice.Storage;

namespace Sluice.Interpreter.Library.Files;

/// <summary>Gathers bytes and adds them to a file when it is flushed or closed, since a store takes no trickle of small writes.</summary>
internal sealed class FileSink : MemoryStream
{
    private readonly ScriptRuntime runtime;
    private readonly StorePath path;

    public FileSink(ScriptRuntime runtime, StorePath path, bool append)
    {
        (this.runtime, this.path) = (runtime, path);
        runtime.Wait(token =>
            append ? runtime.Host.Files.AppendAsync(path, [], token) : runtime.Host.Files.WriteBytesAsync(path, [], token));
    }

    public override void Flush()
    {
        if (CanWrite && Length > 0)
        {
            var pending = ToArray();
            SetLength(0);
            runtime.Wait(token => runtime.Host.Files.AppendAsync(path, pending, token));
        }
    }

    protected override void Dispose(bool disposing)
    {
        Flush();
        base.Dispose(disposing);
    }
}
