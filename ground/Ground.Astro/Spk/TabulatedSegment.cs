using Nrho.Contracts;
using Nrho.Contracts.Motion;
using Nrho.Ground.Astro.Files;
using Nrho.Numerics;

namespace Nrho.Ground.Astro.Spk;

/// <summary>
/// States at even times (SPK types 8 and 12) or uneven ones (9 and 13), joined by Lagrange or by Hermite polynomials.
/// </summary>
internal sealed class TabulatedSegment : SpkSegment
{
    private const int LargestGroup = 32, MostStates = 2_000_000;

    // A time tag may be rounded differently from the segment's bounds.
    private const double SlackS = 1e-3;

    private readonly int _count, _groupSize;
    private readonly (double FirstS, double StepS)? _even;

    public TabulatedSegment(SegmentSummary summary)
        : base(summary)
    {
        Span<double> trailer = stackalloc double[summary.Type is 8 or 12 ? 4 : 2];
        ReadTrailer(trailer);
        (double groupSize, double count) = (trailer[^2] + 1, trailer[^1]);
        _even = trailer is [double firstS, double stepS, _, _] ? (firstS, stepS) : null;

        // Uneven times follow the states, with a directory of every hundredth, for which bisection has no use.
        double times = _even is null ? count + Math.Floor((count - 1) / 100) : 0;
        if (!double.IsInteger(count) || count < 1 || 6 * count + times + trailer.Length != Length
            || !double.IsInteger(groupSize) || groupSize is < 1 or > LargestGroup)
        {
            throw Damaged($"claims {count} states in groups of {groupSize}, in {Length} numbers");
        }

        (_count, _groupSize) = ((int)count, (int)Math.Min(groupSize, count));
        if (!(TimeS(0) - SlackS <= summary.FirstS && summary.LastS <= TimeS(_count - 1) + SlackS))
        {
            throw Damaged("claims a longer span than its states cover");
        }
    }

    public override IReadOnlyList<TimedState> States(TdbTime origin, double fromS, double toS)
    {
        (int first, int count) = StateTable.Around(_count, i => origin.Until(TimeS(i)), fromS, toS);
        return count <= MostStates
            ? [.. Read(origin, first, count).Select(row => row with { State = Rotation.Turn(row.State) })]
            : throw new InputException(
                $"{File.Path}: the window holds {count} states, and the limit is {MostStates}. Export fewer.");
    }

    protected override Kinematics Evaluate(TdbTime time)
    {
        // An even group has the time in its middle interval. An odd one is centred on the nearest state.
        int before = StateTable.IntervalAt(_count, i => time.Until(TimeS(i)), 0);
        int after = Math.Min(before + 1, _count - 1);
        int middle = _groupSize % 2 == 1 && time.Since(TimeS(before)) < time.Until(TimeS(after)) ? before : after;
        TimedState[] group = Read(time, Math.Clamp(middle - _groupSize / 2, 0, _count - _groupSize), _groupSize);
        if (Summary.Type is 12 or 13)
        {
            return Interpolate([.. group.SelectMany(s => Enumerable.Repeat(s, 2))], state => state.PositionM);
        }

        (Vec3 velocity, Vec3 acceleration, _) = Interpolate(group, state => state.VelocityMps);
        return new(Interpolate(group, state => state.PositionM).PositionM, velocity, acceleration);
    }

    /// <summary>
    /// Newton's polynomial through the nodes, and its two derivatives, at time 0. A node that is given twice lends its
    /// velocity as the slope, which makes the polynomial Hermite's.
    /// </summary>
    private static Kinematics Interpolate(TimedState[] nodes, Func<InertialState, Vec3> quantity)
    {
        Vec3[] differences = [.. nodes.Select(node => quantity(node.State))];
        for (int order = 1; order < nodes.Length; order++)
        {
            for (int i = nodes.Length - 1; i >= order; i--)
            {
                double spanS = nodes[i].TimeS - nodes[i - order].TimeS;
                differences[i] =
                    spanS == 0 ? nodes[i].State.VelocityMps : (differences[i] - differences[i - 1]) / spanS;
            }
        }

        Vec3 value = default, slope = default, curvature = default;
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            double x = -nodes[i].TimeS;
            (value, slope, curvature) = (x * value + differences[i], x * slope + value, x * curvature + 2 * slope);
        }

        return new(value, slope, curvature);
    }

    private TimedState[] Read(TdbTime origin, int first, int count)
    {
        double[] values = new double[6 * count], timesS = new double[count];
        File.Read(Summary.FirstAddress + 6L * first, values);
        if (_even is null)
        {
            File.Read(Summary.FirstAddress + 6L * _count + first, timesS);
        }
        else
        {
            timesS = [.. Enumerable.Range(first, count).Select(TimeS)];
        }

        TimedState[] states = new TimedState[count];
        for (int i = 0; i < count; i++)
        {
            InertialState state = StateTable.FromKilometres(values.AsSpan(6 * i));
            if (!state.IsPlausible() || !double.IsFinite(timesS[i]) || (i > 0 && timesS[i] <= timesS[i - 1]))
            {
                throw Damaged($"has an impossible or misplaced state, number {first + i + 1}");
            }

            states[i] = new(origin.Until(timesS[i]), state);
        }

        return states;
    }

    private double TimeS(int index) =>
        _even is var (firstS, stepS) ? firstS + index * stepS : File.Read(Summary.FirstAddress + 6L * _count + index);
}
