using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Guidance.Motion;

/// <summary>
/// The flight in N + 1 stages z = [x; u], whose inputs are the burns as they are applied, in the flight's frame. No
/// time passes in the last stage, which has only the final impulse. A wide stage is z followed by the disturbing
/// acceleration a, if the flight has one.
/// </summary>
internal sealed class FlightStages
{
    public const int Samples = LinearModel.SamplesPerStep;

    private const int State = StageShape.State;

    // Twelve times the derivative of the quartic through five equally spaced values, at the second, third and fourth.
    private static readonly double[][] Stencils = [[-3, -10, 18, -6, 1], [1, -8, 0, 8, -1], [-1, 6, -18, 10, 3]];

    private readonly LinearModel _model;
    private readonly Actuators[] _actuators;
    private readonly double[] _dynamics;
    private readonly double[] _wideDynamics;
    private readonly double[] _coastDynamics;

    public FlightStages(FlightSection flight)
    {
        (_model, Schedule, Steps) = (flight.Model, new(flight), flight.Steps);
        _actuators = new Actuators[Steps + 1];
        for (int node = 0; node <= Steps; node++)
        {
            bool isAsBefore = node > 0 && node < Steps && Schedule.LegOf(node) == Schedule.LegOf(node - 1);
            _actuators[node] = isAsBefore ? _actuators[node - 1] : new(flight, Schedule, node);
        }

        Shape = new(0, 3 * _actuators[0].Burns);
        IsDisturbed = flight.DisturbanceSigmaMps2 > 0 && _model.Disturbance is not null;
        (Width, Carried) = IsDisturbed ? (Shape.Size + 3, State + 3) : (Shape.Size, State);
        WideStride = Lanes.RoundUp(Width);
        _dynamics = new double[(Steps + 1) * State * Shape.Stride];
        _wideDynamics = new double[(Steps + 1) * Carried * WideStride];
        _coastDynamics = new double[(Steps + 1) * State * Lanes.RoundUp(Carried)];
        for (int stage = 0; stage <= Steps; stage++)
        {
            FillDynamics(stage);
        }
    }

    public Schedule Schedule { get; }

    public int Steps { get; }

    public StageShape Shape { get; }

    public bool IsDisturbed { get; }

    /// <summary>The length of a wide stage, and <see cref="WideStride"/> that with its padding.</summary>
    public int Width { get; }

    public int WideStride { get; }

    /// <summary>The length of [x; a], which is what one wide stage hands to the next.</summary>
    public int Carried { get; }

    public Actuators ActuatorsAt(int node) => _actuators[node];

    /// <summary>The next x as six padded rows on z.</summary>
    public ReadOnlySpan<double> Dynamics(int stage) =>
        _dynamics.AsSpan(stage * State * Shape.Stride, State * Shape.Stride);

    /// <summary>The next [x; a] as padded rows on a wide stage.</summary>
    public ReadOnlySpan<double> WideDynamics(int stage) =>
        _wideDynamics.AsSpan(stage * Carried * WideStride, Carried * WideStride);

    /// <summary>The next x without burns, as six padded rows on [x; a].</summary>
    public ReadOnlySpan<double> CoastDynamics(int stage) =>
        _coastDynamics.AsSpan(stage * State * Lanes.RoundUp(Carried), State * Lanes.RoundUp(Carried));

    /// <summary>Where an entry of [x; a] is in a wide stage.</summary>
    public int WideIndex(int carried) => carried < State ? carried : Shape.Size + carried - State;

    /// <summary>The state after a step without any burn or disturbance.</summary>
    public LvlhState Coast(int step, in LvlhState state)
    {
        Span<double> start = stackalloc double[State], end = stackalloc double[State];
        state.CopyTo(start);
        SmallMatrix.Multiply(_model.Transition[step], start, State, end);
        return LvlhState.From(end);
    }

