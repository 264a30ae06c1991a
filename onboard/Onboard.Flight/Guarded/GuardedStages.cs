using Nrho.Contracts.Model;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>
/// The window in N + 1 stages, whose inputs are the burns as they are applied, in LVLH. No time passes in the last
/// stage, which has only the final impulse. The weights belong to <see cref="FuelCost"/>.
/// </summary>
internal sealed class GuardedStages : IStagedCost
{
    public const int Samples = LinearModel.SamplesPerStep;

    /// <summary>A step's corridor rows go sample by sample, and face by face within a sample.</summary>
    public const int CorridorRows = Samples * Corridor.FaceCount;
    public const int PaddedRows = 52;

    private const int State = StageShape.State;

    private readonly StageShape _shape;
    private readonly double[] _dynamics;
    private readonly double[] _corridor;
    private readonly double[] _weights;

    public GuardedStages(FlightSection flight)
    {
        Actuators = new(flight);
        (Steps, StepS, _shape) = (flight.Steps, flight.StepDurationS, Actuators.Shape);
        Faces = flight.Corridor.Faces();
        _dynamics = new double[(Steps + 1) * State * _shape.Stride];
        _corridor = new double[Steps * _shape.Size * PaddedRows];
        _weights = new double[(Steps + 1) * _shape.Outputs];
        for (int step = 0; step <= Steps; step++)
        {
            FillDynamics(flight.Model, step);
        }

        for (int step = 0; step < Steps; step++)
        {
            FillCorridor(flight.Model, step);
        }
    }

    public Actuators Actuators { get; }

    public int Steps { get; }

    public double StepS { get; }

    public CorridorFace[] Faces { get; }

    public ReadOnlySpan<double> Dynamics(int stage) => DynamicsOf(stage);

    ReadOnlySpan<double> IStagedCost.Weights(int stage) => Weights(stage);

    public Span<double> Weights(int stage) => _weights.AsSpan(stage * _shape.Outputs, _shape.Outputs);

    /// <summary>For each entry of z, its part in a_f · ρ for all of a step's corridor rows, in m.</summary>
    public ReadOnlySpan<double> CorridorColumns(int step) => ColumnsOf(step);

    private Span<double> DynamicsOf(int stage) =>
        _dynamics.AsSpan(stage * State * _shape.Stride, State * _shape.Stride);

    private Span<double> ColumnsOf(int step) =>
        _corridor.AsSpan(step * _shape.Size * PaddedRows, _shape.Size * PaddedRows);

    private void FillDynamics(LinearModel model, int step)
    {
        Span<double> transition = stackalloc double[State * State], ramp = stackalloc double[State];
        SmallMatrix.SetIdentity(transition, State);
        if (step < Steps)
        {
            model.Transition[step].CopyTo(transition);
        }

        for (int i = 0; i < State; i++)
        {
            ramp.Clear();
            for (int c = 0; step < Steps && c < 3 * Actuators.Points; c++)
            {
                (int point, int axis) = Math.DivRem(c, 3);
                double response = model.Thrust![step * Actuators.Points + point][3 * i + axis];
                ramp[axis] += (1 - Actuators.EndShare(point)) * response;
                ramp[3 + axis] += Actuators.EndShare(point) * response;
            }

            FillRow(transition.Slice(i * State, State), ramp, DynamicsOf(step)[(i * _shape.Stride)..]);
        }
    }

    private void FillCorridor(LinearModel model, int step)
    {
        int stride = _shape.Stride;
        Span<double> position = stackalloc double[3 * stride], columns = ColumnsOf(step);
        for (int sample = 0; sample < Samples; sample++)
        {
            DynamicsOf(step)[..position.Length].CopyTo(position);
            for (int i = 0, block = step * (Samples - 1) + sample; i < 3 && sample < Samples - 1; i++)
            {
                ReadOnlySpan<double> ramp = model.InteriorThrust is { } thrust ? thrust[block][(i * State)..] : default;
                FillRow(model.InteriorTransition[block].Slice(i * State, State), ramp, position[(i * stride)..]);
            }

            for (int c = 0; c < _shape.Size; c++)
            {
                Vec3 effect = new(position[c], position[stride + c], position[2 * stride + c]);
                for (int face = 0; face < Faces.Length; face++)
                {
                    columns[c * PaddedRows + sample * Faces.Length + face] = Faces[face].Normal.Dot(effect);
                }
            }
        }
    }

    // One row on z, from its rows on the state and on the thrust at the step's start and end.
    private void FillRow(ReadOnlySpan<double> transition, ReadOnlySpan<double> ramp, Span<double> row)
    {
        row[.._shape.Size].Clear();
        transition.CopyTo(row);
        if (Actuators[Actuators.Impulsive].Count > 0)
        {
            transition[3..].CopyTo(row[State..]);
        }

        ThrusterType electric = Actuators[Actuators.Electric];
        for (int c = 0; electric.Count > 0 && c < State; c++)
        {
            row[Actuators.At(electric.First) + c % (3 * electric.Count)] += ramp[c] / StepS;
        }
    }
}
