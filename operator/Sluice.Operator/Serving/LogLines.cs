using System.Runtime.CompilerServices;
using System.Text;
using Sluice.Storage;

namespace Sluice.Operator.Serving;

/// <summary>Reads logs of any size in bounded memory.</summary>
internal static class LogLines
{
    private const int LongestLine = 256 << 10;
    private const int LongestTail = 2 << 20;

    /// <summary>Each line with its line break, as soon as it is whole. A very long one comes in parts.</summary>
    public static async IAsyncEnumerable<string> OfAsync(Stream content, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (decoder, line) = (Encoding.UTF8.GetDecoder(), new StringBuilder());
        var (bytes, letters) = (new byte[16 << 10], new char[(16 << 10) + 4]);
        while (await content.ReadAsync(bytes, cancellation) is > 0 and var count)
        {
            for (var rest = letters.AsMemory(0, decoder.GetChars(bytes, 0, count, letters, 0)); !rest.IsEmpty;)
            {
                var length = rest.Span.IndexOf('\n') is >= 0 and var end ? end + 1 : rest.Length;
                line.Append(rest.Span[..length]);
                rest = rest[length..];
                if (line[^1] == '\n' || line.Length >= LongestLine)
                {
                    yield return line.ToString();
                    line.Clear();
                }
            }
        }

        if (line.Length > 0)
        {
            yield return $"{line}\n";
        }
    }

    /// <summary>A missing file has no lines.</summary>
    public static async IAsyncEnumerable<string> OfAsync(
        FileSystem files, StorePath path, [EnumeratorCancellation] CancellationToken cancellation)
    {
        Stream content;
        try
        {
            content = await files.OpenReadAsync(path, cancellation);
        }
        catch (FileNotFoundException)
        {
            yield break;
        }

        await using (content)
        {
            await foreach (var line in OfAsync(content, cancellation))
            {
                yield return line;
            }
        }
    }

    /// <summary>The last so many lines, or all if <paramref name="count"/> is null.</summary>
    public static IAsyncEnumerable<string> Tail(this IAsyncEnumerable<string> lines, int? count) =>
        count is { } most ? LastAsync(lines, most) : lines;

    private static async IAsyncEnumerable<string> LastAsync(IAsyncEnumerable<string> lines, int count)
    {
        var (kept, length) = (new Queue<string>(), 0);
        await foreach (var line in lines)
        {
            kept.Enqueue(line);
            length += line.Length;
            while (kept.Count > count || length > LongestTail)
            {
                length -= kept.Dequeue().Length;
            }
        }

        foreach (var line in kept)
        {
            yield return line;
        }
    }
}
