using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Prediction;
using Nrho.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Dense;

/// <summary>
/// The quadratic program of Sanchez, Gavilan and Vazquez (2020), section 4, formed from a package's stacks. The
/// equations have the numbers of the accepted manuscript, and docs/method.md lists where we depart from its text. The
/// unknowns, all in m/s, are u = [ΔV_S; ΔT ξ_S]. A thruster type that the chaser lacks has none.
/// </summary>
public sealed class DensePaperProgram(FlightSection flight, Stacks stacks)
{
    private const int Faces = Corridor.FaceCount;

    private readonly int _n = flight.Steps;
    private readonly double _stepS = flight.StepDurationS, _beta = flight.Tuning.ImpulseWeight;
    private readonly int _points = flight.Electric?.SplineDegree + 1 ?? 0;
    private readonly CorridorFace[] _faces = flight.Corridor.Faces();

    /// <summary>How many of the unknowns, and of the first rows, are for impulses.</summary>
    public int Impulses { get; } = flight.Impulsive is null ? 0 : 3 * (flight.Steps + 1);

    public int Unknowns => Impulses + (_points == 0 ? 0 : 3 * (_n + _points - 1));

    /// <summary>The robust program (38). With a mean and a covariance of zero, it is the nominal one.</summary>
    /// <param name="k">The node.</param>
    /// <param name="state">x_k.</param>
    /// <param name="mean">The disturbance's mean δ̄.</param>
    /// <param name="covariance">Its covariance Σ_δ.</param>
    public LeastSquaresProgram At(int k, LvlhState state, ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        Matrix x = new(6, 1), delta = new(6, 1), sigma = new(6, 6);
        state.CopyTo(x.Values);
        mean.CopyTo(delta.Values);
        covariance.CopyTo(sigma.Values);

        // The prediction (24): x_S = F x_k + G_ΔV ΔV_S + G_ξ ξ_S + G_δ δ_S = F x_k + G u + G_δ δ_S.
        DenseStacks stack = stacks.At(k);
        Matrix f = Matrix.Of(stack.F), g = ControlStack(stack), gDelta = Matrix.Of(stack.GDelta);
        Matrix deltaS = Matrix.Column(gDelta.Columns, i => delta[i % 6, 0]);

        // The cost (27), as J = |√Q u|² + |√R_S x̂_S|². R (26) weighs the positions from the arrival, at node N, on.
        double rootGamma = Math.Sqrt(flight.Tuning.TerminalWeight) * flight.MeanMotionRadps;
        Matrix rootR = Matrix.Diagonal(g.Rows, i => k + i / 6 >= _n && i % 6 < 3 ? rootGamma : 0);
        Matrix rootQ = Matrix.Diagonal(Unknowns, i => Math.Sqrt(Weight(i)));

        // The corridor (29): A_L and b_L (17) at the nodes j = 1..N. Over ΔT, so that every row is in m/s.
        Matrix aLS = Matrix.Of(Faces * _n, g.Rows, (row, i) =>
            i / 6 == row / Faces + 1 && i % 6 < 3 ? _faces[row % Faces].Normal[i % 6] / _stepS : 0);
        Matrix bLS = Matrix.Column(aLS.Rows, row => _faces[row % Faces].OffsetM / _stepS);

        // Its chance-constrained form (33): A_LS G u ≤ b_LS − A_LS F x_k + b_δ.
        Matrix room = bLS - aLS * (f * x) + BoundingTerm(-(aLS * gDelta), delta, sigma);

        // The bounds on the impulses (30), and on the thrust (31).
        Matrix impulses = Matrix.Identity(Unknowns).RowsFrom(0, Impulses), maxImpulses = Matrix.Column(Impulses, Max);
        Matrix thrusts = ThrustSamples(), maxThrusts = Matrix.Column(thrusts.Rows, row => Max(Impulses + row));

        return new(
            C: rootQ.Above(rootR * g),
            D: new Matrix(Unknowns, 1).Above(-(rootR * (f * x + gDelta * deltaS))),
            A: impulses.Above(aLS * g).Above(thrusts),
            Lower: (-maxImpulses).Above(Matrix.Column(room.Rows, _ => double.NegativeInfinity)).Above(-maxThrusts),
            Upper: maxImpulses.Above(room).Above(maxThrusts));
    }

