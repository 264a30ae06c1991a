using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using Nrho.Numerics.Integration;
using static System.FormattableString;

namespace Nrho.Ground.Products.Building;

/// <summary>Scenario in, package out. The same scenario and files give the same package.</summary>
public static class PackageBuilder
{
    internal static string ToolVersion => typeof(PackageBuilder).Assembly.GetName().Version!.ToString(3);

    /// <exception cref="InputException">The target cannot be had, or no plan flies the legs.</exception>
    public static BuildResult Build(Scenario scenario)
    {
        BuildResult built = BuildModels(scenario);
        return built.Package.Flight.HasLegs && built.Plan.Value.Refusal is { } refusal
            ? throw new InputException(refusal)
            : WithPlan(built);
    }

    /// <summary>All of a package but its plan.</summary>
    /// <exception cref="InputException">The scenario asks for a target that cannot be had.</exception>
    public static BuildResult BuildModels(Scenario scenario)
    {
        FlightSection flight = scenario.Flight();

        // 2N·ΔT may differ from twice the duration in its last bits, and the tracks' samples would follow.
        double spanS = flight.HasLegs ? new Schedule(flight).SpanS : 2 * scenario.DurationS();
        try
        {
            TargetSetup setup =
                scenario.IsDated ? EphemerisTarget.Prepare(scenario, spanS) : HaloTarget.Prepare(scenario);
            return Build(scenario, flight, setup, new(setup.Forces, setup.Start, spanS));
        }
        catch (IntegrationException failure)
        {
            throw scenario.Refuse(scenario.DurationKey(), Invariant(
                $"the target's motion is singular {failure.Time:F0} s after the start: it runs into a body, or ")
                + "heads straight for the Moon or away, where LVLH has no y axis. Shorten or move the window.");
        }
    }

    /// <summary>Passes a scenario's encoded package through the onboard validator.</summary>
    /// <exception cref="InputException">It refuses the package, so the scenario asks for too much.</exception>
    public static ValidatedPackage Validate(Scenario scenario, byte[] bytes)
    {
        try
        {
            return PackageReader.Read(bytes);
        }
        catch (PackageRefusedException refusal)
        {
            throw scenario.Refuse(scenario.StepsKey(), $"the onboard validator refuses the package. {refusal.Message} "
                + "Use more steps or a shorter window, and check the constants of [environment].");
        }
    }

    /// <summary>A build for which having no plan is a result. If it has one, a true build will succeed.</summary>
    /// <exception cref="InputException">The target cannot be had, or the onboard validator would refuse.</exception>
    internal static BuildResult Study(Scenario scenario)
    {
        BuildResult built = BuildModels(scenario);
        if (built.Plan.Value.IsFeasible)
        {
            built = WithPlan(built);
            Validate(scenario, PackageWriter.Write(built.Package, StackForm.Factored));
        }

        return built;
    }

    private static BuildResult WithPlan(BuildResult built)
    {
        FlightSection flight = built.Package.Flight;
        FlightPlan? plan = flight.HasLegs ? built.Plan.Value.Search.Guarded.Plan : null;
        return built with { Package = built.Package with { Flight = flight with { Plan = plan } } };
    }

    private static BuildResult Build(
        Scenario scenario, FlightSection flight, TargetSetup setup, BallisticTrajectory target)
    {
        BuildFact closest = ClosestApproach(scenario, target);
        var simulation = new SimulationSection
        {
            Start = setup.StartEpoch,
            Frame = scenario.Get(Keys.Frame),
            MoonMuM3ps2 = setup.Forces.MoonMuM3ps2,
            Target = target.Track,
            Bodies = target.SampleBodies(),
            Truth = scenario.Truth(),
        };
        flight = flight with { Model = Linearization.Build(target, simulation.Frame, flight) };
        return new(
            new(scenario.Identity(), new(ToolVersion, scenario.ToToml(), setup.Sources), flight, simulation),
            [.. setup.Facts, closest],
            [.. scenario.Warnings, .. setup.Warnings, .. TurnWarnings(scenario, flight, simulation)])
        {
            Plan = new(() => new(scenario, new(flight, simulation))),
        };
    }

    private static string[] TurnWarnings(Scenario scenario, FlightSection flight, SimulationSection simulation)
    {
        const string Advice = "The corridor turns with it, and the chaser may not follow. "
            + "Use more steps, or move the window.";
        var schedule = new Schedule(flight);
        Mat3 before = simulation.FrameAt(0).Axes;
        for (int step = 0; step < flight.Steps; step++)
        {
            // The trace of the rotation between two frames is 1 + 2 cos θ.
            Mat3 after = simulation.FrameAt(schedule.TimeS(step + 1)).Axes;
            if (before.Row0.Dot(after.Row0) + before.Row1.Dot(after.Row1) + before.Row2.Dot(after.Row2) < 1)
            {
                ScenarioKey key = scenario.StepsKey(schedule.LegOf(step));
                return [scenario.About(key, Invariant($"LVLH turns by more than 90° in step {step}. {Advice}"))];
            }

            before = after;
        }

        return [];
    }

    private static BuildFact ClosestApproach(Scenario scenario, BallisticTrajectory target)
    {
        (double timeS, double radiusM) = target.ClosestApproach();
        string where = Invariant($"{radiusM / 1e3:F1} km from the Moon's centre, {timeS:F0} s after the start");
        return !EarthMoonSystem.IsInsideMoon(radiusM)
            ? new("closest_approach_km", radiusM / 1e3, "lowest point", where)
            : throw scenario.Refuse(scenario.DurationKey(), $"the target passes through the Moon, {where}, and a "
                + $"package covers {scenario.Coverage()}. Shorten or move the window, or choose a higher orbit.");
    }
}