    /// <summary>
    /// The state just after a stage's impulse and at each tenth of its step, each as six padded rows on the wide stage.
    /// The package has only positions within a step, and the velocities there are their derivatives. This allocates.
    /// </summary>
    public double[][] SampledStates(int stage)
    {
        double[][] states = new double[stage < Steps ? Samples + 1 : 1][];
        for (int sample = 0; sample < states.Length; sample++)
        {
            states[sample] = new double[State * WideStride];
            FillSample(stage, sample, states[sample]);
        }

        double perTwelveSamples = Samples / (12 * _actuators[stage].StepS);
        for (int sample = 1; sample < states.Length - 1; sample++)
        {
            int first = Math.Clamp(sample - 2, 0, Samples - 4);
            foreach ((int i, double weight) in Stencils[sample - first - 1].Index())
            {
                Lanes.Accumulate(states[first + i], [weight * perTwelveSamples], states[sample].AsSpan(3 * WideStride));
            }
        }

        return states;
    }

    private void FillDynamics(int stage)
    {
        Span<double> wide = _wideDynamics.AsSpan(stage * Carried * WideStride, Carried * WideStride);
        FillSample(stage, stage < Steps ? Samples : 0, wide);
        for (int i = 0; i < State; i++)
        {
            wide.Slice(i * WideStride, Shape.Size).CopyTo(_dynamics.AsSpan((stage * State + i) * Shape.Stride));
            for (int c = 0; c < Carried; c++)
            {
                _coastDynamics[(stage * State + i) * Lanes.RoundUp(Carried) + c] = wide[i * WideStride + WideIndex(c)];
            }
        }

        for (int i = State; i < Carried; i++)
        {
            wide[i * WideStride + WideIndex(i)] = 1;
        }
    }

    // Within a step, only the position's rows.
    private void FillSample(int stage, int sample, Span<double> rows)
    {
        Actuators actuators = _actuators[stage];
        Span<double> ramp = stackalloc double[State];
        for (int i = 0; i < (sample is 0 or Samples ? State : 3); i++)
        {
            Span<double> row = rows.Slice(i * WideStride, Width);
            ramp.Clear();
            if (sample == 0)
            {
                row[i] = 1;
            }
            else if (sample < Samples)
            {
                int block = stage * (Samples - 1) + sample - 1;
                _model.InteriorTransition[block].Slice(i * State, State).CopyTo(row);
                (_model.InteriorThrust is { } thrust ? thrust[block].Slice(i * State, State) : default).CopyTo(ramp);
            }
            else
            {
                _model.Transition[stage].Slice(i * State, State).CopyTo(row);
                AddRampResponse(stage, i, ramp);
            }

            if (actuators.HasImpulse)
            {
                row[3..State].CopyTo(row[State..]);
            }

            ThrusterType electric = actuators[Actuators.Electric];
            for (int c = 0; electric.Count > 0 && c < State; c++)
            {
                row[Actuators.At(electric.First) + c % (3 * electric.Count)] += ramp[c] / actuators.StepS;
            }

            // Within a step the disturbance is too small for more than its t² to matter.
            if (IsDisturbed && sample > 0)
            {
                double fraction = (double)sample / Samples;
                (fraction * fraction * Vec3.From(_model.Disturbance![stage][(3 * i)..])).CopyTo(row[Shape.Size..]);
            }
        }
    }

    // One entry of the step's end state, as a row on the thrust at the step's start and end.
    private void AddRampResponse(int step, int entry, Span<double> ramp)
    {
        Actuators actuators = _actuators[step];
        for (int c = 0; c < 3 * actuators.Points; c++)
        {
            (int point, int axis) = Math.DivRem(c, 3);
            double response = _model.Thrust![step * actuators.Points + point][3 * entry + axis];
            ramp[axis] += (1 - actuators.EndShare(point)) * response;
            ramp[3 + axis] += actuators.EndShare(point) * response;
        }
    }
}
