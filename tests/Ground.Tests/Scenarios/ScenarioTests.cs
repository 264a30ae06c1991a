using System.Globalization;
using System.Text;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Numerics;
using Nrho.TestSupport;
using static Nrho.Ground.Tests.Scenarios.SampleScenarios;

namespace Nrho.Ground.Tests.Scenarios;

public sealed class ScenarioTests
{
    [Test]
    public void Keys_that_are_left_out_take_their_defaults()
    {
        UplinkPackage package = Build(Parse(Halo.With("steps = 4\n", ""), "electric.max_mps2=1e-4"));
        Assert.Multiple(() =>
        {
            Assert.That(package.Identity, Is.EqualTo(new PackageIdentity("short", "CHASER", 1)));
            Assert.That(package.Flight.Steps, Is.EqualTo(40));
            Assert.That(
                package.Flight.MeanMotionRadps,
                Is.EqualTo(Math.Sqrt(403_505.269 / 384_400d / 384_400 / 384_400)).Within(1e-20));
            Assert.That(
                package.Flight.Electric, Is.EqualTo(new ElectricThrusters(Vec3.All(1e-4), default, default, 4, 400)));
            Assert.That(package.Flight.Corridor, Is.EqualTo(new Corridor(Math.PI / 6, Math.PI / 6, 5, 5, Vec3.UnitX)));
            Assert.That(package.Flight.Tuning, Is.EqualTo(new ControllerTuning(1e6, 0.5, 0.95, 0.25, 0.001)));
            Assert.That(package.Simulation.Truth.NoiseScale, Is.EqualTo(1));
        });
    }

    [Test]
    public void Every_setting_reaches_the_package_in_SI()
    {
        UplinkPackage package = Build(Parse(Halo.With("max_mps = 0.1", """
            max_mps = [0.1, 0, 0.3]
            bias_max_mps = [1e-3, 2e-3, 3e-3]
            sigma_mps = 4e-3
            min_mps = 5e-3
            [electric]
            max_mps2 = [1e-4, 2e-4, 3e-4]
            bias_max_mps2 = 1e-7
            sigma_mps2 = 2e-7
            spline_degree = 2
            bound_samples = 17
            [navigation]
            position_sigma_m = 0.5
            position_sigma_per_range = 0.01
            velocity_sigma_mps = 0.002
            [corridor]
            half_angle_deg = [45, 60]
            half_width_m = [2, 3]
            axis = [4, 0, -3]
            [pointing]
            sigma_deg = 45
            bias_sigma_deg = 90
            [controller]
            terminal_weight = 10
            impulse_weight = 0.25
            probability = 0.9
            forgetting = 0.5
            risk = 0.01
            [truth]
            pointing_bias_deg = [0, 90, -180]
            noise_scale = 2
            missed_steps = [4, 1, 4]
            """)));
        (FlightSection flight, Truth truth) = (package.Flight, package.Simulation.Truth);
        Assert.Multiple(() =>
        {
            Assert.That(
                flight.Impulsive,
                Is.EqualTo(new ImpulsiveThrusters(new(0.1, 0, 0.3), new(1e-3, 2e-3, 3e-3), Vec3.All(4e-3), 5e-3)));
            Assert.That(
                flight.Electric,
                Is.EqualTo(new ElectricThrusters(new(1e-4, 2e-4, 3e-4), Vec3.All(1e-7), Vec3.All(2e-7), 2, 17)));
            Assert.That(flight.Navigation, Is.EqualTo(new NavigationErrors(0.5, 0.01, 0.002)));
            Assert.That(flight.Corridor, Is.EqualTo(new Corridor(Math.PI / 4, Math.PI / 3, 2, 3, new(0.8, 0, -0.6))));
            Assert.That(flight.Pointing, Is.EqualTo(new PointingErrors(Math.PI / 4, Math.PI / 2)));
            Assert.That(flight.Tuning, Is.EqualTo(new ControllerTuning(10, 0.25, 0.9, 0.5, 0.01)));
            Assert.That((truth.PointingBiasRad, truth.NoiseScale), Is.EqualTo((new Vec3(0, Math.PI / 2, -Math.PI), 2)));
            Assert.That(truth.MissedSteps, Is.EqualTo(new[] { 1, 4 }));
        });
    }

