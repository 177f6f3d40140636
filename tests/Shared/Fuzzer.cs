using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Sluice.Tests;

/// <summary>
/// Damages good inputs at random and hands them to a reader, which must not hang, overflow a small stack, or throw what it
/// does not promise. The inputs are the same in every run; <c>SLUICE_FUZZ</c> multiplies their number.
/// </summary>
/// <param name="samples">Good inputs.</param>
/// <param name="words">Pieces that mean something to the reader.</param>
internal sealed partial class Fuzzer(IReadOnlyList<byte[]> samples, IReadOnlyList<string> words)
{
    public static readonly string[] JsonWords =
    [
        "null", "[null]", "[[null]]", "{}", "[]", "[{}]", "\"\"", "\"\\u0000\"", "\"\\ud800\"", "\"../x\"", "\"/\"", "\"s3://\"", "\"[\"",
        "\"#\"", "-1", "0", "2147483648", "1e999", "1.5", "true", "{", "[", "\"", ",", ":",
    ];

    private const int SmallStack = 1 << 20;

    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(1);
    private static readonly int[] Repeats = [2, 3, 30, 300, 3000];

    private readonly Random random = new(20260418);

    public Fuzzer(IEnumerable<string> samples, IReadOnlyList<string> words)
        : this([.. samples.Select(Encoding.UTF8.GetBytes)], words)
    {
    }

    public static int Scale { get; } = int.Parse(Environment.GetEnvironmentVariable("SLUICE_FUZZ") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>Tries every input, and fails with the shortest one for each kind of fault.</summary>
    public static void Try<T>(IEnumerable<T> inputs, Func<T, string> show, Action<T> read, Func<Exception, bool> isRefusal)
    {
        var faults = new Dictionary<string, string>();
        var (current, count) = ("", 0);
        var reader = new Thread(ReadAll, SmallStack) { IsBackground = true };
        reader.Start();
        for (var seen = 0; !reader.Join(Hang); seen = count)
        {
            Assert.True(count > seen, $"The reader hangs on: {Excerpt(current)}");
        }

        Assert.True(faults.Count == 0, string.Join("\n", faults.Select(fault => $"{fault.Key}\n  on: {Excerpt(fault.Value)}")));

        void ReadAll()
        {
            foreach (var input in inputs)
            {
                (current, count) = (show(input), count + 1);
                if (Record.Exception(() => read(input)) is { } error && !isRefusal(error)
                    && KindOf(error) is var kind && current.Length < (faults.GetValueOrDefault(kind)?.Length ?? int.MaxValue))
                {
                    faults[kind] = current;
                }
            }
        }
    }

    public void Try(int count, Action<byte[]> read, Func<Exception, bool> isRefusal) =>
        Try(Enumerable.Range(0, count * Scale).Select(_ => Next()), Encoding.UTF8.GetString, read, isRefusal);

    public void TryText(int count, Action<string> read, Func<Exception, bool> isRefusal) =>
        Try(count, bytes => read(Encoding.UTF8.GetString(bytes)), isRefusal);

    private static string Excerpt(string input) => input[..Math.Min(input.Length, 300)].ReplaceLineEndings(@"\n");

    private static string KindOf(Exception error)
    {
        var places = new StackTrace(error, fNeedFileInfo: true).GetFrames().Where(frame => frame.GetFileName() is not null);
        var place = places.Select(frame => $"{Path.GetFileName(frame.GetFileName())}:{frame.GetFileLineNumber()}").FirstOrDefault();
        return $"{error.GetType().Name} at {place}: {Excerpt(Digits().Replace(error.Message, "N"))}";
    }

    [GeneratedRegex(@"\d+")]
    private static partial Regex Digits();

    [GeneratedRegex("""(?<=[:\[,]\s*)("[^"]*"(?!\s*:)|[\w.-]+|\[[^\[\]]*\]|\{[^{}]*\})""")]
    private static partial Regex JsonValue();

    private byte[] Next() => Enumerable.Range(0, random.Next(1, 4)).Aggregate(Pick(samples), (input, _) => Damage(input));

    private byte[] Damage(byte[] input)
    {
        var start = random.Next(input.Length + 1);
        var end = Math.Min(input.Length, start + random.Next(12));
        var word = Encoding.UTF8.GetBytes(Pick(words));
        var other = Pick(samples);
        return random.Next(words == JsonWords ? 20 : 8) switch
        {
            0 => input[..start],
            1 => [.. input[..start], .. input[end..]],
            2 => [.. input[..start], (byte)random.Next(256), .. input[Math.Min(start + 1, input.Length)..]],
            3 => [.. input[..start], .. word, .. input[start..]],
            4 => [.. input[..start], .. word, .. input[end..]],
            5 => [.. input[..start], .. other[random.Next(other.Length + 1)..]],
            6 => [.. input[..start], .. Repeated(word), .. input[start..]],
            7 => [.. input[..start], .. Repeated(input[start..end]), .. input[end..]],
            _ => WithOtherValue(input, word),
        };
    }

    // Most damage only makes a document unreadable. This kind reaches the code behind the JSON parser.
    private byte[] WithOtherValue(byte[] input, byte[] word) =>
        JsonValue().Matches(Encoding.Latin1.GetString(input)) is { Count: > 0 } values && Pick(values) is var value
            ? [.. input[..value.Index], .. word, .. input[(value.Index + value.Length)..]]
            : input;

    private IEnumerable<byte> Repeated(byte[] piece) => Enumerable.Repeat(piece, Pick(Repeats)).SelectMany(bytes => bytes);

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
