using System.Text;

namespace Sluice.Storage.Secrets;

/// <summary>A stream with a substitution applied. Each byte stands for one character, so what is not text passes unharmed.</summary>
internal sealed class SubstitutingStream(Stream content, Substitution substitution, Action<string>? onReplaced = null)
    : ForwardOnlyStream(content)
{
    private readonly byte[] block = new byte[64 << 10];
    private ReadOnlyMemory<byte> ready;
    private string undecided = "";
    private bool hasEnded;

    /// <summary>A text as the substitution must spell it.</summary>
    public static string BytesOf(string text) => Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(text));

    public override int Read(Span<byte> buffer)
    {
        while (ready.IsEmpty && !hasEnded)
        {
            Take(Inner.Read(block));
        }

        return Give(buffer);
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (ready.IsEmpty && !hasEnded)
        {
            Take(await Inner.ReadAsync(block, cancellationToken));
        }

        return Give(buffer.Span);
    }

    private void Take(int count)
    {
        hasEnded = count == 0;
        var text = undecided + Encoding.Latin1.GetString(block, 0, count);
        (var done, undecided) = substitution.Apply(text, hasEnded ? text.Length : text.Length - substitution.Longest, onReplaced);
        ready = Encoding.Latin1.GetBytes(done);
    }

    private int Give(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, ready.Length);
        ready.Span[..count].CopyTo(buffer);
        ready = ready[count..];
        return count;
    }
}
