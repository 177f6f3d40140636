using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Sluice.Interpreter.Budgeting;

/// <summary>
/// The processor time of the thread that made it, which any thread may read. Unlike the time of day, it does not count against
/// a run that its neighbours are slowing down. Only Linux offers it; elsewhere it is the time of day after all.
/// </summary>
internal sealed class ThreadClock
{
    private readonly int? id = OperatingSystem.IsLinux() && ClockOf(CurrentThread(), out var clock) == 0 ? clock : null;

    /// <summary>Zero once the thread has ended.</summary>
    public TimeSpan Read()
    {
        if (id is not { } known)
        {
            return Stopwatch.GetElapsedTime(0);
        }

        return ReadClock(known, out var time) == 0
            ? TimeSpan.FromSeconds(time.Seconds) + TimeSpan.FromTicks(time.Nanoseconds / TimeSpan.NanosecondsPerTick)
            : TimeSpan.Zero;
    }

    [DllImport("libc", EntryPoint = "pthread_self")]
    private static extern nint CurrentThread();

    [DllImport("libc", EntryPoint = "pthread_getcpuclockid")]
    private static extern int ClockOf(nint thread, out int clock);

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, out Time time);

    private readonly record struct Time(nint Seconds, nint Nanoseconds);
}
