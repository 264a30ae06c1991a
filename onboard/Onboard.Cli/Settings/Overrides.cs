using Nrho.Contracts;
using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Simulation.Flights;
using Nrho.Tooling.Output;
using Serilog;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>What --set makes of a package.</summary>
/// <param name="Package">What the controller is told and the flight is judged by. Only its arrival can differ.</param>
/// <param name="Conditions">What really happens.</param>
internal sealed record Overrides(UplinkPackage Package, FlightConditions Conditions)
{
    /// <summary>The changes in one spelling and one order, so that equal settings compare equal.</summary>
    public IReadOnlyList<string> Assignments { get; private init; } = [];

    /// <exception cref="InputException">A key or a value is wrong.</exception>
    public static Overrides Parse(UplinkPackage package, IEnumerable<string> settings, ILogger log)
    {
        var overrides = new Overrides(package, FlightConditions.Of(package));
        var assignments = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (NumberSetting setting in settings.Select(text => new NumberSetting(text, OnboardKeys.Names)))
        {
            overrides = OnboardKeys.Apply(overrides, setting);
            assignments[setting.Key] = setting.ToString();
        }

        if (new Schedule(package.Flight).Legs[0].Find<CorridorRule>()?.Holds(overrides.Conditions.Start) == false)
        {
            log.Warning(
                "The chaser starts outside the corridor, at {PositionM} m.", overrides.Conditions.Start.PositionM);
        }

        return overrides with { Assignments = [.. assignments.Values] };
    }

    /// <summary>The command line that flies one run again.</summary>
    public static string ReplayCommand(
        PackageLabel package, string controller, ulong seed, int run, IEnumerable<string> assignments) =>
        $"{package.Command("replay")} --controller {controller} --seed {seed} --run {run}{AsOptions(assignments)}";

    public static string AsOptions(IEnumerable<string> assignments) =>
        string.Concat(assignments.Select(assignment => " --set " + Terminal.Quote(assignment)));
}
