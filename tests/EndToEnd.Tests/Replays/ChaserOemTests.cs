using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Packaging;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Oem;
using Nrho.Numerics;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.EndToEnd.Tests.Replays;

public class ChaserOemTests
{
    [Test]
    public void The_ground_reads_back_the_chaser_that_a_replay_writes([Values("1", "2")] string version)
    {
        using var scratch = new ScratchFolder();
        var start = Epoch.Parse("2028-03-01T00:00:00Z");
        UplinkPackage package = ExamplePackages.Build("paper-impulsive");
        package = package with { Simulation = package.Simulation with { Start = start } };
        File.WriteAllBytes(scratch["plan.uplink"], PackageWriter.Write(package, StackForm.Factored));
        FlightRecord flight =
            new Simulator(package).Fly(Controllers.Create(ControllerKind.Robust, package.Flight), 0, 0);

        ToolResult replay = Tool.Onboard.Run(
            "replay", scratch["plan.uplink"], "--controller=robust", "--out", scratch.Root, "--oem-version", version);

        Assert.That(replay.ExitCode, Is.Zero, replay.Error);
        IReadOnlyList<OemSegment> arcs = OemReader.Read(scratch["chaser.oem"]);
        Assert.That(arcs, Has.Count.EqualTo(41));
        Assert.That(arcs[0].Frame, Is.EqualTo(version == "1" ? "EME2000" : "ICRF"));
        foreach ((int k, OemSegment arc) in arcs.SkipLast(1).Index())
        {
            // Between the nodes too, the range and the height towards the Moon need no LVLH frame.
            InertialState target = package.Simulation.Target.At(arc.States[5].Epoch.SecondsSince(start)).State;
            (Vec3 offset, Vec3 flown) = ((arc.States[5].State - target).PositionM, flight.States[10 * k + 5].PositionM);
            Assert.That(offset.Length, Is.EqualTo(flown.Length).Within(1e-5));
            Assert.That(-offset.Dot(target.PositionM.Normalized()), Is.EqualTo(flown.Z).Within(1e-5));
        }

        foreach (int k in Enumerable.Range(1, 40))
        {
            InertialState jump = arcs[k].States[0].State - arcs[k - 1].States[^1].State;
            Assert.That(jump.PositionM, Is.EqualTo(Vec3.Zero));
            Assert.That(jump.VelocityMps.Length, Is.EqualTo(flight.Steps[k].AppliedImpulseMps.Length).Within(1e-9));
        }

        double endS = arcs[^1].Last.SecondsSince(start);
        InertialState end = arcs[^1].States[^1].State - package.Simulation.Target.At(endS).State;
        InertialState reported = package.Simulation.FrameAt(endS - 1).ToInertial(flight.AfterImpulse(40));
        Assert.That((end - reported).VelocityMps.Length, Is.LessThan(1e-7));
        Assert.That((end.PositionM - reported.PositionM - reported.VelocityMps).Length, Is.LessThan(1e-5));
    }
}
