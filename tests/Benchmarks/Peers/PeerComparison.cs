using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using Nrho.Contracts.Model;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Flight.Paper;
using Nrho.TestSupport;
using Nrho.TestSupport.Dense;

namespace Nrho.Benchmarks.Peers;

/// <summary>Another solver's mean times on robust's programs of some recorded flights.</summary>
/// <param name="Name">The solver.</param>
/// <param name="SetUpUs">From the dense program to the point where it can iterate.</param>
/// <param name="SolveUs">The rest.</param>
/// <param name="OurStepUs">Our whole mean step, from the fastest of passes made between the peer's solves.</param>
/// <param name="DisagreementMps">The greatest difference between its commands and ours.</param>
internal sealed record PeerComparison(
    string Name, double SetUpUs, double SolveUs, double OurStepUs, double DisagreementMps)
{
    /// <summary>
    /// Times DAQP if DAQP_LIB names its library, and otherwise the dense solver on a few programs.
    /// </summary>
    public static PeerComparison Of(RecordedFlights flights)
    {
        using Daqp? daqp = Environment.GetEnvironmentVariable("DAQP_LIB") is { Length: > 0 } path ? new(path) : null;
        DensePaperProgram dense = new(flights.Flight, flights.Package.Stacks());
        List<(PeerSolve Solve, double DisagreementMps)> results = [];
        int[] warm = [];
        double ourStepUs = double.MaxValue;
        foreach ((int node, LeastSquaresProgram program, double[] ours) in Programs(flights, dense, daqp is null))
        {
            if (node % 20 == 5)
            {
                ourStepUs = Math.Min(ourStepUs, flights.PassUs());
            }

            // The fastest of three, which favours the peer: our own is that of a whole pass.
            PeerSolve solve = daqp is null
                ? SolveDense(program)
                : Enumerable.Range(0, 3)
                    .Select(_ => daqp.Solve(DenseQp.Of(program), dense.Impulses, node == 0 ? [] : warm))
                    .MinBy(s => s.SolveUs)!;
            double[] theirs = dense.CommandIn([.. solve.Solution]).InMps(flights.Flight.StepDurationS);
            results.Add((solve, theirs.Zip(ours, (a, b) => Math.Abs(a - b)).Max()));

            // Its active corridor rows, shifted by a step.
            int end = dense.Impulses + Corridor.FaceCount * (flights.Flight.Steps - 1);
            warm = [.. solve.ActiveRows.Select(row => row - Corridor.FaceCount)
                .Where(row => row >= dense.Impulses && row < end)];
        }

        return new(
            daqp is null ? "the dense solver" : "DAQP",
            results.Average(result => result.Solve.SetUpUs),
            results.Average(result => result.Solve.SolveUs),
            ourStepUs,
            results.Max(result => result.DisagreementMps));
    }

    private static IEnumerable<(int Node, LeastSquaresProgram Program, double[] Ours)> Programs(
        RecordedFlights flights, DensePaperProgram dense, bool sparingly)
    {
        PaperController controller = new(flights.Flight, robust: true);
        foreach (Measurement[] run in flights.Runs.Take(sparingly ? 1 : flights.Runs.Length))
        {
            controller.Reset();
            foreach ((int node, Measurement measurement) in run.Index())
            {
                double[] ours = controller.Step(measurement).InMps(flights.Flight.StepDurationS);
                if (!sparingly || node % 10 == 5)
                {
                    DisturbanceEstimator estimate = controller.Estimator;
                    var program = dense.At(node, measurement.State!.Value, estimate.Mean, estimate.Covariance);
                    yield return (node, program, ours);
                }
            }
        }
    }

    private static PeerSolve SolveDense(LeastSquaresProgram program)
    {
        long start = Stopwatch.GetTimestamp();
        DenseSolution solution = DenseSolver.Solve(program);
        double solveUs = Stopwatch.GetElapsedTime(start).TotalMicroseconds;
        return solution.End == SolveEnd.Optimal
            ? new(Vector<double>.Build.Dense(solution.U), [], SetUpUs: 0, solveUs)
            : throw new InvalidOperationException($"The dense solver ended with {solution.End}.");
    }
}
