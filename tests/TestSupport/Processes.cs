using System.Diagnostics;

namespace Nrho.TestSupport;

/// <summary>Waits that end, so that a process which hangs fails its test and is not left behind.</summary>
public static class Processes
{
    private static readonly TimeSpan Hung = TimeSpan.FromMinutes(3);

    public static int AwaitExitCode(this Process process)
    {
        if (!process.WaitForExit(Hung))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"This hangs: {string.Join(' ', process.StartInfo.ArgumentList)}");
        }

        return process.ExitCode;
    }

    public static string? AwaitLine(this StreamReader reader) => reader.ReadLineAsync().WaitAsync(Hung).Result;
}