    /// <summary>
    /// What to solve when (38) is infeasible, on which the paper is silent. Each corridor row gains an unknown for its
    /// violation, which is dearest at the nearest node, and the thrust's bound moves to the control points.
    /// </summary>
    public LeastSquaresProgram Relaxed(LeastSquaresProgram hard)
    {
        int slacks = Faces * _n;
        double price = 1e8 * Math.Min(Weight(0), Weight(Unknowns - 1));
        Matrix rootPrices = Matrix.Diagonal(slacks, row => Math.Sqrt(price / Math.Pow(row / Faces + 1, 4)));
        Matrix max = Matrix.Column(Unknowns, Max);
        return new(
            C: new Matrix(slacks, Unknowns).Beside(rootPrices).Above(hard.C.Beside(new(hard.C.Rows, slacks))),
            D: new Matrix(slacks, 1).Above(hard.D),
            A: Matrix.Identity(Unknowns).Beside(new(Unknowns, slacks))
                .Above(hard.A.RowsFrom(Impulses, slacks).Beside(-Matrix.Identity(slacks))),
            Lower: (-max).Above(hard.Lower.RowsFrom(Impulses, slacks)),
            Upper: max.Above(hard.Upper.RowsFrom(Impulses, slacks)));
    }

    /// <summary>What a solution commands j steps ahead: ΔV_j, and the q + 1 control points from ξ_j on.</summary>
    public Command CommandIn(double[] u, int j = 0) => new()
    {
        ImpulseMps = flight.Impulsive is { MaxMps: var max } ? Vec3.From(u.AsSpan(3 * j)).Clip(max) : Vec3.Zero,
        Thrust = new([.. Enumerable.Range(j, _points).Select(l => Vec3.From(u.AsSpan(Impulses + 3 * l)) / _stepS)]),
    };

    // G = [G_ΔV, G_ξ/ΔT]. An axis whose bound is zero has no thruster, and so moves nothing.
    private Matrix ControlStack(DenseStacks stack)
    {
        Matrix none = new(stack.F.Rows, 0);
        Matrix g = (flight.Impulsive is null ? none : Matrix.Of(stack.GDv))
            .Beside(stack.GXi is null ? none : 1 / _stepS * Matrix.Of(stack.GXi));
        return g * Matrix.Diagonal(Unknowns, i => Max(i) > 0 ? 1 : 0);
    }

    // (37): (b_δ)_i = Σ_j (−√(a_ij H⁻¹ a_ijᵀ) + a_ij δ̄), where a = −A_LS G_δ, H⁻¹ = α Σ_δ and P(χ²(6) ≤ α) = p.
    private Matrix BoundingTerm(Matrix a, Matrix mean, Matrix covariance)
    {
        Matrix inverseH = Tails.ChiSquared6Quantile(flight.Tuning.Probability) * covariance;
        return Matrix.Column(a.Rows, i => Enumerable.Range(0, _n + 1).Sum(j =>
        {
            Matrix aij = Matrix.Of(1, 6, (_, c) => a[i, 6 * j + c]);
            double variance = Matrix.Dot((aij * inverseH).Values, aij.Values);
            return -Math.Sqrt(Math.Max(variance, 0)) + (aij * mean)[0, 0];
        }));
    }

    // B_Sξ (32): the spline (15) on each axis, at n_u + 1 equally spaced times of the horizon.
    private Matrix ThrustSamples()
    {
        int intervals = flight.Electric?.BoundSamples ?? -1;
        Matrix samples = new(3 * (intervals + 1), Unknowns);
        double[] weights = new double[_points];
        for (int row = 0; row < samples.Rows; row++)
        {
            double time = (double)(row / 3 * _n) / intervals;
            int step = Math.Min((int)time, _n - 1);
            UniformBSpline.Weights(time - step, weights);
            for (int l = 0; l < _points; l++)
            {
                samples[row, Impulses + 3 * (step + l) + row % 3] = weights[l];
            }
        }

        return samples;
    }

    // Q_ΔV = β I and Q_ξ = (1 − β) I.
    private double Weight(int unknown) => unknown < Impulses ? _beta : 1 - _beta;

    private double Max(int unknown) =>
        unknown < Impulses ? flight.Impulsive!.MaxMps[unknown % 3] : _stepS * flight.Electric!.MaxMps2[unknown % 3];
}
