using Nrho.Contracts.Model;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The paper's dynamics and cost over one horizon, in stages. A stage's inputs are the newest control point, as ΔT ξ,
/// and then the impulse. The horizon's first q points are free too, so q stages in which no time passes choose them.
/// The impulse at the horizon's last node changes no position, so it is zero and has no stage.
/// </summary>
internal sealed class PaperStages : IStagedCost
{
    private const int State = StageShape.State;

    private readonly int _steps;
    private readonly double[] _dynamics;
    private readonly double[] _standstill;
    private readonly double[] _cruiseWeights;
    private readonly double[] _arrivalWeights;

    public PaperStages(FlightSection flight)
    {
        _steps = flight.Steps;
        Prelude = flight.Electric?.SplineDegree ?? 0;
        Points = flight.Electric is null ? 0 : Prelude + 1;
        Shape = new(3 * Prelude, (flight.Electric is null ? 0 : 3) + (flight.Impulsive is null ? 0 : 3));
        ImpulseAt = State + 3 * Points;
        _standstill = new double[State * Shape.Stride];
        _dynamics = new double[2 * _steps * _standstill.Length];
        for (int i = 0; i < State; i++)
        {
            _standstill[i * Shape.Stride + i] = 1;
        }

        for (int step = 0; step < 2 * _steps; step++)
        {
            FillDynamics(flight, step);
        }

        _cruiseWeights = new double[Shape.Outputs];
        _cruiseWeights.AsSpan(0, Shape.Inputs).Fill(flight.Tuning.ImpulseWeight);
        _cruiseWeights.AsSpan(0, Points > 0 ? 3 : 0).Fill(1 - flight.Tuning.ImpulseWeight);
        LeastWeight = _cruiseWeights.Take(Shape.Inputs).Min();
        MarkAbsent(flight.Electric?.MaxMps2, 0);
        MarkAbsent(flight.Impulsive?.MaxMps, Shape.Inputs - 3);
        _arrivalWeights = [.. _cruiseWeights];
        double meanMotion = flight.MeanMotionRadps;
        _arrivalWeights.AsSpan(Shape.Inputs, 3).Fill(flight.Tuning.TerminalWeight * meanMotion * meanMotion);
    }

    public StageShape Shape { get; }

    /// <summary>How many stages come before that of the horizon's first step.</summary>
    public int Prelude { get; }

    /// <summary>How many control points shape a step. In z they follow the state.</summary>
    public int Points { get; }

    /// <summary>Where the impulse is in z, if there is one.</summary>
    public int ImpulseAt { get; }

    /// <summary>The lesser of the weights β and 1 − β that are in use.</summary>
    public double LeastWeight { get; }

    public int Count => Prelude + _steps;

    /// <summary>k, the node at which the horizon starts.</summary>
    public int Node { get; set; }

    public ReadOnlySpan<double> Dynamics(int stage) => stage < Prelude ? _standstill : OfStep(Node + stage - Prelude);

    public ReadOnlySpan<double> Weights(int stage) =>
        stage >= Prelude && Node + stage - Prelude + 1 >= _steps ? _arrivalWeights : _cruiseWeights;

    /// <summary>T of one of the package's 2N steps.</summary>
    public Span<double> OfStep(int step) => _dynamics.AsSpan(step * _standstill.Length, _standstill.Length);

    // As two opposed rows, a bound of zero would have to undo the feedback that counts on that axis, at every stage.
    private void MarkAbsent(Vec3? bound, int firstInput)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (bound?[axis] == 0)
            {
                _cruiseWeights[firstInput + axis] = double.PositiveInfinity;
            }
        }
    }

    private void FillDynamics(FlightSection flight, int step)
    {
        for (int i = 0; i < State; i++)
        {
            Span<double> row = OfStep(step).Slice(i * Shape.Stride, Shape.Size);
            ReadOnlySpan<double> transition = flight.Model.Transition[step].Slice(i * State, State);
            transition.CopyTo(row);
            for (int c = 0; c < 3 * Points; c++)
            {
                row[State + c] = flight.Model.Thrust![step * Points + c / 3][3 * i + c % 3] / flight.StepDurationS;
            }

            if (flight.Impulsive is not null)
            {
                transition[3..].CopyTo(row[ImpulseAt..]);
            }
        }
    }
}
