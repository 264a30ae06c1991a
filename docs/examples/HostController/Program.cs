// Hosts the guarded controller in a simulator of your own. Here that is the package's motion, with perfect thrusters.
using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

if (args is not [string path])
{
    Console.Error.WriteLine("usage: HostController PACKAGE");
    return 2;
}

UplinkPackage package;
IController controller;
try
{
    package = PackageReader.ReadFile(path).Content;

    // As in `nrho-onboard serve`: this checks the section, which you may have changed, and rehearses the controller.
    controller = ControllerHosting.Load(ControllerKind.Guarded, package.Flight);
}
catch (Exception refusal) when (refusal is InputException or PackageRefusedException or ArgumentException)
{
    Console.Error.WriteLine(refusal.Message);
    return 2;
}

FlightSection flight = package.Flight;
RelativeMotion motion = new(package.Simulation, new Schedule(flight));
LvlhState state = flight.PlannedStart;
(double slowestUs, bool isSound) = (0, true);
for (int step = 0; step <= flight.Steps; step++)
{
    (Command command, double stepUs) = controller.TimedStep(new Measurement(state));
    slowestUs = Math.Max(slowestUs, stepUs);
    if (command.Status != StepStatus.Optimal || command.Alerts != Alerts.None)
    {
        Console.Error.WriteLine($"step {step}: {command.Status}, {command.Alerts}");
        isSound = false;
    }

    state = state with { VelocityMps = state.VelocityMps + command.ImpulseMps };
    for (int tenth = 0; step < flight.Steps && tenth < LinearModel.SamplesPerStep; tenth++)
    {
        state = motion.Advance(step, tenth, state, new PerfectThrust(command.Thrust));
    }
}

Console.WriteLine($"Ended {state.PositionM.Length:F2} m from the target, at {state.VelocityMps.Length:F4} m/s.");
Console.WriteLine($"The slowest step took {slowestUs:F0} µs.");
return isSound && (flight.HasLegs || flight.Arrival.Holds(state)) ? 0 : 1;

internal readonly record struct PerfectThrust(ThrustProfile Commanded) : IThrustHistory
{
    public Vec3 AccelerationMps2(double fraction) => Commanded.At(fraction);
}
