using System.Diagnostics;
using System.Runtime.Versioning;
using Nrho.Contracts;
using Nrho.TestSupport;
using Nrho.Tooling.Output;

namespace Nrho.Shared.Tests.Tooling;

[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
[Platform("Linux")]
[SupportedOSPlatform("linux")]
public sealed class WholeFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Test]
    public void Writes_through_links([Values] bool exists)
    {
        // The second link's ".." starts from the real folder, not from the first link's.
        Directory.CreateDirectory(_folder["deep/down"]);
        Directory.CreateSymbolicLink(_folder["short"], "deep/down");
        File.CreateSymbolicLink(_folder["short/link"], "../real");
        if (exists)
        {
            File.WriteAllText(_folder["deep/real"], "old");
        }

        WholeFile.WriteText(_folder["short/link"], "new");
        Assert.That(File.ReadAllText(_folder["deep/real"]), Is.EqualTo("new"));
        Assert.That(new FileInfo(_folder["short/link"]).LinkTarget, Is.EqualTo("../real"));
        Assert.That(WholeFile.WouldReplace(_folder["short/link"], _folder["deep/real"]));
    }

    [Test]
    public void Refuses_a_circle_of_links()
    {
        File.CreateSymbolicLink(_folder["a"], "a");
        Assert.That(() => WholeFile.WriteText(_folder["a"], ""), Throws.TypeOf<InputException>());
    }

    [Test]
    public void Keeps_the_mode([Values("600", "640", "775")] string octal)
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.WriteAllText(_folder["a"], "old");
        File.SetUnixFileMode(_folder["a"], mode);
        WholeFile.WriteText(_folder["a"], "new");
        Assert.That((File.GetUnixFileMode(_folder["a"]), File.ReadAllText(_folder["a"])), Is.EqualTo((mode, "new")));
    }

    [Test]
    public async Task Writes_into_a_named_pipe()
    {
        using Process make = Process.Start("mkfifo", [_folder["pipe"]]);
        await make.WaitForExitAsync();
        using Process reader =
            Process.Start(new ProcessStartInfo("cat", [_folder["pipe"]]) { RedirectStandardOutput = true })!;
        WholeFile.WriteText(_folder["pipe"], "through");
        Assert.That(UnixFile.Of(_folder["pipe"])!.IsPlain, Is.False);
        Assert.That(await reader.StandardOutput.ReadToEndAsync(), Is.EqualTo("through"));
    }

    [Test]
    public void Goes_on_where_an_open_descriptor_stands([Values("/dev/fd", "/proc/self/fd")] string folder)
    {
        using (FileStream log = File.Create(_folder["log"], bufferSize: 0))
        {
            log.Write("old "u8);
            string path = $"{folder}/{log.SafeFileHandle.DangerousGetHandle()}";
            WholeFile.WriteText(path, "new ");
            WholeFile.WriteText(path, "newer");
        }

        Assert.That(File.ReadAllText(_folder["log"]), Is.EqualTo("old new newer"));
    }
}
