using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;

namespace Nrho.Ground.Astro.Oem;

/// <summary>A state about its segment's centre, in that segment's axes.</summary>
internal readonly record struct OemState(Epoch Epoch, InertialState State);

/// <summary>A manoeuvre that an OPM plans.</summary>
internal readonly record struct PlannedBurn(int Line, Epoch Ignition, double DurationS, double DeltaVMps);

/// <summary>One segment of an OEM. Every other text format is read into the same terms.</summary>
/// <param name="Line">Where it begins in the file.</param>
/// <param name="ObjectName">OBJECT_NAME, as written.</param>
/// <param name="Centre">CENTER_NAME, in capitals.</param>
/// <param name="Frame">REF_FRAME, in capitals.</param>
/// <param name="First">The start of the span that is declared usable and that the states cover.</param>
/// <param name="Last">The end of that span.</param>
/// <param name="States">One or more, at times that never fall. Two at one time are the sides of an impulse.</param>
internal sealed record OemSegment(
    int Line, string ObjectName, string Centre, string Frame, Epoch First, Epoch Last, IReadOnlyList<OemState> States)
{
    /// <summary>OBJECT_ID, or empty.</summary>
    public string ObjectId { get; init; } = "";

    /// <summary>What the file's own format calls the centre and the frame, for messages.</summary>
    public (string Centre, string Frame) Keywords { get; init; } = ("CENTER_NAME", "REF_FRAME");

    public bool IsOneState => First == Last;

    public bool IsOpm { get; init; }

    public IReadOnlyList<PlannedBurn> Burns { get; init; } = [];
}
