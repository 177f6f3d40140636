using System.Buffers.Binary;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Testing.Library;

/// <summary>What <c>bam(…)</c> and <c>sam(…)</c> of nft-bam give, as far as the bases of the reads go.</summary>
internal sealed class AlignmentFile(string path) : IScriptObject
{
    // In a record of BAM, the fields of fixed size come first, then the name, the CIGAR and the bases.
    private const int FixedFieldsSize = 32;
    private const string Bases = "=ACMGRSVTWYHKDBN";

    public string TypeName => "AlignmentFile";

    public string ReadsChecksum => Checksums.OfParts(Reads());

    public bool TryGetProperty(string name, out object? value)
    {
        value = name switch
        {
            "readsMD5" => ReadsChecksum,
            "reads" => Reads().ToList<object?>(),
            "fileType" => FileType(),
            _ => throw TestLibrary.Unsupported(name, "nft-bam"),
        };
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = call switch
        {
            { Name: "getReadsMD5", Count: 0 } => ReadsChecksum,
            { Name: "getReads" } => Reads().Take(call.Count == 0 || call.Integer(0) < 0 ? int.MaxValue : call.Integer(0)).ToList<object?>(),
            { Name: "getFileType", Count: 0 } => FileType(),
            { Name: ['g', 'e', 't', ..] } => throw TestLibrary.Unsupported(call.Name, "nft-bam"),
            _ => null,
        };
        return result is not null;
    }

    private static string BasesOf(byte[] record)
    {
        var operations = BinaryPrimitives.ReadUInt16LittleEndian(record.AsSpan(12));
        var length = BinaryPrimitives.ReadInt32LittleEndian(record.AsSpan(16));
        var nameLength = record[8];
        var start = FixedFieldsSize + nameLength + (sizeof(int) * operations);
        return length == 0 ? "*" : string.Create(length, record, (bases, bytes) =>
        {
            for (var index = 0; index < bases.Length; index++)
            {
                bases[index] = Bases[(bytes[start + (index / 2)] >> (index % 2 == 0 ? 4 : 0)) & 0xf];
            }
        });
    }

    private string FileType()
    {
        using var content = Gzip.Open(path);
        var start = new byte[4];
        content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual("BAM\u0001"u8) ? "BAM" : start.SequenceEqual("CRAM"u8) ? "CRAM" : "SAM";
    }

    private IEnumerable<string> Reads() => FileType() switch
    {
        "BAM" => BamReads(),
        "SAM" => Gzip.Lines(path).Where(line => line is [not '@', ..]).Select(line => line.Split('\t') is { Length: > 10 } fields
            ? fields[9].ToUpperInvariant().Replace('.', 'N')
            : throw new ScriptException($"{path} is not in SAM format: a line has fewer than 11 fields.")),
        _ => throw new ScriptException("UnsupportedOperationException", $"Cannot read {path}: the reads of CRAM files are not supported."),
    };

    private IEnumerable<string> BamReads()
    {
        using var reader = new BinaryReader(new BufferedStream(Gzip.Open(path)));

        // The reads follow the magic number, the header's text, and a name and a length for each reference.
        _ = reader.ReadInt32();
        _ = reader.ReadBytes(reader.ReadInt32());
        for (var references = reader.ReadInt32(); references > 0; references--)
        {
            _ = reader.ReadBytes(reader.ReadInt32() + sizeof(int));
        }

        while (reader.ReadBytes(sizeof(int)) is { Length: sizeof(int) } prefix)
        {
            var size = BinaryPrimitives.ReadInt32LittleEndian(prefix);
            yield return size >= FixedFieldsSize && reader.ReadBytes(size) is var record && record.Length == size
                ? BasesOf(record)
                : throw new ScriptException($"{path} is cut short or damaged.");
        }
    }
}
