using System.Diagnostics;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using Nrho.Contracts;

namespace Nrho.Onboard.Store;

/// <summary>Lets one process at a time change a store. The system takes the lock from a process that dies.</summary>
internal static class StoreLock
{
    private const int SharingViolation = unchecked((int)0x80070020);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    /// <summary>Waits for the lock, which is held until the result is disposed of.</summary>
    /// <exception cref="IOException">It did not come free in time.</exception>
    /// <exception cref="InputException">The file system refuses locks.</exception>
    public static IDisposable Take(string path, TimeSpan patience)
    {
        long start = Stopwatch.GetTimestamp();
        while (true)
        {
            if (TryTake(path) is { } held)
            {
                return held;
            }

            if (Stopwatch.GetElapsedTime(start) > patience)
            {
                throw new IOException($"Another process has held {path} for over {patience.TotalSeconds} s.");
            }

            Thread.Sleep(Pause);
        }
    }

    /// <summary>Whether a file would not open because another has locked it.</summary>
    public static bool IsHeldElsewhere(IOException error) =>
        error.HResult == (OperatingSystem.IsWindows() ? SharingViolation : Posix.WouldBlock);

    /// <summary>No wait cures a file system that has no locks.</summary>
    internal static void ThrowUnlessHeld(string path, int errno)
    {
        if (errno != Posix.WouldBlock && errno != Posix.Interrupted)
        {
            throw new InputException($"{path}: cannot be locked ({Marshal.GetPInvokeErrorMessage(errno)}). "
                + "Keep the store on a file system that has locks.");
        }
    }

    private static SafeFileHandle? TryTake(string path)
    {
        SafeFileHandle file;
        try
        {
            file = File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (IsHeldElsewhere(error))
        {
            return null;
        }

        // On Unix FileShare.None is this same call, but a setting of the runtime turns it off, and it ignores errors.
        if (OperatingSystem.IsWindows() || Posix.Flock(file, Posix.LockExclusive | Posix.LockWithoutWaiting) == 0)
        {
            return file;
        }

        int code = Marshal.GetLastPInvokeError();
        file.Dispose();
        ThrowUnlessHeld(path, code);
        return null;
    }
}
