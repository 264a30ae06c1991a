using Nrho.Guidance.Motion;
using Nrho.Guidance.Rules;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Guidance.Planning;

/// <summary>
/// Replaces an impulse that is too short to fire. The choices are none, the same one made longer, and one made longer
/// in the direction that leads away from the nearest faces. The first that keeps the margins wins, or else the safest.
/// </summary>
internal sealed class ImpulseRounding(Planner planner)
{
    // Keeps rounding from taking a lengthened impulse back below the least.
    private const double JustAbove = 1 + 1e-9;

    public void Apply(int node, Span<Vec3> commanded)
    {
        Actuators actuators = planner.Stages.ActuatorsAt(node);
        Vec3 wanted = commanded[0], max = actuators[Actuators.Impulsive].Max;
        double shortest = actuators.MinImpulseMps * JustAbove;
        Vec3 longer = wanted.Length > 0 ? shortest * wanted.Normalized() : Vec3.Zero;
        Span<Vec3> choices = 2 * wanted.Length < shortest ? [Vec3.Zero, longer, default] : [longer, Vec3.Zero, default];

        (Vec3 safest, double leastRisk) = (Vec3.Zero, double.MaxValue);
        for (int i = 0; i < choices.Length; i++)
        {
            commanded[0] = choices[i].Clip(max);
            if (planner.Rows[node].Count == 0)
            {
                return;
            }

            RowSpread spread = planner.Uncertainty.SpreadOf(planner.Estimate, commanded, ThrusterBehaviour.AsStated);
            if (planner.Margins.AreKept(spread))
            {
                return;
            }

            if (choices[i] == Vec3.Zero && i < choices.Length - 1)
            {
                Vec3 away = planner.Estimate.Misalignment.TransposeTimes(Away(spread));
                double along = wanted.Dot(away);
                double added = Math.Sqrt(along * along + shortest * shortest - wanted.LengthSquared) - along;
                choices[^1] = wanted + added * away;
            }

            double risk = spread.ChanceOfBreaking();
            (safest, leastRisk) = risk < leastRisk ? (commanded[0], risk) : (safest, leastRisk);
        }

        commanded[0] = safest;
    }

    // Against the gradient of the chance of breaking a face, nearly. In a cone's tip, that is along its axis.
    private static Vec3 Away(RowSpread spread)
    {
        StageRows rows = spread.Rows;
        double least = double.PositiveInfinity;
        foreach (Face face in rows.Faces)
        {
            least = Math.Min(least, Math.Max(0, spread.LeastQuantile(face)));
        }

        Vec3 sum = Vec3.Zero;
        foreach (Face face in rows.Faces)
        {
            int row = face.EndRow - 1, at = Actuators.At(0) * rows.Padded + row;
            Vec3 outward = new(rows.Columns[at], rows.Columns[at + rows.Padded], rows.Columns[at + 2 * rows.Padded]);
            double z = Math.Max(0, spread.LeastQuantile(face));
            sum -= Math.Exp((least * least - z * z) / 2) / spread.Sigmas[row] * outward;
        }

        return sum.Length > 0 ? sum.Normalized() : Vec3.Zero;
    }
}
