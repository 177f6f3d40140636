using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Operators;

/// <summary>Writes the entries of a collected file one after another. Files are copied byte for byte, so they may be binary.</summary>
/// <param name="runtime">Reads the files.</param>
/// <param name="skip">How many lines to leave out at the start of each entry.</param>
/// <param name="keepsHeader">Whether the lines left out of the first entry head the file.</param>
/// <param name="addsNewLine">Whether a line feed follows the seed, the header and each entry.</param>
internal sealed class Concatenation(ScriptRuntime runtime, int skip, bool keepsHeader, bool addsNewLine)
{
    // Entries are often many small objects in a store, where the wait for each would add up.
    private const int OpenedAtOnce = 8;

    public void Write(object? seed, IEnumerable<object?> entries, Stream output)
    {
        ForEachOpened(seed is null ? [] : [seed], content => Append([], content, output));
        var wantsHeader = keepsHeader;
        ForEachOpened(entries, content =>
        {
            using var header = new MemoryStream();
            var readAhead = SkipLines(content, wantsHeader ? header : Stream.Null);
            if (header.Length > 0)
            {
                Append(header.ToArray(), Stream.Null, output);
            }

            wantsHeader = false;
            Append(readAhead, content, output);
        });
    }

    private void Append(ReadOnlySpan<byte> start, Stream rest, Stream output)
    {
        output.Write(start);
        rest.CopyTo(output);
        output.Write(addsNewLine ? "\n"u8 : []);
    }

    /// <returns>The byte after a lone carriage return, if it had to be read to find the line's end.</returns>
    private byte[] SkipLines(Stream content, Stream skipped)
    {
        var (lines, previous) = (0, 0);
        while ((lines < skip || previous == '\r') && content.ReadByte() is var next and >= 0)
        {
            var completesLineEnd = previous == '\r' && next == '\n';
            if (lines == skip && !completesLineEnd)
            {
                return [(byte)next];
            }

            lines += next is '\r' or '\n' && !completesLineEnd ? 1 : 0;
            skipped.WriteByte((byte)next);
            previous = next;
        }

        return [];
    }

    private void ForEachOpened(IEnumerable<object?> entries, Action<Stream> use)
    {
        foreach (var batch in entries.Chunk(OpenedAtOnce))
        {
            Task<Stream>[] opened = [];
            try
            {
                var contents = runtime.Wait(token => Task.WhenAll(opened = [.. batch.Select(entry => OpenAsync(entry, token))]));
                foreach (var (entry, content) in batch.Zip(contents))
                {
                    use(entry is PathValue file ? Totals.CountReading(file.Location, content) : content);
                }
            }
            finally
            {
                foreach (var open in opened.Where(open => open.IsCompletedSuccessfully))
                {
                    open.Result.Dispose();
                }
            }
        }
    }

    private async Task<Stream> OpenAsync(object? entry, CancellationToken cancellation) => entry switch
    {
        PathValue file => new BufferedStream(await runtime.Host.Files.OpenReadAsync(file.Location, cancellation)),
        ArrayValue bytes => new MemoryStream([.. bytes.Select(value => (byte)Conversions.ToInt(value))]),
        _ => new MemoryStream(Encoding.UTF8.GetBytes(Printing.ToText(entry))),
    };
}
