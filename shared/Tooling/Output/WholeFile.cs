using System.Runtime.Versioning;
using Microsoft.Win32.SafeHandles;
using Nrho.Contracts;

namespace Nrho.Tooling.Output;

/// <summary>
/// Writes a file whole or not at all: into a draft beside it, which then takes its name, its mode and its owner. A
/// symbolic link is followed. A pipe, a device or an open descriptor is written to as it is.
/// </summary>
public static class WholeFile
{
    /// <summary>Writes UTF-8 without a byte-order mark, with LF line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write, bool overwrite = true) => Write(
        path,
        stream =>
        {
            using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        },
        overwrite);

    public static void WriteText(string path, string text, bool overwrite = true) =>
        WriteText(path, writer => writer.Write(text), overwrite);

    /// <summary>Makes the file's folder if need be.</summary>
    /// <param name="path">The file as the user named it.</param>
    /// <param name="write">Fills the draft. If it throws, nothing stays on disk.</param>
    /// <param name="overwrite">Whether a file of that name may be replaced.</param>
    /// <param name="ownerOnly">Whether the file has mode 600 from its first byte.</param>
    /// <exception cref="InputException">The file cannot be written, or exists and may not be replaced.</exception>
    public static void Write(string path, Action<Stream> write, bool overwrite = true, bool ownerOnly = false)
    {
        if (Path.GetFileName(path).Length == 0 || Directory.Exists(path))
        {
            throw new InputException($"'{path}' names a folder, or nothing. Name a file to write.");
        }

        if (!overwrite && File.Exists(path))
        {
            throw new InputException($"{path}: the file exists, and is left as it is. Choose another name.");
        }

        try
        {
            string real = RealPath.Of(path);
            if (RealPath.DescriptorOf(real) is int descriptor)
            {
                WriteDescriptor(descriptor, write);
            }
            else if (!TryWriteInPlace(real, write))
            {
                Replace(real, write, overwrite, ownerOnly);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: cannot be written ({e.Message.TrimEnd('.')}). " +
                "Check the path, its permissions and the free space.",
                e);
        }
    }

    /// <summary>Whether writing to one path would change the file that the other names.</summary>
    public static bool WouldReplace(string output, string input) =>
        File.Exists(output) && File.Exists(input) && RealPath.Of(output) == RealPath.Of(input);

    // Opened anew by its name, a file that the shell has redirected to would be written from its start.
    private static void WriteDescriptor(int descriptor, Action<Stream> write)
    {
        using SafeFileHandle handle = new(descriptor, ownsHandle: false);
        using FileStream stream = new(handle, FileAccess.Write, bufferSize: 0);
        write(stream);

        // A stream counts its own position. Asking for the handle passes that on to whoever writes next.
        _ = stream.SafeFileHandle;
    }

    private static bool TryWriteInPlace(string path, Action<Stream> write)
    {
        bool isDevice =
            Path.GetDirectoryName(path) == "/dev" || path.StartsWith(@"\\.\", StringComparison.Ordinal);
        if (!isDevice && !File.Exists(path))
        {
            return false;
        }

        // This also refuses a read-only file, which a rename would replace.
        using FileStream stream = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        if (!isDevice && stream.CanSeek && UnixFile.Of(path) is not { IsPlain: false })
        {
            return false;
        }

        write(stream);
        return true;
    }

    private static void Replace(string path, Action<Stream> write, bool overwrite, bool ownerOnly)
    {
        string folder = Path.GetDirectoryName(path)!;
        Directory.CreateDirectory(folder);
        string draft = Path.Combine(folder, $".{Path.GetRandomFileName()}.draft");
        bool inherits = !ownerOnly && File.Exists(path);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if ((ownerOnly || inherits) && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using (var stream = new FileStream(draft, options))
            {
                write(stream);
                if (inherits && !OperatingSystem.IsWindows())
                {
                    UnixFile.Of(path)?.LendOwner(stream.SafeFileHandle);
                    CopyMode(path, draft);
                }

                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    // A file system without modes refuses any change, and there the two are equal already.
    [UnsupportedOSPlatform("windows")]
    private static void CopyMode(string from, string to)
    {
        if (File.GetUnixFileMode(from) is var mode && mode != File.GetUnixFileMode(to))
        {
            File.SetUnixFileMode(to, mode);
        }
    }
}
