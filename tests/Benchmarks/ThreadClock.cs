using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Nrho.Benchmarks;

/// <summary>On Linux, the processor time of this thread, which waiting for a core does not lengthen.</summary>
internal static partial class ThreadClock
{
    private const int ThreadCpuTime = 3;

    public static double NowUs => OperatingSystem.IsLinux() && GetTime(ThreadCpuTime, out Time time) == 0
        ? 1e6 * time.Seconds + 1e-3 * time.Nanoseconds
        : 1e6 * Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    private static partial int GetTime(int clock, out Time time);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Time(nint Seconds, nint Nanoseconds);
}
