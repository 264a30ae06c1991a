using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Paper;

/// <summary>
/// The combinations of control points that are bounded, step by step. A step lists first its samples, which are among
/// the paper's n_u + 1 equally spaced times, and then the control points that no earlier step has, the newest first.
/// </summary>
/// <remarks>
/// A relaxed program bounds the points in place of the samples. That bounds the thrust at all times, and keeps the rows
/// independent: under full thrust all ten samples of a step would be active, with one point to serve them.
/// </remarks>
internal sealed class ThrustBounds
{
    private readonly int _points;
    private readonly int[] _firstSample;
    private readonly double[] _sampleWeights;
    private readonly double[] _pointWeights;

    public ThrustBounds(int steps, ElectricThrusters? electric)
    {
        int intervals = electric?.BoundSamples ?? -1;
        _points = (electric?.SplineDegree ?? -1) + 1;
        _firstSample = new int[steps + 1];
        _sampleWeights = new double[(intervals + 1) * _points];
        for (int sample = 0; sample <= intervals; sample++)
        {
            int step = Math.Min(sample * steps / intervals, steps - 1);
            double fraction = (double)(sample * steps - step * intervals) / intervals;
            UniformBSpline.Weights(fraction, _sampleWeights.AsSpan(sample * _points, _points));
            _firstSample.AsSpan(step + 1).Fill(sample + 1);
        }

        _pointWeights = new double[_points * _points];
        SmallMatrix.SetIdentity(_pointWeights, _points);
        FirstPoint = Enumerable.Range(0, steps).Max(step => Of(step, relaxed: false).End);
    }

    public int SlotsPerStep => FirstPoint + _points;

    /// <summary>How many combinations a program bounds, be it hard or relaxed.</summary>
    public int MostAtOnce => _points == 0 ? 0 : Math.Max(_firstSample[^1], _firstSample.Length - 2 + _points);

    private int FirstPoint { get; }

    /// <summary>The slots of a step that a program uses.</summary>
    public (int Start, int End) Of(int step, bool relaxed) => relaxed
        ? (FirstPoint, FirstPoint + (step == 0 ? _points : 1))
        : (0, _firstSample[step + 1] - _firstSample[step]);

    /// <summary>The weights of a step's control points in one of its slots.</summary>
    public ReadOnlySpan<double> Weights(int step, int slot) => slot < FirstPoint
        ? _sampleWeights.AsSpan((_firstSample[step] + slot) * _points, _points)
        : _pointWeights.AsSpan((SlotsPerStep - 1 - slot) * _points, _points);
}
