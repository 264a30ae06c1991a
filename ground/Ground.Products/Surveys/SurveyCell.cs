using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;

namespace Nrho.Ground.Products.Surveys;

internal enum CellOutcome
{
    /// <summary>The survey was stopped before this cell.</summary>
    NotPlanned,

    Feasible,

    /// <summary>No plan keeps the rules with their margins.</summary>
    NoPlan,

    /// <summary>The cell's values make the scenario wrong, or leave it without a target.</summary>
    Refused,

    /// <summary>A fault in the tool itself, or a lack of memory.</summary>
    Failed,
}

/// <summary>What planning found for one combination of a survey's values.</summary>
/// <param name="Index">Its place in the survey's order.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Reason">Why it has no plan, on one line.</param>
internal sealed record SurveyCell(int Index, CellOutcome Outcome, string? Reason)
{
    // A window that is placed at perilune starts this near to the true one, or nearer.
    private const double AtPeriluneS = 60;

    public bool IsFeasible => Outcome == CellOutcome.Feasible;

    public bool HasNoPlan => Outcome is not (CellOutcome.Feasible or CellOutcome.NotPlanned);

    public double? DeltaVMps { get; init; }

    public double? LeastDeltaVMps { get; init; }

    /// <summary>When the target first passes perilune, from the start, if it does in the flight or a drift.</summary>
    public double? PeriluneS { get; init; }

    public bool FliesThroughPerilune { get; init; }

    public bool DriftsThroughPerilune => PeriluneS is not null && !FliesThroughPerilune;

    /// <summary>That of the target's orbit in the CR3BP, if it has one.</summary>
    public double? PeriodS { get; init; }

    /// <summary>What a build would warn of, besides the reason.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whatever goes wrong becomes the cell's reason.</summary>
    public static SurveyCell Plan(int index, Func<Scenario> read)
    {
        try
        {
            return Plan(index, read());
        }
        catch (InputException refusal)
        {
            return new(index, CellOutcome.Refused, refusal.Message.ReplaceLineEndings(" "));
        }
        catch (OutOfMemoryException)
        {
            return new(index, CellOutcome.Failed, "a lack of memory. Use fewer --threads, or fewer steps.");
        }
        catch (Exception fault)
        {
            return new(index, CellOutcome.Failed, $"a fault in this tool: {fault.Message.ReplaceLineEndings(" ")}");
        }
    }

    private static SurveyCell Plan(int index, Scenario scenario)
    {
        BuildResult built = PackageBuilder.Study(scenario);
        (PlanReport plan, FlightSection flight) = (built.Plan.Value, built.Package.Flight);
        Schedule schedule = new(flight);
        double? periluneS =
            FirstPerilune(built.Package.Simulation.Target, flight.HasLegs ? schedule.SpanS : schedule.DurationS);
        return new(index, plan.IsFeasible ? CellOutcome.Feasible : CellOutcome.NoPlan, plan.Search.Obstacle?.Message)
        {
            DeltaVMps = plan.DeltaVMps,
            LeastDeltaVMps = plan.LeastDeltaVMps,
            PeriluneS = periluneS,
            FliesThroughPerilune = periluneS <= schedule.DurationS,
            PeriodS = 86_400 * built.Facts.FirstOrDefault(fact => fact.Name == "period_days")?.Value,
            Warnings = [.. built.Warnings, .. plan.Warnings.Where(warning => warning != plan.Refusal)],
        };
    }

    // Where r · v rises through zero. The samples are so close that it is nearly straight between them.
    private static double? FirstPerilune(Track target, double untilS)
    {
        (var r, var v, var a) = target.Samples[0];
        double before = r.Dot(v);
        if (Math.Abs(before) < AtPeriluneS * (v.LengthSquared + r.Dot(a)))
        {
            return 0;
        }

        for (int i = 1; i < target.Samples.Length; i++)
        {
            double after = target.Samples[i].PositionM.Dot(target.Samples[i].VelocityMps);
            if (before < 0 && after >= 0)
            {
                double timeS = double.Lerp(target.TimesS[i - 1], target.TimesS[i], before / (before - after));
                return timeS <= untilS ? Math.Round(timeS) : null;
            }

            before = after;
        }

        return null;
    }
}
