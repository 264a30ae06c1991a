using Nrho.Contracts.Model;
using Nrho.Guidance.Solver.Stages;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>How one face looks over one step of a plan. Distances and speeds are along a_f.</summary>
/// <param name="LeastQuantile">The plan's least clearance, in standard deviations.</param>
/// <param name="MeasuredSigmaM">The σ that is left after the measurement at the step's end.</param>
/// <param name="NewsSigmaM">The σ of the change that this measurement makes to the estimate.</param>
/// <param name="DriftSigmaMps">The σ of the speed at the step's end.</param>
internal readonly record struct FaceOutlook(
    double LeastQuantile,
    double MeasuredSigmaM,
    double NewsSigmaM,
    double DriftSigmaMps);

/// <summary>
/// The closed-loop uncertainty along a plan. The plan is redone at every node, so a step is uncertain only by what is
/// unknown at its own start: the filter's error there, and the noise of its own burns.
/// </summary>
internal sealed class PlanUncertainty(GuardedStages stages, ErrorModel errors)
{
    private const int State = StageShape.State;
    private const int Faces = Corridor.FaceCount;
    private const int Rows = GuardedStages.CorridorRows;

    // After one missed measurement the next may be missed too. The error then goes on growing for this share of a step
    // before thrust can answer it.
    private const double BlindShare = 0.5;

    private readonly BurnForecast _forecast = new(stages.Actuators, errors);
    private readonly CorridorSpread _spread = new(stages);
    private readonly Covariance _stage = new(stages.Actuators.Shape.Size);
    private readonly Covariance _state = new(State);
    private readonly Mat3[] _additive = new Mat3[Actuators.Types];
    private readonly double[] _sigmaM = new double[stages.Steps * Rows];
    private readonly double[] _comingClearanceM = new double[Rows];
    private readonly FaceOutlook[] _outlooks = new FaceOutlook[stages.Steps * Faces];
    private double _comingModelErrorM;
    private double _tiltVariance;

    /// <summary>The node of the last <see cref="Update"/>, at which the coming step starts.</summary>
    public int Node { get; private set; }

    /// <summary>The coming step's clearances, were the last plan's burns commanded now.</summary>
    public ReadOnlySpan<double> ComingClearanceM => _comingClearanceM;

    /// <summary>The variance of a burn's direction about each axis, as the margins take it.</summary>
    public double TiltVariance => _tiltVariance * Caution;

    public double Caution => errors.Levels.Caution;

    public Span<double> SigmaM(int step) => _sigmaM.AsSpan(step * Rows, Rows);

    public ref readonly FaceOutlook Outlook(int step, int face) => ref _outlooks[step * Faces + face];

    /// <param name="node">The present node, before the last one.</param>
    /// <param name="plan">The last plan, whose burns and ranges set the noise.</param>
    /// <param name="estimate">The present estimate.</param>
    /// <param name="commanded">The plan's first burns, as they would be commanded.</param>
    public void Update(int node, ReadOnlySpan<double> plan, ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded)
    {
        // Later steps count the present uncertainty of the thrusters as noise, though the filter will have lessened it.
        _tiltVariance = errors.PointingVariance + estimate.MisalignmentVariance;
        for (int type = 0; type < Actuators.Types; type++)
        {
            int at = ChaserEstimate.BiasAt(type);
            _additive[type] = errors.Additive(type, estimate.Misalignment) + estimate.Errors.Block(at, at);
        }

        Node = node;
        _comingModelErrorM = errors.ModelErrorM(node, RangeM(plan[(node * _stage.Size)..]));
        SpreadOf(estimate, commanded, ThrusterBehaviour.AlwaysFiring).ClearanceM.CopyTo(_comingClearanceM);
        for (int step = node; step < stages.Steps; step++)
        {
            ReadOnlySpan<double> z = plan[(step * _stage.Size)..];
            if (step > node)
            {
                SpreadLaterStep(step, z);
            }

            _spread.SigmaM.CopyTo(SigmaM(step));
            PassMeasurement(step, z, mayBeMissed: step == node && estimate.IsBlind);
        }
    }

    /// <summary>The spread of the coming step for some commanded burns. It lasts until the next call.</summary>
    public CorridorSpread SpreadOf(ChaserEstimate estimate, ReadOnlySpan<Vec3> commanded, ThrusterBehaviour behaviour)
    {
        _forecast.Update(estimate, commanded, behaviour);
        _forecast.TotalErrors(estimate, _stage);
        _spread.Update(Node, _forecast.Mean, _stage, _comingModelErrorM, Caution);
        return _spread;
    }

    private double RangeM(ReadOnlySpan<double> z) => Math.Max(Vec3.From(z).Length, Vec3.From(z[_stage.Size..]).Length);

    private void SpreadLaterStep(int step, ReadOnlySpan<double> z)
    {
        _stage.SetLeading(_state);
        Span<Vec3> burns = stackalloc Vec3[stages.Actuators.Burns];
        for (int burn = 0; burn < burns.Length; burn++)
        {
            burns[burn] = Vec3.From(z[Actuators.At(burn)..]);
        }

        ErrorModel.AddPointing(burns, _tiltVariance, _tiltVariance, _stage);
        for (int type = 0; type < Actuators.Types; type++)
        {
            errors.AddToBurns(type, _additive[type], _stage);
        }

        _spread.Update(step, z, _stage, errors.ModelErrorM(step, RangeM(z)), Caution);
    }

    // Takes the state's covariance to the step's end and past the measurement there.
    private void PassMeasurement(int step, ReadOnlySpan<double> z, bool mayBeMissed)
    {
        _state.Clear();
        _state.AddTransformed(stages.Dynamics(step), _stage);
        errors.AddModelError(step, RangeM(z), _state);
        Mat3 velocity = _state.Block(3, 3);
        double endRangeM = Vec3.From(z[_stage.Size..]).Length;
        for (int entry = 0; entry < State; entry++)
        {
            _state.Observe(entry, errors.NavigationVariance(entry, endRangeM), out _);
        }

        Mat3 position = _state.Block(0, 0);
        for (int face = 0; face < Faces; face++)
        {
            double before = _spread.SigmaM[Rows - Faces + face], after = Math.Min(SigmaAlong(face, position), before);
            double least = _spread.LeastQuantile(face), drift = SigmaAlong(face, velocity);
            _outlooks[step * Faces + face] = mayBeMissed
                ? new(least, before + BlindShare * stages.StepS * drift, 0, drift)
                : new(least, after, Math.Sqrt(before * before - after * after), drift);
        }
    }

    private double SigmaAlong(int face, in Mat3 covariance)
    {
        Vec3 normal = stages.Faces[face].Normal;
        return Math.Sqrt(Math.Max(0, Caution * normal.Dot(covariance * normal)));
    }
}
