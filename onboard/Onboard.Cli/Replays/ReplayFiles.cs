using Nrho.Contracts.Motion;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;
using Nrho.Tooling.Presentation;
using Serilog;

namespace Nrho.Onboard.Cli.Replays;

/// <summary>A replay's data, for other programs.</summary>
internal static class ReplayFiles
{
    public static void Write(Replay replay, string folder, int oemVersion, ILogger log)
    {
        Trajectory(replay).Write(Path.Combine(folder, "trajectory.csv"), replay.Samples);
        Commands(replay).Write(Path.Combine(folder, "commands.csv"), replay.Steps);
        string oem = Path.Combine(folder, "chaser.oem");
        if (replay.Package.Simulation.Start is { } start)
        {
            WholeFile.WriteText(
                oem,
                writer => OemWriter.Write(writer, replay.Label.Spacecraft, start, ChaserArcs.Of(replay), oemVersion));
        }
        else if (File.Exists(oem))
        {
            log.Warning("{Path} is of an earlier flight, for this one has no date. It is left as it is.", oem);
        }
    }

    private static CsvTable<int> Trajectory(Replay replay)
    {
        CsvTable<int> table = new CsvTable<int>()
            .Column("t_s", sample => replay.Flight.TimesS[sample])
            .Columns("*_m", sample => replay.Flight.States[sample].PositionM)
            .Columns("v*_mps", sample => replay.Flight.States[sample].VelocityMps)
            .Column("margin_m", sample => replay.MarginM(sample));
        return replay.Facts.HasLegs ? table.Column("leg", sample => replay.LegOfSample(sample).Name) : table;
    }

    private static CsvTable<int> Commands(Replay replay)
    {
        IReadOnlyList<StepRecord> steps = replay.Flight.Steps;
        CsvTable<int> table = new CsvTable<int>()
            .Column("step", k => k)
            .Column("t_s", k => replay.Schedule.TimeS(k))
            .Column("utc", k => $"{replay.Utc(k)}")
            .Column("status", k => steps[k].Command.Status.Name())
            .Column("alerts", k => Cell.Names(steps[k].Command.Alerts.Names()))
            .Column("solve_us", k => steps[k].SolveUs)
            .Column("iterations", k => steps[k].Command.Iterations)
            .Columns("dv*_mps", k => steps[k].Command.ImpulseMps)
            .Columns("applied_dv*_mps", k => steps[k].AppliedImpulseMps)
            .Columns("measured_*_m", k => steps[k].Measurement.State.GetValueOrDefault().PositionM)
            .Columns("measured_v*_mps", k => steps[k].Measurement.State.GetValueOrDefault().VelocityMps);
        if (replay.Package.Flight.Electric is { SplineDegree: int degree })
        {
            table.Column("applied_thrust_dv_mps", k => steps[k].ThrustDeltaVMps);
            foreach (int point in Enumerable.Range(0, degree + 1))
            {
                table.Columns($"thrust{point}_*_mps2", k => steps[k].Command.Thrust[point]);
            }
        }

        table.Column("scenario", _ => replay.Label.Name).Column("hard_solve", k => steps[k].Command.HardSolve.Name());
        return !replay.Facts.HasLegs ? table : table
            .Column("leg", k => replay.LegOfStep(k).Name)
            .Column("drift_least_range_m", k => steps[k].Drift?.RangeM)
            .Column("drift_nearest_t_s", k => steps[k].Drift?.TimeS);
    }
}
