using System.Globalization;

namespace Nrho.Tooling.Output;

/// <summary>Where a path leads once its symbolic links are followed. The file need not exist.</summary>
internal static class RealPath
{
    private const int MostLinks = 40;

    /// <summary>
    /// The full path without links, but for one that stands for an open descriptor. .NET's own resolution takes ".."
    /// as text, which is wrong below a linked folder.
    /// </summary>
    /// <exception cref="IOException">The links run in a circle.</exception>
    public static string Of(string path)
    {
        int links = 0;
        return Walk("", Path.GetFullPath(path));

        string Walk(string folder, string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "", real = root.Length > 0 ? root : folder;
            char[] separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];
            foreach (string name in rest[root.Length..].Split(separators, StringSplitOptions.RemoveEmptyEntries))
            {
                string next = Path.GetFullPath(Path.Join(real, name));
                real = DescriptorOf(next) is not null || new FileInfo(next).LinkTarget is not { } target ? next
                    : ++links <= MostLinks ? Walk(real, target)
                    : throw new IOException("Its symbolic links run in a circle.");
            }

            return real;
        }
    }

    /// <summary>The descriptor of this process that a real path stands for, as /dev/stdout does for 1.</summary>
    public static int? DescriptorOf(string real) =>
        (Path.GetDirectoryName(real) is "/dev/fd" || Path.GetDirectoryName(real) == $"/proc/{Environment.ProcessId}/fd")
        && int.TryParse(Path.GetFileName(real), NumberStyles.None, CultureInfo.InvariantCulture, out int descriptor)
            ? descriptor
            : null;
}
