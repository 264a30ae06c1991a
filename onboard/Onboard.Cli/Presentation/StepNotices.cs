using System.Text.Json;
using Nrho.Onboard.Flight;
using Serilog;
using Serilog.Events;

namespace Nrho.Onboard.Cli.Presentation;

/// <summary>A step's status and alerts: as names for scripts, and in words for people.</summary>
internal static class StepNotices
{
    /// <summary>The alerts that belong beside a verdict, each with the words that follow "reported".</summary>
    public static IReadOnlyList<(Alerts Alert, string Words)> Grave { get; } =
    [
        (Alerts.UnexpectedStart, "a start far from the planned one (unexpected_start)"),
        (Alerts.CannotArrive, "that it could not reach the target in time (cannot_arrive)"),
        (Alerts.PromiseLost, "that it could not hold the stated risk (promise_lost)"),
    ];

    public static string Name(this StepStatus status) => status.ToString().ToLowerInvariant();

    /// <summary>Such as <c>iteration_limit</c>.</summary>
    public static string Name(this SolveEnd end) => JsonNamingPolicy.SnakeCaseLower.ConvertName(end.ToString());

    /// <summary>Such as <c>measurement_missed</c>.</summary>
    public static IEnumerable<string> Names(this Alerts alerts) =>
        Each(alerts).Select(alert => JsonNamingPolicy.SnakeCaseLower.ConvertName(alert.ToString()));

    /// <summary>A sentence for each thing that was out of the ordinary.</summary>
    public static IEnumerable<string> InWords(in Command command)
    {
        IEnumerable<string> alerts = Each(command.Alerts).Select(Explain);
        if (command.HardSolve is not (SolveEnd.None or SolveEnd.Optimal or SolveEnd.Infeasible))
        {
            alerts = alerts.Prepend($"The solver gave up ({command.HardSolve.Name()}), though a plan may exist.");
        }

        return command.Status switch
        {
            StepStatus.Relaxed => alerts.Prepend("The plan no longer assures every rule (relaxed)."),
            StepStatus.Fallback => alerts.Prepend("There is no usable solution, so the last plan goes on (fallback)."),
            _ => alerts,
        };
    }

    /// <summary>Warns of what is new. What goes on from the last step would bury that, so it is detail.</summary>
    public static void Log(ILogger log, int step, in Command command, Command? before)
    {
        IEnumerable<string> known = before is { } previous ? InWords(previous) : [];
        foreach (string notice in InWords(command))
        {
            LogEventLevel level = known.Contains(notice) ? LogEventLevel.Debug : LogEventLevel.Warning;
            log.Write(level, "Step {Step}: {Notice}", step, notice);
        }
    }

    private static IEnumerable<Alerts> Each(Alerts alerts) =>
        Enum.GetValues<Alerts>().Where(alert => (alerts & alert) != Alerts.None);

    private static string Explain(Alerts alert) => alert switch
    {
        Alerts.MeasurementMissed => "There was no measurement, so the plan starts from a prediction.",
        Alerts.MeasurementRejected => "The measurement was not credible, and was not used.",
        Alerts.BurnMissed => "The thrusters did not fire in the last step.",
        Alerts.EstimateRestarted => "Measurements kept contradicting the estimate, so it starts again.",
        Alerts.NoiseRaised => "The errors are larger than the package states, so the margins have grown.",
        Alerts.CannotArrive => "The chaser cannot reach the target in time, so it will stop short.",
        Alerts.UnexpectedStart =>
            "The first state is far from the planned start. Check its frame, and that it is in m and m/s.",
        Alerts.PromiseLost => "The controller can no longer keep its promise to hold the stated risk.",
        _ => alert.ToString(),
    };
}
