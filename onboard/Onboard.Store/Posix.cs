using System.Runtime.InteropServices;

namespace Nrho.Onboard.Store;

/// <summary>The system calls of which .NET has no dependable form. Each gives −1 when it fails.</summary>
internal static partial class Posix
{
    public const int ReadOnly = 0, LockExclusive = 2, LockWithoutWaiting = 4, Interrupted = 4;

    /// <summary>F_FULLFSYNC of macOS.</summary>
    public const int FullSync = 51;

    /// <summary>EWOULDBLOCK.</summary>
    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    public static partial int Fsync(SafeHandle file);

    [LibraryImport("libc", EntryPoint = "fcntl", SetLastError = true)]
    public static partial int Control(SafeHandle file, int command);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Flock(SafeHandle file, int operation);

    public static IOException LastError(string path) => new($"{path}: {Marshal.GetLastPInvokeErrorMessage()}.");
}
