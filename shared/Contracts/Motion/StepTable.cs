using Nrho.Contracts.Model;
using Nrho.Numerics;

namespace Nrho.Contracts.Motion;

/// <summary>The target's surroundings over a flight's steps, in pieces as long as the local rates allow.</summary>
internal sealed class StepTable
{
    private const int Tenths = LinearModel.SamplesPerStep;

    // A fourth-order piece over which nothing turns by more than this is good to about 1e-9 of the range.
    private const double MaxTurnRad = 0.02;

    private readonly Stretch[] _stretches;

    /// <param name="simulation">The surroundings.</param>
    /// <param name="stretches">The stretch of each step.</param>
    public StepTable(SimulationSection simulation, Stretch[] stretches)
    {
        _stretches = stretches;
        Frames = new LvlhFrame[stretches.Length * Tenths + 1];
        FirstPoint = new int[Frames.Length];
        List<Point> points = [];
        List<PointGravity> fields = [];
        PointGravity[] latest = new PointGravity[simulation.MassCount()];
        double shortestPiece = (double)stretches.Length / Surroundings.MaxExtraPieces, rateRadps;
        Add(0, 0);
        for (int boundary = 1; boundary < Frames.Length; boundary++)
        {
            double end = (double)boundary / Tenths, stepS = StepDurationS((boundary - 1) / Tenths);
            for (double now = points[^1].Steps; now < end; now = points[^1].Steps)
            {
                double longest = double.MaxNumber(MaxTurnRad / (rateRadps * stepS), shortestPiece);
                double pieces = Math.Ceiling((end - now) / longest);
                double next = pieces > 1 ? now + (end - now) / pieces : end;
                Add(boundary, (now + next) / 2);
                Add(boundary, next);
            }
        }

        (Points, Fields) = ([.. points], [.. fields]);

        void Add(int boundary, double steps)
        {
            double timeS = TimeS(Math.Max(boundary - 1, 0) / Tenths, steps);
            double squaredRate = simulation.FieldsAt(timeS, latest);
            (Frames[boundary], FirstPoint[boundary]) = (simulation.FrameAt(timeS), points.Count);
            points.Add(new(steps, Frames[boundary].Axes));
            fields.AddRange(latest);

            // The thrust turns with the frame.
            rateRadps = Math.Sqrt(Math.Max(squaredRate, Frames[boundary].AxesRate.Row0.LengthSquared));
        }
    }

    /// <summary>The frame at each boundary between tenths.</summary>
    public LvlhFrame[] Frames { get; }

    /// <summary>Each such boundary's place in <see cref="Points"/>.</summary>
    public int[] FirstPoint { get; }

    /// <summary>The ends and the middle of each piece.</summary>
    public Point[] Points { get; }

    /// <summary>The field of each mass at each point.</summary>
    public PointGravity[] Fields { get; }

    public double StepDurationS(int step) => _stretches[step].StepDurationS;

    /// <summary>A time within a step, from the count of steps since the flight's start.</summary>
    public double TimeS(int step, double steps) =>
        _stretches[step].StartS + (steps - _stretches[step].FirstStep) * _stretches[step].StepDurationS;

    /// <summary>A run of equal steps.</summary>
    public readonly record struct Stretch(int FirstStep, double StartS, double StepDurationS);

    /// <summary>A time, counted in steps, and the frame's axes then.</summary>
    public readonly record struct Point(double Steps, Mat3 Axes);
}
