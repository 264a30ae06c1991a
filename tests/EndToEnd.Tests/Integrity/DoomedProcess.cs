using System.Diagnostics;
using System.Globalization;
using Nrho.Onboard.Store;
using Nrho.TestSupport;

namespace Nrho.EndToEnd.Tests.Integrity;

/// <summary>
/// Changes a store on the real disk, and sends itself SIGKILL at a chosen write. No kill from outside can be timed so,
/// and the product has no switch for it.
/// </summary>
internal sealed class DoomedProcess(int writesLeft) : IDisk
{
    private readonly Disk _disk = new();

    /// <summary>Loads a package, or with null activates. False if the process died first.</summary>
    public static bool Survives(int writes, string folder, string? package)
    {
        using Process process = Process.Start(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(DoomedProcess).Assembly.Location, $"{writes}", folder, package ?? ""]);
        Assert.That(process.AwaitExitCode(), Is.AnyOf(0, OperatingSystem.IsWindows() ? -1 : 128 + 9));
        return process.ExitCode == 0;
    }

    public static void Main(string[] args)
    {
        PackageStore store = new(args[1], new DoomedProcess(int.Parse(args[0], CultureInfo.InvariantCulture)));
        _ = args[2].Length > 0 ? store.Load(args[2]) : store.Activate();
    }

    public void Write(string path, ReadOnlySpan<byte> bytes)
    {
        _disk.Write(path, bytes[..(bytes.Length / 2)]);
        DieIfDue();
        _disk.Write(path, bytes);
    }

    // The system outlives the process, so to die here is to die before the next write.
    public void Sync(string path) => _disk.Sync(path);

    public void Rename(string from, string to)
    {
        DieIfDue();
        _disk.Rename(from, to);
    }

    public void Delete(string path)
    {
        DieIfDue();
        _disk.Delete(path);
    }

    private void DieIfDue()
    {
        if (writesLeft-- == 0)
        {
            using Process self = Process.GetCurrentProcess();
            self.Kill();
            Thread.Sleep(Timeout.Infinite);
        }
    }
}
