namespace Nrho.Tooling.Hosting;

/// <summary>How a command ended. Scripts rely on the numbers.</summary>
public enum ExitCode
{
    /// <summary>The command did its job.</summary>
    Done = 0,

    /// <summary>A check said no.</summary>
    CheckFailed = 1,

    /// <summary>The call or an input file is wrong, or the disk or the memory is full.</summary>
    WrongInput = 2,

    /// <summary>A fault in the tool itself: EX_SOFTWARE of sysexits.h.</summary>
    InternalFault = 70,

    /// <summary>A signal stopped the command early. Shells give Ctrl-C this number.</summary>
    Interrupted = 130,
}
