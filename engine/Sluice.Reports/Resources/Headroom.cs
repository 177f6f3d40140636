namespace Sluice.Reports.Resources;

/// <summary>From the most that was used to a round figure that is safe to ask for.</summary>
internal static class Headroom
{
    private const long Mebibyte = 1 << 20;
    private const long Gibibyte = 1 << 30;
    private const long Hour = 3600;

    // A single thread with a helper or a garbage collector measures slightly over one.
    public static int Cpus(double used) => (int)Math.Clamp(Math.Ceiling(used - 0.1), 1, 4096);

    public static long MemoryBytes(double peak) => RoundUp(peak * 1.25, peak * 1.25 < Gibibyte ? 256 * Mebibyte : Gibibyte);

    public static long Seconds(double longest) => RoundUp(longest * 2, longest * 2 < Hour ? Hour / 4 : Hour);

    private static long RoundUp(double amount, long step) => (long)Math.Max(1, Math.Ceiling(amount / step)) * step;
}
