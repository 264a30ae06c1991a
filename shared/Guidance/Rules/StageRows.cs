using Nrho.Contracts.Motion;
using Nrho.Guidance.Motion;
using Nrho.Numerics;

namespace Nrho.Guidance.Rules;

/// <summary>One stage's faces as rows c · [z; a] ≤ b. Each array has a padded entry for each row.</summary>
internal sealed class StageRows
{
    private const int PaddedState = 2 * Lanes.Width;

    private readonly FlightStages _stages;
    private readonly double _stepS;

    // The sampled states that followers need after loading, by rows and by padded columns: null for the others.
    private readonly double[]?[] _states;
    private readonly double[]?[] _stateColumns;

    public StageRows(FlightStages stages, int stage, Face[] faces, IPlanFollower[] followers)
    {
        (_stages, _stepS, Faces, Followers) = (stages, stages.Schedule.StepDurationS(stage), faces, followers);
        foreach (Face face in faces)
        {
            face.FirstRow = Count;
            Count = face.EndRow;
        }

        Padded = Lanes.RoundUp(Count);
        Columns = new double[stages.Width * Padded];
        (Offsets, Scales, ErrorSigmas) = (new double[Padded], new double[Padded], new double[Padded]);
        (PositionErrorShares, VelocityErrorShares) = (new double[Padded], new double[Padded]);
        _states = faces.Length > 0 ? stages.SampledStates(stage) : [];
        Array.ForEach(faces, Write);
        for (int sample = 0; sample < _states.Length; sample++)
        {
            _states[sample] = faces.Any(face => face.Follows && face.Moments.First == sample) ? _states[sample] : null;
        }

        _stateColumns = [.. _states.Select(state => state is null ? null : ColumnsOf(state))];
        HasWalls = faces.Any(face => face.IsWall);
        HasNewFaces = stage > 0 && faces.Any(face => !face.IsInherited);
    }

    public Face[] Faces { get; }

    public IPlanFollower[] Followers { get; }

    public int Count { get; }

    public int Padded { get; }

    public bool HasWalls { get; }

    /// <summary>Whether there is a step before, and a face that it does not hand on.</summary>
    public bool HasNewFaces { get; }

    /// <summary>c: for each entry of the wide stage, its part in all the rows.</summary>
    public double[] Columns { get; }

    /// <summary>b.</summary>
    public double[] Offsets { get; }

    /// <summary>What turns a row into m/s, the solver's unit: about the impulse that moves it by one.</summary>
    public double[] Scales { get; }

    public double[] ErrorSigmas { get; }

    /// <summary>How much a row has of the linear model's error in the position at the step's end.</summary>
    public double[] PositionErrorShares { get; }

    public double[] VelocityErrorShares { get; }

    public Face FaceOf(int row)
    {
        int face = 0;
        while (Faces[face].EndRow <= row)
        {
            face++;
        }

        return Faces[face];
    }

    /// <summary>b − c · [z; a].</summary>
    public double Clearance(int row, ReadOnlySpan<double> z, Vec3 disturbanceMps2)
    {
        double clearance = Offsets[row];
        for (int c = 0, size = _stages.Shape.Size; c < _stages.Width; c++)
        {
            clearance -= Columns[c * Padded + row] * (c < size ? z[c] : disturbanceMps2[c - size]);
        }

        return clearance;
    }

    /// <summary>Moves the faces that follow the plan.</summary>
    /// <param name="mean">The wide stage, padded.</param>
    /// <param name="errors">Its covariance.</param>
    /// <param name="quantile">The margins' usual size, in standard deviations.</param>
    /// <param name="lean">See <see cref="Expectation.Lean"/>.</param>
    public void Follow(ReadOnlySpan<double> mean, Covariance errors, double quantile, Vec3 lean)
    {
        int at = _stages.Shape.Size;
        Span<double> state = stackalloc double[PaddedState], variances = stackalloc double[PaddedState];
        (Vec3 disturbance, double variance) = _stages.IsDisturbed
            ? (Vec3.From(mean[at..]), errors.MeanVariance(at))
            : default;
        foreach (IPlanFollower follower in Followers)
        {
            double[] columns = _stateColumns[follower.Faces[0].Moments.First]!;
            Lanes.Combine(columns, mean[..errors.Size], state);
            errors.Variances(columns, variances);
            (double, double, double) spread = (
                Margin((variances[0] + variances[1] + variances[2]) / 3),
                Margin((variances[3] + variances[4] + variances[5]) / 3),
                Margin(variance));
            follower.Follow(new(LvlhState.From(state), disturbance, spread, lean));
            foreach (Face face in follower.Faces)
            {
                Write(face);
            }
        }

        double Margin(double variance) => quantile * Math.Sqrt(Math.Max(variance, 0));
    }

    private double[] ColumnsOf(double[] state)
    {
        double[] columns = new double[_stages.WideStride * PaddedState];
        for (int entry = 0; entry < state.Length; entry++)
        {
            (int row, int column) = Math.DivRem(entry, _stages.WideStride);
            columns[column * PaddedState + row] = state[entry];
        }

        return columns;
    }

    private void Write(Face face)
    {
        (Vec3 r, Vec3 v, double offset, Vec3 onDisturbance, double errorSigma) = face.Limit;
        (double onPosition, double onVelocity) = (r.Length, v.Length);
        Span<double> coefficients = stackalloc double[_stages.WideStride];
        for (int row = face.FirstRow, sample = face.Moments.First; row < face.EndRow; row++, sample++)
        {
            Lanes.CombineSix(_states[sample], [r.X, r.Y, r.Z, v.X, v.Y, v.Z], coefficients);
            if (_stages.IsDisturbed)
            {
                Span<double> last = coefficients[_stages.Shape.Size..];
                (Vec3.From(last) + onDisturbance).CopyTo(last);
            }

            for (int c = 0; c < _stages.Width; c++)
            {
                Columns[c * Padded + row] = coefficients[c];
            }

            // The model's error is a steady acceleration.
            double fraction = (double)sample / FlightStages.Samples;
            PositionErrorShares[row] = fraction * fraction * onPosition;
            VelocityErrorShares[row] = fraction * onVelocity;
            (Offsets[row], ErrorSigmas[row]) = (offset, errorSigma);
            Scales[row] = 1 / (onVelocity > 0 ? onVelocity + _stepS * onPosition : _stepS);
            if (row == face.FirstRow)
            {
                double lever = 0;
                for (int at = Actuators.At(0); at < _stages.Shape.Size; at += 3)
                {
                    lever += Vec3.From(coefficients[at..]).Length;
                }

                face.Grip = double.MinNumber(1, lever / (onVelocity + _stepS * onPosition));
            }
        }
    }
}
