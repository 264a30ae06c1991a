using System.Runtime.InteropServices;

namespace Nrho.Tooling.Output;

/// <summary>What .NET does not tell of a file: its owner, and whether it is a plain one.</summary>
internal sealed partial record UnixFile(uint User, uint Group, bool IsPlain)
{
    // Unlike stat, Linux's statx has one layout on every processor.
    private const int StatxBytes = 256, UserAt = 20, GroupAt = 24, ModeAt = 28;
    private const int WorkingFolder = -100, BasicFields = 0x7FF, TypeBits = 0xF000, PlainType = 0x8000;

    /// <summary>Null where the system has no statx.</summary>
    public static UnixFile? Of(string path)
    {
        Span<byte> fields = stackalloc byte[StatxBytes];
        try
        {
            return OperatingSystem.IsLinux() && Statx(WorkingFolder, path, 0, BasicFields, fields) == 0
                ? new(
                    BitConverter.ToUInt32(fields[UserAt..]),
                    BitConverter.ToUInt32(fields[GroupAt..]),
                    (BitConverter.ToUInt16(fields[ModeAt..]) & TypeBits) == PlainType)
                : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Gives another file this owner and group, or the group alone, as far as the system allows.</summary>
    public void LendOwner(SafeHandle file) =>
        _ = ChangeOwner(file, User, Group) == 0 || ChangeOwner(file, uint.MaxValue, Group) == 0;

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint mask, Span<byte> fields);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(SafeHandle file, uint user, uint group);
}