    [Test]
    public void Thrusters_whose_bounds_are_all_zero_are_absent()
    {
        FlightSection flight = Build(Parse(Halo, "electric.max_mps2=0", "controller.impulse_weight=1")).Flight;
        Assert.That((flight.Electric, flight.Model.Thrust), Is.EqualTo(((ElectricThrusters?)null, (BlockArray?)null)));
    }

    [TestCase("sequence=5", "sequence", "5")]
    [TestCase("spacecraft=ORION", "spacecraft", "\"ORION\"")]
    [TestCase("name=2028", "name", "\"2028\"")]
    [TestCase("name=a # b=c", "name", "\"a # b=c\"")]
    [TestCase("name='a\\b'", "name", "\"a\\\\b\"")]
    [TestCase("target.resonance=11:22", "target.resonance", "\"11:22\"")]
    [TestCase("target.period_days = 7.5", "target.period_days", "7.5")]
    [TestCase("window.after_perilune_s=-.5e3", "window.after_perilune_s", "-500")]
    [TestCase("chaser.position_m=[1e3, 0, -0.0]", "chaser.position_m", "[1000, 0, 0]")]
    public void An_override_takes_a_value_or_a_bare_word(string assignment, string name, string resolved) =>
        Assert.That(Parse(Halo, assignment).Setting(name), Is.EqualTo(resolved));

    [Test]
    public void An_override_replaces_the_choice_of_orbit_but_not_another_override()
    {
        Assert.That(Parse(Halo, "target.period_days=7").ToToml(), Does.Not.Contain("resonance"));
        Assert.That(
            () => Parse(Halo, "target.period_days=7", "target.resonance=4:1"),
            Throws.Exception.With.Message.Contains("Keep one"));
    }

    [Test]
    public void Overrides_can_turn_each_kind_of_target_into_the_next()
    {
        string[][] changes =
        [
            ["target.spk=a.bsp", "target.naif_id=-24"],
            ["target.family=l2-south", "target.resonance=9:2", "target.perilune_epoch=2028-01-01"],
            ["environment.model=cr3bp", "window.after_perilune_s=0"],
        ];
        string halo = changes.Aggregate(Dated, (text, change) => Parse(text, change).ToToml());
        Assert.That(halo, Is.EqualTo(Parse(Halo).ToToml()));

        Scenario dated = Parse(
            halo,
            "environment.model=ephemeris",
            "environment.kernel=data/de440.bsp",
            "target.oem=targets/new.oem",
            "window.start=2026-04-06T18:00:00Z");
        Assert.That(dated.ToToml(), Is.EqualTo(Parse(Dated).ToToml()));
        Assert.That(dated.Warnings, Has.One.Contains("target.resonance").And.One.Contains("left out"));
    }

    [TestCase("target.spk=a.bsp", "target.period_days=7", "only beside target.family")]
    [TestCase("environment.model=cr3bp", "window.steps=2", "target.oem: it applies only")]
    public void An_override_is_never_left_out_nor_the_target_itself(string first, string second, string fault) =>
        Assert.That(() => Parse(Dated, first, second), Throws.Exception.With.Message.Contains(fault));

    [TestCase("[target]", "eccentricity = 0.1\n[target]", "only with environment.model = \"er3bp\"")]
    [TestCase("400, 200, -200", "400,5, 200", "is read as 3 numbers")]
    public void What_may_be_a_slip_gets_a_warning(string part, string replacement, string warning) =>
        Assert.That(Parse(Halo.With(part, replacement)).Warnings, Has.One.Contains(warning));

