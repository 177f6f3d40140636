namespace Sluice.Reports.Resources;

/// <summary>From the most that was used to a round figure that is safe to ask for.</summary>
internal static class Headroom
{
    public const long Mebibyte = 1 << 20;
    public const long Gibibyte = 1 << 30;
    public const long Minute = 60;
    public const long Hour = 3600;

    // A single thread with a helper or a garbage collector measures slightly over one.
    public static int Cpus(double used) => (int)Math.Clamp(Math.Ceiling(used - 0.1), 1, 4096);

    public static long MemoryBytes(double peak, long? requested) => Fit(peak * 1.25, requested, Mebibyte, Gibibyte);

    public static long Seconds(double longest, long requested) => Fit(longest * 2, requested, Minute, Hour);

    // Whole large units, or quarters below one. Rounding alone never raises a request that was enough.
    private static long Fit(double needed, long? requested, long smallUnit, long largeUnit)
    {
        var round = RoundUp(needed, needed < largeUnit ? largeUnit / 4 : largeUnit);
        return requested >= needed ? Math.Min(round, RoundUp(requested.Value, smallUnit)) : round;
    }

    private static long RoundUp(double amount, long step) => (long)Math.Max(1, Math.Ceiling(amount / step)) * step;
}
