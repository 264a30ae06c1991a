using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Planning;
using Nrho.Ground.Products.Planning.Burns;
using Nrho.Numerics;
using static Nrho.Tooling.Presentation.Readable;

namespace Nrho.Ground.Cli.Planning;

/// <summary>What the plan command found, and the words that its summary and its report share.</summary>
/// <param name="Call">What was asked.</param>
/// <param name="Package">As it would be uplinked, if it has a plan.</param>
/// <param name="Report">The search's.</param>
/// <param name="Study">Null if there is no plan.</param>
internal sealed record PlanResult(ScenarioCall Call, UplinkPackage Package, PlanReport Report, PlanStudy? Study)
{
    public required IReadOnlyList<string> Warnings { get; init; }

    public string Name => Package.Identity.Name;

    public string Verdict => Report.Search.Obstacle is { } obstacle
        ? $"{Name} has no plan: the rule {obstacle.Rule} stands in the way"
            + (Package.Flight.HasLegs ? $" of the leg {obstacle.Leg}." : ".")
        : $"{Name} can be flown on {Mps(Report.DeltaVMps)}"
            + (Study!.Flown.PropellantKg() is double kg ? $" and {Number(kg)} kg of propellant" : "")
            + $", with margins for a risk of {Setting(Package.Flight.Tuning.Risk)}.";

    public static string Mps(double? mps) => mps is double value ? $"{Math.Round(value, 3) + 0.0:F3} m/s" : "none";

    public static string Clearance(Tightness rule) => rule.Unit == "m" ? Length(rule.Clearance) : Speed(rule.Clearance);

    public static string Sigmas(Tightness rule) => rule.Sigmas > 99 ? "over 99σ" : $"{rule.Sigmas:F1}σ";

    public string? DateAt(double timeS) => Package.Simulation.Start?.AddSeconds(timeS).ToString();

    /// <summary>Labelled sentences.</summary>
    public IEnumerable<(string Label, string Text)> Findings()
    {
        if (Study is not { Flown: var flown } study)
        {
            yield return ("without errors", Report.LeastDeltaVMps is { } mps ? Mps(mps) : "no plan either");
            yield break;
        }

        string spheres = flown.Schedule.DriftNodes.Count > 0 && study.SpheresAddMps is not null
            ? $", of which the spheres add {Mps(study.SpheresAddMps)}"
            : "";
        yield return ("without errors", Mps(Report.LeastDeltaVMps) + spheres);
        string why = study.ErrorsAddMps < -5e-4 && !flown.Flight.HasLegs ? ", which keep it short of the target" : "";
        yield return ("errors add", $"{Mps(study.ErrorsAddMps)} in margins{why}");
        yield return ("in flight", $"about {Number(study.Spread.MeanDeltaVMps)} m/s on average, with corrections");
        if (study.Rules is [Tightness rule, ..])
        {
            yield return ("tightest", $"{rule.Rule}{(flown.Flight.HasLegs ? $" in leg {rule.Leg}" : "")}, at "
                + $"{Duration(rule.TimeS)} (node {rule.Node}): {Clearance(rule)} clear, which is {Sigmas(rule)}");
        }

        Vec3 spreadM = 3 * study.Spread.Nodes[^1].PositionSigmaM;
        yield return ("at the end", $"{Ending(flown)}, and 3σ is {Triple(spreadM)} m");
    }

    /// <summary>A header, a row for each leg, and their sum.</summary>
    public IEnumerable<string[]> LegTable()
    {
        FlownPlan flown = Study!.Flown;
        yield return ["leg", "burns", "Δv, m/s", .. Propellant("propellant, kg"), "tightest rule"];
        foreach ((int index, FlightLeg leg) in flown.Schedule.Legs.Index().Where(_ => flown.Schedule.Legs.Count > 1))
        {
            yield return Row(leg.Name, index, Study.Rules.FirstOrDefault(rule => rule.Leg == leg.Name));
        }

        yield return Row("all", null, Study.Rules.Count > 0 ? Study.Rules[0] : null);

        string[] Row(string name, int? leg, Tightness? rule) =>
        [
            name, $"{flown.BurnsOf(leg).Count()}", $"{flown.DeltaVMps(leg):F3}",
            .. Propellant(Number(flown.PropellantKg(leg) ?? 0)), rule is null ? "" : $"{rule.Rule}, {Sigmas(rule)}",
        ];
    }

    /// <summary>A header, and a row for each burn.</summary>
    public IEnumerable<string[]> BurnTable()
    {
        FlownPlan flown = Study!.Flown;
        yield return ["burn", "leg", "node", "time", "Δv, m/s", "x", "y", "z", .. Propellant("kg")];
        foreach ((int index, Burn burn) in flown.Burns.Index())
        {
            yield return
            [
                $"{index + 1}{(burn.Thrust.IsOn ? " electric" : "")}", flown.Schedule.Legs[burn.Leg].Name,
                $"{burn.Node}", Clock(TimeSpan.FromSeconds(burn.TimeS)),
                $"{burn.DeltaVMps:F4}", .. Enumerable.Range(0, 3).Select(i => Signed(burn.VectorMps[i])),
                .. Propellant(Number(burn.PropellantKg ?? 0)),
            ];
        }

        static string Clock(TimeSpan time) => $"{(int)time.TotalHours}:{time:mm\\:ss}";

        static string Signed(double mps) => $"{mps:+0.0000;-0.0000; 0.0000}";
    }

    private static string Triple(Vec3 vector) => $"[{Number(vector.X)}, {Number(vector.Y)}, {Number(vector.Z)}]";

    private static string Ending(FlownPlan flown) => flown.Schedule.Contact is ContactRule port
        ? $"{Length(port.Axis.Dot(flown.End.PositionM))} from the port, closing at {Speed(port.ClosingMps(flown.End))}"
        : $"{Length(flown.End.PositionM.Length)} from the target";

    private string[] Propellant(string cell) => Study!.Flown.PropellantKg() is null ? [] : [cell];
}
