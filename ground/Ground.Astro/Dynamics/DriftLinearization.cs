using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Dynamics;

/// <summary>Linearises the free drifts, on as coarse a grid as the cubics between its times allow.</summary>
internal sealed class DriftLinearization
{
    private const int Columns = 9;

    // The cubic's error in the middle of an interval, as a share of the drift's size.
    private const double Tolerance = 1e-5;

    // The planner looks for the nearest point interval by interval, so it needs some even where one cubic would do.
    private const int LeastIntervalsPerDrift = 16;

    // With the intervals that 401 short drifts need, this keeps the grid within the package's limit.
    private const int MostExtraIntervals = DriftModel.MaxTimes / 2;

    private readonly BallisticTrajectory _target;
    private readonly double _shortestS;
    private readonly List<double> _timesS, _transition = [], _otherCurvature = [];
    private readonly List<Vec3> _moonCurvature = [];

    private DriftLinearization(BallisticTrajectory target, double fromS, double toS) =>
        (_target, _timesS, _shortestS) = (target, [fromS], (toS - fromS) / MostExtraIntervals);

    /// <summary>Null if no node has a sphere.</summary>
    public static DriftModel? Build(BallisticTrajectory target, LvlhConvention frame, Schedule schedule, double driftS)
    {
        double[] startsS = [.. schedule.DriftNodes.Select(schedule.TimeS)];
        if (startsS.Length == 0)
        {
            return null;
        }

        // Drifts that overlap share their intervals. The time between those that do not needs few.
        var grid = new DriftLinearization(target, startsS[0], startsS[^1] + driftS);
        double longestS = driftS / LeastIntervalsPerDrift;
        for (int i = 1; i < startsS.Length; i++)
        {
            if (startsS[i] > startsS[i - 1] + driftS + longestS)
            {
                grid.ExtendTo(startsS[i - 1] + driftS, longestS);
                grid.ExtendTo(startsS[i], double.PositiveInfinity);
            }
        }

        grid.ExtendTo(startsS[^1] + driftS, longestS);
        var model = new DriftModel
        {
            TimesS = [.. grid._timesS],
            Transition = new(6, Columns, [.. grid._transition]),
            Entry = new(6, Columns, []),
            MoonCurvature = [.. grid._moonCurvature],
            OtherCurvature = [.. grid._otherCurvature],
        };
        IEnumerable<double> entries = startsS.SelectMany(startS =>
            Block(grid.Respond(frame, startS, model.TimesS[model.IntervalOf(startS)])));
        return model with { Entry = new(6, Columns, [.. entries]) };
    }

    private static double[] Block(InertialState[] columns)
    {
        double[] block = new double[6 * Columns];
        for (int entry = 0; entry < block.Length; entry++)
        {
            (int row, int column) = Math.DivRem(entry, Columns);
            block[entry] = row < 3 ? columns[column].PositionM[row] : columns[column].VelocityMps[row - 3];
        }

        return block;
    }

    private static InertialState[] Units(LvlhFrame frame) =>
    [
        .. Enumerable.Range(0, 3).Select(axis => frame.ToInertial(new(Mat3.Identity[axis], Vec3.Zero))),
        .. Enumerable.Range(0, 3).Select(axis => frame.ToInertial(new(Vec3.Zero, Mat3.Identity[axis]))),
        .. new InertialState[3],
    ];

    private static void Push(double timeS, in Kinematics target, Span<Vec3> accelerations) =>
        (accelerations[6], accelerations[7], accelerations[8]) = Mat3.Identity;

    private void ExtendTo(double endS, double longestS)
    {
        InertialState[] start = Units(new(Mat3.Identity, default));
        double intervalS = Math.Min(longestS, endS - _timesS[^1]);
        while (_timesS[^1] < endS)
        {
            // Equal intervals to the end leave no sliver there.
            double fromS = _timesS[^1], count = Math.Ceiling((endS - fromS) / intervalS * (1 - 1e-12));
            double toS = count > 1 ? fromS + (endS - fromS) / count : endS, middleS = (fromS + toS) / 2;
            InertialState[] end = Respond(LvlhConvention.Fixed, fromS, toS);
            InertialState[] middle = Respond(LvlhConvention.Fixed, fromS, middleS);

            // A cubic errs most in the middle, by the fourth power of its length.
            double error = Enumerable.Range(0, 6).Max(i =>
                (new DriftArc(fromS, start[i], toS, end[i]).At(middleS) - middle[i]).PositionM.Length
                / (Tolerance * (i < 3 ? 1 : toS - fromS)));
            if (error <= 1 || intervalS <= _shortestS)
            {
                _timesS.Add(toS);
                _transition.AddRange(Block(end));
                AddCurvature(middleS);
            }

            double growth = Math.Min(double.MaxNumber(0.9 * Math.Pow(error, -0.25), 0.1), 2);
            intervalS = Math.Min(Math.Max(growth * (toS - fromS), _shortestS), longestS);
        }
    }

    private void AddCurvature(double timeS)
    {
        Vec3 targetM = _target.Track.At(timeS).PositionM;
        double moon = new PointGravity(_target.Forces.MoonMuM3ps2, targetM).Curvature;
        _moonCurvature.Add(moon * targetM.Normalized());
        _otherCurvature.Add(Math.Max(0, _target.Forces.CurvatureAt(timeS, targetM) - moon));
    }

    /// <summary>The inertial offsets at one time that each unit of [state; a] in a frame at another leads to.</summary>
    private InertialState[] Respond(LvlhConvention frame, double fromS, double toS)
    {
        InertialState start = _target.StateAt(fromS);
        InertialState[] units = Units(_target.Forces.FrameAt(frame, fromS, start));
        var coast = new PerturbedCoast(_target.Forces, fromS, start, toS - fromS, units, Push);
        coast.AdvanceTo(toS);
        return [.. Enumerable.Range(0, Columns).Select(coast.Offset)];
    }
}
