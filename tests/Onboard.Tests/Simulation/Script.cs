using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Tests.Simulation;

/// <summary>Gives set commands, and then none.</summary>
internal sealed class Script(params Command[] commands) : IController
{
    public int NextStep { get; private set; }

    public IReadOnlyList<TelemetryChannel> Channels => [];

    public void Reset() => NextStep = 0;

    public Command Step(in Measurement measurement) => commands.ElementAtOrDefault(NextStep++);

    public TelemetryValue Read(int channel) => default;
}
