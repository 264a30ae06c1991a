using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Contracts.Prediction;

/// <summary>Where a flight's linear model takes one node of a plan.</summary>
internal static class PlanPrediction
{
    /// <summary>The state at the end of a step.</summary>
    public static LvlhState NextState(this FlightSection flight, int step, in PlannedNode node)
    {
        Span<double> state = stackalloc double[6], next = stackalloc double[6];
        node.AfterImpulse.CopyTo(state);
        SmallMatrix.Multiply(flight.Model.Transition[step], state, 6, next);
        int points = flight.Electric?.SplineDegree + 1 ?? 0;
        for (int point = 0; point < points; point++)
        {
            double fraction = UniformBSpline.Abscissa(points - 1, point);
            (node.StartThrustMps2 + fraction * (node.EndThrustMps2 - node.StartThrustMps2)).CopyTo(state);
            SmallMatrix.MultiplyAdd(flight.Model.Thrust![step * points + point], state[..3], 3, next);
        }

        return LvlhState.From(next);
    }

    /// <summary>The position after 1 to 9 tenths of a step.</summary>
    public static Vec3 PositionAt(this FlightSection flight, int step, int tenth, in PlannedNode node)
    {
        int block = step * (LinearModel.SamplesPerStep - 1) + tenth - 1;
        Span<double> input = stackalloc double[6], position = stackalloc double[3];
        node.AfterImpulse.CopyTo(input);
        SmallMatrix.Multiply(flight.Model.InteriorTransition[block], input, 6, position);
        if (flight.Model.InteriorThrust is { } ramps)
        {
            node.StartThrustMps2.CopyTo(input);
            node.EndThrustMps2.CopyTo(input[3..]);
            SmallMatrix.MultiplyAdd(ramps[block], input, 6, position);
        }

        return Vec3.From(position);
    }
}
