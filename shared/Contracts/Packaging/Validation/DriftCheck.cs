using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Packaging.Validation;

/// <summary>Holds the drifts' linear model to finite differences of the nonlinear motion.</summary>
internal sealed class DriftCheck(SimulationSection simulation, double intervalS)
{
    private const int Columns = 9;
    private const double NudgeM = FiniteDifferences.NudgeM;

    // Shares of a block's largest entry. The cubic's is ten times what the ground allows itself.
    private const double Tolerance = 1e-7, CubicTolerance = 1e-4;

    // At perilune the other bodies' curvature is what rounding leaves of a difference, to this share of the Moon's.
    private const double Rounding = 1e-6;

    // An interval that a cubic can stand for turns by some tenths of a radian, so this many pieces follow it closely.
    private const int Pieces = 32;

    public static void Run(DriftModel drift, Schedule schedule, SimulationSection simulation)
    {
        for (int j = 0; j < drift.Transition.Count; j++)
        {
            Over(j).Interval(drift, j);
        }

        foreach ((int entry, int node) in schedule.DriftNodes.Index())
        {
            double timeS = schedule.TimeS(node);
            int j = drift.IntervalOf(timeS);
            DriftCheck check = Over(j);
            InertialState[] back = check.Fly(check.Nudges(simulation.FrameAt(timeS)), timeS, drift.TimesS[j]);
            Demand($"entry[{entry}]", check.Gap(drift.Entry[entry], back));
        }

        DriftCheck Over(int j) => new(simulation, drift.TimesS[j + 1] - drift.TimesS[j]);
    }

    private static void Demand(string field, double gap) => PhysicsCheck.Demand("drift." + field, gap, Tolerance);

    private void Interval(DriftModel drift, int j)
    {
        (double fromS, double toS) = (drift.TimesS[j], drift.TimesS[j + 1]);
        double middleS = (fromS + toS) / 2;
        InertialState[] start = Nudges(new(Mat3.Identity, default));
        InertialState[] middle = Fly(start, fromS, middleS), end = Fly(middle, middleS, toS);
        double cubicM = Enumerable.Range(0, 6).Max(column =>
            (new DriftArc(fromS, start[column], toS, end[column]).At(middleS) - middle[column]).PositionM.Length);
        if (!(cubicM <= CubicTolerance * NudgeM))
        {
            throw new PackageRefusedException(
                PackageFault.PhysicsMismatch,
                $"flight.model.drift.times_s[{j}] is too far from the next for a cubic to follow a drift.");
        }

        Demand($"transition[{j}]", Gap(drift.Transition[j], end));
        Vec3 targetM = simulation.Target.At(middleS).PositionM;
        double moon = new PointGravity(simulation.MoonMuM3ps2, targetM).Curvature;
        double all = simulation.CurvatureAt(middleS);
        Demand($"moon_curvature[{j}]", (drift.MoonCurvature[j] / moon - targetM.Normalized()).Length);
        Demand($"other_curvature[{j}]", Math.Abs(drift.OtherCurvature[j] + moon - all) / (all - moon + Rounding * all));
    }

    /// <summary>The nudge of a position, a velocity or an acceleration that moves the chaser equally far.</summary>
    private double Nudge(int column) => NudgeM / Math.Pow(intervalS, column / 3);

    /// <summary>The start of each column's flight. The last three start from zero, and are pushed.</summary>
    private InertialState[] Nudges(LvlhFrame frame) =>
    [
        .. Enumerable.Range(0, Columns).Select(column => frame.ToInertial(new(Unit(column, 0), Unit(column, 1)))),
    ];

    private Vec3 Unit(int column, int part) => column / 3 == part ? Nudge(column) * Mat3.Identity[column % 3] : default;

    private InertialState[] Fly(InertialState[] start, double fromS, double toS)
    {
        InertialState[] offsets = [.. start];
        Vec3[] pushes = [.. Enumerable.Range(0, Columns).Select(column => Unit(column, 2))];
        var fields = new PointGravity[3 * simulation.MassCount()];
        double pieceS = (toS - fromS) / Pieces;
        for (int piece = 0; piece < Pieces; piece++)
        {
            simulation.FieldsOver(fromS + piece * pieceS, fromS + (piece + 1) * pieceS, fields);
            for (int i = 0; i < Columns; i++)
            {
                offsets[i] = Surroundings.Cross(offsets[i], pieceS, fields, [pushes[i], pushes[i], pushes[i]]);
            }
        }

        return offsets;
    }

    private double Gap(ReadOnlySpan<double> block, InertialState[] flown)
    {
        double[] expected = new double[6 * Columns];
        for (int entry = 0; entry < expected.Length; entry++)
        {
            (int row, int column) = Math.DivRem(entry, Columns);
            expected[entry] = (row < 3 ? flown[column].PositionM : flown[column].VelocityMps)[row % 3] / Nudge(column);
        }

        return BlockScale.Drift(intervalS).Gap(block, expected);
    }
}