    [TestCase(7, 1)]
    [TestCase(8, 0)]
    public void Fewer_than_two_bound_samples_a_step_get_a_warning(int samples, int warnings) => Assert.That(
        Parse(Halo, "electric.max_mps2=1e-4", $"electric.bound_samples={samples}").Warnings,
        Has.Count.EqualTo(warnings).And.All.Contains("Write at least 8"));

    [Test]
    public void Comments_may_fill_the_file() => Assert.That(
        Parse(string.Concat(Enumerable.Repeat("  # [a, b] = 'c\n\n", 25_000)) + Halo).ToToml(),
        Is.EqualTo(Parse(Halo).ToToml()));

    [TestCase("utf-8", 0)]
    [TestCase("latin1", 1)]
    public void A_name_in_a_guessed_code_page_gets_a_warning(string encoding, int warnings)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["s.toml"], "# ±\n" + Halo.With("short", "Größe"), Encoding.GetEncoding(encoding));
        var scenario = Scenario.Load(folder["s.toml"]);
        Assert.That((scenario.Setting("name"), scenario.Warnings.Count), Is.EqualTo(("\"Größe\"", warnings)));
    }

    [Test]
    public void A_syntax_error_in_a_guessed_code_page_says_so()
    {
        // In Shift JIS this name is one letter, whose second byte is a backslash.
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["s.toml"], Halo.With("short", "\u0095\\"), Encoding.Latin1);
        Assert.That(() => Scenario.Load(folder["s.toml"]), Throws.Exception.With.Message.Contains("save it as UTF-8"));
    }

    [TestCase(4, false)]
    [TestCase(1, true)]
    public void A_step_in_which_the_frame_turns_far_gets_a_warning(int steps, bool isWarned)
    {
        BuildResult built = PackageBuilder.Build(Parse(Halo, $"window.steps={steps}"));
        Assert.That(built.Warnings, isWarned ? Has.One.Contains("more than 90° in step 0") : Is.Empty);
    }

    [Test]
    public void The_resolved_scenario_builds_the_same_bytes()
    {
        UplinkPackage first = Build(Parse(
            Halo, "name=say \"é\\\"", "environment.model=er3bp", "corridor.axis=[3,0,1e-7]", "electric.max_mps2=3e-5"));
        UplinkPackage second = Build(Parse(first.Provenance.Scenario));
        Assert.That(
            PackageWriter.Write(second, StackForm.Full), Is.EqualTo(PackageWriter.Write(first, StackForm.Full)));
    }

    [TestCase("\"2026-04-06T18:00:00Z\"", "2026-04-06T18:00:00Z")]
    [TestCase("\"2026-04-06T18:00:00Z\"", "2026-04-06 18:00:00")]
    [TestCase("\"2026-04-06T18:00:00Z\"", "2026-04-06T20:00:00+02:00")]
    [TestCase("2026-04-06T18:00:00Z", "2026-096T18:00:37 TAI")]
    [TestCase("\"targets/new.oem\"", @"""targets\new.oem""")]
    [TestCase("\"targets/new.oem\"", @"""targets\\new.oem""")]
    [TestCase("\"data/de440.bsp\"", @"'data\de440.bsp'")]
    [TestCase("\"ephemeris\"", "\" Ephemeris\"")]
    [TestCase("7200", "7_200.0")]
    [TestCase("0.1\n", "[0.1, 0.1, 0.1]\n")]
    [TestCase(" = ", "\t=\t")]
    [TestCase("\n", " \t\n")]
    public void Another_spelling_gives_the_same_scenario(string part, string spelling) =>
        Assert.That(Parse(Dated.With(part, spelling)).ToToml(), Is.EqualTo(Parse(Dated).ToToml()));

    [TestCase("2026-04-06T18:00:00.123456789Z")]
    [TestCase("2016-12-31T23:59:60.500Z")]
    public void A_TOML_date_time_keeps_every_digit(string epoch) =>
        Assert.That(
            Parse(Dated.With("\"2026-04-06T18:00:00Z\"", epoch)).Setting("window.start"), Is.EqualTo($"\"{epoch}\""));

    [Test]
    public void Dotted_keys_and_inline_tables_read_like_tables()
    {
        string text = "corridor = { half_width_m = 2 }\ntruth.noise_scale = 3\n" + Halo;
        Assert.That(
            Parse(text).ToToml(), Is.EqualTo(Parse(Halo, "corridor.half_width_m=2", "truth.noise_scale=3").ToToml()));
    }

    [TestCase("utf-8", true)]
    [TestCase("utf-16", true)]
    [TestCase("utf-16", false)]
    [TestCase("utf-16BE", true)]
    [TestCase("latin1", false)]
    public void A_file_as_Windows_saves_it_builds_the_same_bytes(string encodingName, bool hasMark)
    {
        using var folder = new ScratchFolder();
        var encoding = Encoding.GetEncoding(encodingName);
        string text = "# Größe ±5°\r\n" + Halo.With("l2-south", "L2-South").With("cr3bp", "CR3BP").With("\n", "\r\n");
        File.WriteAllBytes(folder["s.toml"], [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text)]);
        Assert.That(
            PackageWriter.Write(Build(Scenario.Load(folder["s.toml"])), StackForm.Factored),
            Is.EqualTo(PackageWriter.Write(Build(Parse(Halo)), StackForm.Factored)));
    }

    [Test]
    public void A_locale_with_a_decimal_comma_changes_nothing()
    {
        string[] overrides = ["window.after_perilune_s=-.5", "target.period_days=7.5"];
        string expected = Parse(Halo, overrides).ToToml();
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NegativeSign) = (",", "−");

        // NUnit puts the culture back after each test.
        CultureInfo.CurrentCulture = comma;
        Assert.That(Parse(Halo, overrides).ToToml(), Is.EqualTo(expected));
    }

    [Test]
    public void Paths_are_relative_to_the_scenario() => Assert.That(
        Scenario.Parse(Dated, "s.toml", "plans").Files,
        Is.EqualTo(new[] { Path.Combine("plans", "data/de440.bsp"), Path.Combine("plans", "targets/new.oem") }));

    [TestCaseSource(typeof(ExampleScenarios), nameof(ExampleScenarios.Names))]
    public void A_new_scenario_says_the_same_as_its_example(string name) => Assert.That(
        Parse(ExampleScenarios.Commented(name)).ToToml(), Is.EqualTo(Scenario.Load(Folders.Scenario(name)).ToToml()));

    [Test]
    public void A_new_scenario_says_which_controllers_use_each_table_and_each_tuning_key()
    {
        string text = ExampleScenarios.Commented("paper-hybrid");
        foreach (string table in Keys.All.Select(key => key.Table).Where(Keys.IsTable).Distinct())
        {
            Assert.That(text, Does.Match($@"\n## .*(controller|guarded).*\n(# )?\[{table}\]\n"), table);
        }

        Assert.That(
            Keys.All.Where(key => key.Table == "controller").Append(Keys.BoundSamples).Select(key => key.Meaning),
            Is.All.Matches("^For (nominal and robust|robust|guarded): "));
    }

    [Test]
    public void The_manual_has_every_key_with_its_default()
    {
        string[] manual = File.ReadAllLines(Path.Combine(Folders.Repository, "docs", "scenario.md"));
        foreach (ScenarioKey key in Keys.All.Concat(LegKeys.Any.All))
        {
            string name = LegKeys.Covers(key.Name) ? key.ShortName : key.Name;
            string start = $"| `{name}` | {(key.Default is null ? "" : $"`{key.Default}`")}";
            Assert.That(manual, Has.Some.StartsWith(start), key.Name);
        }
    }

    private static UplinkPackage Build(Scenario scenario) => PackageBuilder.Build(scenario).Package;
}
