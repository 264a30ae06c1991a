using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Orbits;

internal sealed class OrbitCommand : ToolCommand
{
    private readonly Option<string> _family = new("--family")
    {
        Description = $"One of {string.Join(", ", HaloFamily.All)}.",
        HelpName = "F",
        Required = true,
    };

    private readonly Selector[] _selectors =
    [
        new(
            "--period-days",
            "X",
            "Its period in days, which depends on --distance-km.",
            (value, _) => OrbitChoice.FromPeriodDays(Number(value))),
        new(
            "--period-tu",
            "X",
            "Its period in the CR3BP's unit of time, 1/n.",
            (value, system) => OrbitChoice.FromPeriodTu(Number(value), system)),
        new(
            "--perilune-radius-km",
            "X",
            "Its perilune, from the Moon's centre.",
            (value, _) => OrbitChoice.FromPeriluneRadiusKm(Number(value))),
        new(
            "--perilune-altitude-km",
            "X",
            "Its perilune, from the Moon's surface.",
            (value, _) => OrbitChoice.FromPeriluneAltitudeKm(Number(value))),
        new(
            "--resonance",
            "P:Q",
            "P revolutions in Q synodic months.",
            (value, _) => OrbitChoice.FromResonance(
                Resonance.Parse(value.Text) ?? throw value.Refuse("this is no resonance. Write one such as 9:2"))),
    ];

    private readonly Option<string> _massRatio = new("--mass-ratio")
    {
        Description = "The Moon's share of the mass. The distance and the mean motion stay as they are.",
        HelpName = "MU",
    };

    private readonly Option<string> _distance = new("--distance-km")
    {
        Description = "From Earth to Moon, which sets the units. JPL's catalog has 389703.265. [default: 384400]",
        HelpName = "X",
    };

    private readonly Option<string> _out =
        new("--out") { Description = "Write report.html, orbit.json and family.csv here.", HelpName = "DIR" };

    public OrbitCommand()
        : base(
            "orbit",
            "Find one halo orbit of the CR3BP, by its period, perilune or resonance.",
            "nrho-ground orbit --family l2-south --resonance 9:2",
            "nrho-ground orbit --family l1-north --perilune-altitude-km 5000 --out family")
    {
        Add(_family);
        Array.ForEach(_selectors, selector => Add(selector.Option));
        Add(_massRatio);
        Add(_distance);
        Add(_out);
    }

    public override ExitCode Run(Invocation invocation)
    {
        (HaloOrbit orbit, string command) = Find(invocation);
        var figures = new OrbitFigures(orbit);
        if (orbit.PassesThroughMoon)
        {
            invocation.Log.Warning(
                "This orbit passes through the Moon, {RadiusKm:F1} km from its centre. No package can be built on it.",
                figures.PeriluneRadiusKm);
        }

        JsonObject json = figures.ToJson();
        Summary summary = figures.ToSummary();
        if (invocation.Get(_out) is { } folder)
        {
            IReadOnlyList<HaloOrbit> family = HaloOrbits.Survey(orbit.Family, orbit.System);
            var report = new FamilyReport(figures, family, $"{command} --out {Terminal.Quote(folder)}");
            WholeFile.WriteText(Path.Combine(folder, "report.html"), report.ToHtml());
            WholeFile.WriteText(Path.Combine(folder, "orbit.json"), Json.Format(json));
            WholeFile.WriteText(Path.Combine(folder, "family.csv"), report.WriteCsv);
            summary.Row("report", Path.Combine(folder, "report.html"));
        }

        invocation.Print(json, summary.Next(orbit.PassesThroughMoon
            ? $"nrho-ground orbit --family {orbit.Family} --perilune-altitude-km 1500"
            : $"nrho-ground new {FreeScenarioName()}  # and copy {orbit.Family} and the choice of orbit to its [target]"
                + (invocation.Get(_distance) is null ? "" : ", and distance_km to its [environment]")));
        return ExitCode.Done;
    }

    // `new` replaces no file.
    private static string FreeScenarioName() => Enumerable.Range(1, int.MaxValue)
        .Select(number => number == 1 ? "approach.toml" : $"approach-{number}.toml")
        .First(name => !Path.Exists(name));

    private static double Number(Given value) =>
        double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : throw value.Refuse("this is not a finite number. Write digits with a decimal point, and no unit");

    /// <summary>The orbit, and the command line that finds it again.</summary>
    private (HaloOrbit Orbit, string Command) Find(Invocation invocation)
    {
        var name = new Given(_family.Name, invocation.Get(_family)!);
        HaloFamily family = HaloFamily.All
            .FirstOrDefault(known => known.Name.Equals(name.Text, StringComparison.OrdinalIgnoreCase))
            ?? throw name.Refuse($"there is no such family. Choose from {string.Join(", ", HaloFamily.All)}");
        Selector[] given = [.. _selectors.Where(selector => invocation.Get(selector.Option) is not null)];
        if (given is not [Selector chosen])
        {
            throw new InputException(
                $"Pick the orbit with exactly one of {string.Join(", ", _selectors.Select(s => s.Option.Name))}.");
        }

        var value = new Given(chosen.Option.Name, invocation.Get(chosen.Option)!);
        Given? ratio = invocation.Get(_massRatio) is { } text ? new(_massRatio.Name, text) : null;
        EarthMoonSystem system = ratio is null ? EarthMoonSystem.Default : SystemOf(ratio);
        Given? distance = invocation.Get(_distance) is { } km ? new(_distance.Name, km) : null;
        system = distance is null ? system : system with { DistanceM = DistanceOf(distance) };
        try
        {
            HaloOrbit orbit = HaloOrbits.Find(family, chosen.Choose(value, system), system);
            Given?[] options = [name, value, ratio, distance];
            return (orbit, $"nrho-ground orbit {string.Join(' ', options.OfType<Given>())}");
        }
        catch (OrbitNotFoundException missing)
        {
            throw value.Refuse(missing.Message);
        }
    }

    private static EarthMoonSystem SystemOf(Given ratio) =>
        HaloOrbits.MassRatios.Contains(Number(ratio))
            ? EarthMoonSystem.Default.WithMassRatio(Number(ratio))
            : throw ratio.Refuse($"write the smaller body's share of the total mass, from {HaloOrbits.MassRatios}");

    private static double DistanceOf(Given distance) => Number(distance) is >= 1e4 and <= 1e9 and double km
        ? 1e3 * km
        : throw distance.Refuse("write the distance between the two bodies in km, from 1e4 to 1e9");

    /// <summary>An option with the text that it was given.</summary>
    private sealed record Given(string Option, string Text)
    {
        public InputException Refuse(string causeAndCure) => new($"{this}: {causeAndCure}.");

        public override string ToString() => $"{Option} {Terminal.Quote(Text)}";
    }

    /// <summary>An option that picks the family's member.</summary>
    private sealed class Selector(
        string name, string valueName, string description, Func<Given, EarthMoonSystem, OrbitChoice> choose)
    {
        public Option<string> Option { get; } = new(name) { Description = description, HelpName = valueName };

        public Func<Given, EarthMoonSystem, OrbitChoice> Choose => choose;
    }
}
