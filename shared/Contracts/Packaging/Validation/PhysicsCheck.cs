using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Validation;

/// <summary>Holds one step of the linear model to the nonlinear motion of the simulation section.</summary>
internal sealed class PhysicsCheck(
    FlightSection flight, SimulationSection simulation, RelativeMotion motion, int step, double fromS, double stepS)
{
    private const int Tenths = LinearModel.SamplesPerStep;

    // Shares of a block's largest entry, at least ten times what the finite differences themselves may err by. Theirs
    // is a fourth-order method, which follows a thrust spline less closely than it does a coast.
    private const double CoastTolerance = 1e-7, ThrustTolerance = 2e-5, TolerancePerStiffness = 5e-6;

    private readonly FiniteDifferences _response = new(motion, step, stepS);
    private readonly double _allowance = Math.Min(TolerancePerStiffness * Stiffness(simulation, fromS, stepS), 1);

    private LinearModel Model => flight.Model;

    public static void Run(FlightSection flight, SimulationSection simulation)
    {
        var schedule = new Schedule(flight);
        DeterminantCheck.Run(flight, schedule);
        TrackCheck.Run(simulation, schedule.SpanS);
        RelativeMotion motion =
            flight.HasLegs ? new(simulation, schedule) : new(simulation, flight.StepDurationS, 2 * flight.Steps);
        for (int step = 0; step < flight.Model.Transition.Count; step++)
        {
            PhysicsCheck check = flight.HasLegs
                ? new(flight, simulation, motion, step, schedule.TimeS(step), schedule.StepDurationS(step))
                : new(flight, simulation, motion, step, step * flight.StepDurationS, flight.StepDurationS);
            check.Transition();
            check.Thrust();
            if (step < flight.Steps)
            {
                check.InteriorThrust();
                check.Disturbance();
                check.GravityCurvature();
            }
        }

        if (flight.Model.Drift is { } drift)
        {
            DriftCheck.Run(drift, schedule, simulation);
        }
    }

    /// <summary>Refuses a block of the model whose gap is past a tolerance, or is not a number.</summary>
    public static void Demand(string block, double gap, double tolerance)
    {
        if (!(gap <= tolerance))
        {
            throw new PackageRefusedException(PackageFault.PhysicsMismatch, FormattableString.Invariant(
                $"flight.model.{block} differs from the simulation section by {gap:G2} of its largest entry."));
        }
    }

    /// <summary>
    /// (ωΔT)², with ω the fastest rate of gravity, √(μ/r³), or of the frame. An error made early in a step grows by
    /// about this much. It is 0.2 for a step of 18 minutes at the perilune of the 9:2 orbit.
    /// </summary>
    private static double Stiffness(SimulationSection simulation, double fromS, double stepS)
    {
        double toS = fromS + stepS;
        double squaredRate = Math.Max(SquaredRate(simulation, fromS), SquaredRate(simulation, toS));

        // The track's samples crowd where the motion is fast, so they miss no perilune.
        ReadOnlySpan<double> times = simulation.Target.TimesS;
        int found = times.BinarySearch(fromS);
        for (int i = found < 0 ? ~found : found; i < times.Length && times[i] < toS; i++)
        {
            squaredRate = Math.Max(squaredRate, SquaredRate(simulation, times[i]));
        }

        return squaredRate * stepS * stepS;
    }

    private static double SquaredRate(SimulationSection simulation, double timeS)
    {
        var fields = new PointGravity[simulation.MassCount()];
        simulation.FieldsAt(timeS, fields);
        return Math.Max(fields.Sum(field => field.Strength), simulation.FrameAt(timeS).AxesRate.Row0.LengthSquared);
    }

    private void Transition()
    {
        _response.ToState();
        double gap = BlockScale.Transition(stepS).Gap(Model.Transition[step], _response.After(Tenths));
        Judge("transition", gap, CoastTolerance);
        if (step < flight.Steps)
        {
            BlockScale scale = BlockScale.InteriorTransition(stepS);
            Interior("interior_transition", Model.InteriorTransition, scale, CoastTolerance);
        }
    }

    private void Thrust()
    {
        if (flight.Electric is not { SplineDegree: int degree } || Model.Thrust is not { } thrust)
        {
            return;
        }

        double[] expected = new double[18 * (degree + 1)];
        for (int point = 0; point <= degree; point++)
        {
            _response.ToThrust(degree, point, firstColumn: 0);
            _response.CopyFirstColumns(expected.AsSpan(18 * point));
        }

        // A step's blocks are judged as one, since the outer ones of a high degree are too small to be found alone.
        ReadOnlySpan<double> found = thrust.Values.Slice(step * expected.Length, expected.Length);
        Judge("thrust", BlockScale.Thrust(stepS).Gap(found, expected), ThrustTolerance);
    }

    private void InteriorThrust()
    {
        if (Model.InteriorThrust is { } interior)
        {
            // The ramps 1 − τ and τ are the two B-splines of degree 1.
            _response.ToThrust(degree: 1, point: 0, firstColumn: 0);
            _response.ToThrust(degree: 1, point: 1, firstColumn: 3);
            Interior("interior_thrust", interior, BlockScale.Plain, ThrustTolerance);
        }
    }

    private void Interior(string field, BlockArray blocks, BlockScale scale, double tolerance)
    {
        for (int tenth = 1; tenth < Tenths; tenth++)
        {
            Judge(field, scale.Gap(blocks[step * (Tenths - 1) + tenth - 1], _response.After(tenth)[..18]), tolerance);
        }
    }

    private void Disturbance()
    {
        if (Model.Disturbance is { } blocks)
        {
            double[] expected = new double[18];
            _response.ToDisturbance();
            _response.CopyFirstColumns(expected);
            Judge("disturbance", BlockScale.Thrust(stepS).Gap(blocks[step], expected), CoastTolerance);
        }
    }

    private void GravityCurvature()
    {
        double greatest =
            Enumerable.Range(0, Tenths + 1).Max(tenth => simulation.CurvatureAt(fromS + stepS * tenth / Tenths));
        Judge("gravity_curvature", Math.Abs(Model.GravityCurvature[step] / greatest - 1), CoastTolerance);
    }

    private void Judge(string field, double gap, double tolerance) =>
        Demand($"{field}[{step}]", gap, tolerance + _allowance);
}
