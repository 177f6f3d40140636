using System.Globalization;

namespace Sluice.Tests;

/// <summary>Tasks whose use of CPU, memory and I/O is known however busy the machine is. They need only bash and busybox.</summary>
internal static class KnownLoads
{
    // Each loop runs for one second of its own CPU time. Each dd holds its 100 MiB while it waits for a reader, until a sample has both.
    public const string Pipeline = """
        process CPU {
            script:
            '''
            spin() { until read -ra stat </proc/self/stat; ((stat[13] + stat[14] >= 100)); do :; done; }
            spin & spin & wait
            '''
        }
        process MEMORY {
            script:
            '''
            sampled() { until grep -qE '^VmHWM: 2[0-9]{5}$' .command.trace || ((SECONDS > 60)); do sleep 0.1; done; }
            for holder in 1 2; do dd if=/dev/zero bs=100M count=1 | sampled & done; wait
            '''
        }
        process IO {
            script: 'dd if=/dev/zero of=/dev/null bs=1M count=64; head -c 33554432 /dev/zero | tail -c 1 >last'
        }
        workflow { CPU(); MEMORY(); IO() }
        """;

    public const string TraceOptions = "enabled = true; raw = true; fields = 'name,realtime,%cpu,peak_rss,rchar,wchar,native_id,hostname'";

    private const double Mebibyte = 1 << 20;

    /// <summary>Checks the trace's figures, and returns its rows by the names of their tasks and fields.</summary>
    public static Dictionary<string, Dictionary<string, string>> AssertMeasured(IEnumerable<string> trace)
    {
        var lines = trace.Where(line => line != "").Select(line => line.Split('\t')).ToList();
        var rows = lines.Skip(1).ToDictionary(cells => cells[0], cells => lines[0].Zip(cells).ToDictionary());
        double Figure(string task, string field) => double.Parse(rows[task][field], CultureInfo.InvariantCulture);

        TestContext.Current.TestOutputHelper?.WriteLine(string.Join('\n', trace));
        Assert.InRange(Figure("CPU", "%cpu") / 100 * Figure("CPU", "realtime") / 1000, 1.98, 2.3);
        Assert.InRange(Figure("MEMORY", "peak_rss") / Mebibyte, 195, 235);
        Assert.InRange(Figure("IO", "rchar") / Mebibyte, 64 + 32 + 32, 64 + 32 + 32 + 1);
        Assert.InRange(Figure("IO", "wchar") / Mebibyte, 64 + 32, 64 + 32 + 1);
        return rows;
    }
}
