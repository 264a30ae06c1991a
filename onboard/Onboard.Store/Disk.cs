using Microsoft.Win32.SafeHandles;

namespace Nrho.Onboard.Store;

/// <summary>Every way in which a store changes the disk. Tests stop a store at each of these calls.</summary>
internal interface IDisk
{
    /// <summary>Makes or empties a file, and fills it.</summary>
    void Write(string path, ReadOnlySpan<byte> bytes);

    /// <summary>Returns once a file's content, or a folder's list of names, will outlast a loss of power.</summary>
    void Sync(string path);

    /// <summary>Gives a file another's name, in one step.</summary>
    void Rename(string from, string to);

    void Delete(string path);
}

internal sealed class Disk : IDisk
{
    private const int RenameAttempts = 200;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(10);

    public void Write(string path, ReadOnlySpan<byte> bytes)
    {
        try
        {
            File.WriteAllBytes(path, bytes);
        }
        catch (ArgumentOutOfRangeException error)
        {
            // This is how .NET reports EFBIG.
            throw new IOException($"{path} would pass the limit on the size of a file.", error);
        }
    }

    public void Sync(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            // .NET cannot open a folder.
            using SafeFileHandle handle = Posix.Open(path, Posix.ReadOnly) is >= 0 and int descriptor
                ? new(descriptor, ownsHandle: true)
                : throw Posix.LastError(path);

            // On macOS fsync leaves the data in the drive's cache. Not every file system there has the full sync.
            bool isSynced = OperatingSystem.IsMacOS() && Posix.Control(handle, Posix.FullSync) != -1;
            if (!isSynced && Posix.Fsync(handle) != 0)
            {
                throw Posix.LastError(path);
            }
        }
        else if (File.Exists(path))
        {
            using SafeFileHandle handle =
                File.OpenHandle(path, access: FileAccess.Write, share: FileShare.ReadWrite | FileShare.Delete);
            RandomAccess.FlushToDisk(handle);
        }
    }

    public void Rename(string from, string to)
    {
        // Windows refuses to replace a file while a reader or a virus scanner has it open, which is never for long.
        Retry(() => File.Move(from, to, overwrite: true), OperatingSystem.IsWindows() ? RenameAttempts : 1);
        if (OperatingSystem.IsWindows())
        {
            // There a folder is not synced, and .NET's rename does not write through. This flushes the file's metadata.
            Sync(to);
        }
    }

    public void Delete(string path) => File.Delete(path);

    /// <summary>Repeats a change for as long as it is refused in the ways of a file that is open elsewhere.</summary>
    internal static void Retry(Action change, int attempts)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                change();
                return;
            }
            catch (Exception error) when (attempt < attempts
                && (error is UnauthorizedAccessException || (error is IOException io && StoreLock.IsHeldElsewhere(io))))
            {
                Thread.Sleep(Pause);
            }
        }
    }
}
