using System.Text;
using Sluice.Operator.Serving;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Serving;

public sealed class LogLinesTests
{
    [Fact]
    public async Task The_end_of_a_log_is_found_in_bounded_memory_whatever_its_lines()
    {
        using var log = new MemoryStream(Encoding.UTF8.GetBytes($"{new string('é', 3_000_000)}\nlast but one\nlast"));

        var lines = await LogLines.OfAsync(log, Cancellation).Tail(1000).ToListAsync(Cancellation);

        Assert.Equal(["last but one\n", "last\n"], lines[^2..]);
        Assert.InRange(lines.Sum(line => line.Length), 1_000_000, 2 << 20);
        Assert.DoesNotContain('\ufffd', string.Concat(lines));
    }
}
