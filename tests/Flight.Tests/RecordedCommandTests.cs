using System.Globalization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.TestSupport;

namespace Nrho.Flight.Tests;

/// <summary>The files in Recorded hold what release 1.0.0 measured and commanded on the released packages.</summary>
public sealed class RecordedCommandTests
{
    [Test]
    public void The_commands_are_those_of_the_first_release(
        [Values("paper-impulsive", "paper-electric", "paper-hybrid", "gateway-perilune", "gateway-apolune")]
        string name,
        [Values] ControllerKind kind)
    {
        string package = Path.Combine(Folders.Repository, "products", "packages", "v1", name + ".uplink");
        FlightSection flight = PackageReader.Read(File.ReadAllBytes(package)).Content.Flight;
        IController controller = Controllers.Create(kind, flight);
        List<double> differencesMps = [];
        foreach (double[] row in Rows(name, kind))
        {
            if (row[0] == 0)
            {
                controller.Reset();
            }

            Command command = controller.Step(new(LvlhState.From(row.AsSpan(1))));
            differencesMps.Add((command.ImpulseMps - Vec3.From(row.AsSpan(7))).MaxAbs);
            for (int point = 0; 10 + 3 * point < row.Length; point++)
            {
                Vec3 recordedMps2 = Vec3.From(row.AsSpan(10 + 3 * point));
                differencesMps.Add(flight.StepDurationS * (command.Thrust[point] - recordedMps2).MaxAbs);
            }
        }

        Assert.That(differencesMps, Is.Not.Empty.And.All.InRange(0, 1e-6));
    }

    // From the step's number on.
    private static IEnumerable<double[]> Rows(string name, ControllerKind kind) =>
        from line in File.ReadLines(
            Path.Combine(Folders.Repository, "tests", "Flight.Tests", "Recorded", name + ".csv"))
        let cells = line.Split(',')
        where cells[0].Equals(kind.ToString(), StringComparison.OrdinalIgnoreCase)
        select cells[2..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray();
}
