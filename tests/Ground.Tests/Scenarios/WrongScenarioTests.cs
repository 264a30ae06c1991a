using Nrho.Contracts;
using Nrho.Ground.Products.Building;
using static Nrho.Ground.Tests.Scenarios.SampleScenarios;

namespace Nrho.Ground.Tests.Scenarios;

/// <summary>Each refusal gives the file, the line, the key and the cure.</summary>
public sealed class WrongScenarioTests
{
    [TestCase("duration_s", "duraton_s", "s.toml:8: window.duraton_s", "Did you mean window.duration_s?")]
    [TestCase("steps", "Steps", "s.toml:9: window.Steps", "Did you mean window.steps?")]
    [TestCase("steps = 4", "risk = 0.1", "s.toml:9: window.risk", "belongs under [controller]")]
    [TestCase("steps = 4", "sequence = 2", "s.toml:9: window.sequence", "above the first table")]
    [TestCase("steps = 4", "zzzzzz = 4", "s.toml:9: window.zzzzzz", "The keys here are after_perilune_s, start")]
    [TestCase(
        "duration_s", "duration_h", "s.toml:8: window.duration_h", "unit suffix is wrong or missing. Write duration_s")]
    [TestCase("position_m", "position", "s.toml:11: chaser.position", "Write position_m")]
    [TestCase("[chaser]", "[chasser]", "s.toml:10: [chasser]", "Did you mean [chaser]?")]
    [TestCase("[chaser]", "[[chaser]]", "s.toml:10: [[chaser]]", "Write [chaser]")]
    [TestCase("steps = 4", "steps = 4\nsteps = 5", "s.toml:10: window.steps", "set already, at s.toml:9")]
    [TestCase("duration_s = 7200\n", "", "s.toml:7: window.duration_s", "Add a line like duration_s = 43200")]
    [TestCase("model = \"cr3bp\"\n", "", "s.toml:2: environment.model", "missing")]
    [TestCase("max_mps = 0.1", "sigma_mps = 0.1", "s.toml:13: impulsive.max_mps", "missing")]
    public void Refuses_a_wrong_name(string part, string replacement, string start, string cure) =>
        AssertRefused(Halo.With(part, replacement), start, cure);

    [TestCase("nan", "not a finite number")]
    [TestCase("-inf", "not a finite number")]
    [TestCase("NaN", "Write a finite number")]
    [TestCase("0", "out of range. Write a number from 1 to 2592000")]
    [TestCase("true", "not a number")]
    [TestCase("[7200]", "is a list")]
    [TestCase("", "the value is missing")]
    [TestCase("\"7200\"", "quoted number")]
    [TestCase("7200,5", "decimal comma")]
    [TestCase("\"7200,5\"", "decimal comma")]
    [TestCase("7,200", "thousands separator")]
    [TestCase("7200 s", "the unit 's'")]
    [TestCase("2h", "the unit 'h'")]
    [TestCase("\"120 min\"", "the unit 'min'")]
    [TestCase("7200.", "a digit on both sides")]
    [TestCase("07200", "leading zero")]
    [TestCase("−7200", "typographic")]
    public void Refuses_a_wrong_number(string value, string cause)
    {
        AssertRefused(Halo.With("7200", value), "s.toml:8: ", cause);
        AssertRefused(Halo.With("7200", value), "s.toml:8: ", "duration_s");
    }

    [TestCase("steps = 4", "steps = 4.5", "s.toml:9: window.steps", "not a whole number")]
    [TestCase("steps = 4", "steps = 401", "s.toml:9: window.steps", "from 1 to 400")]
    [TestCase("400, 200, -200", "400, 200", "s.toml:11: chaser.position_m", "has 2 entries")]
    [TestCase("400, 200, -200", "400, nan, 0", "s.toml:11: chaser.position_m", "not a finite number")]
    [TestCase("0.1, -0.1, 0.1", "0,1, -0,1, 0,1", "s.toml:12: chaser.velocity_mps", "decimal comma")]
    [TestCase("-200]", "-200", "s.toml:11: position_m", "the list is not closed")]
    [TestCase("-0.1, 0.1]", "\n-0.1, 0.1 # z", "s.toml:12: velocity_mps", "the list is not closed")]
    [TestCase("[400, 200, -200]", "400, 200, -200", "s.toml:11: position_m", "needs brackets")]
    [TestCase("\"cr3bp\"", "\"cr4bp\"", "s.toml:3: environment.model", "one of \"cr3bp\", \"er3bp\", \"ephemeris\"")]
    [TestCase("\"cr3bp\"", "cr3bp", "s.toml:3: model", "Write \"cr3bp\"")]
    [TestCase("\"cr3bp\"", "“cr3bp”", "s.toml:3: model", "typographic")]
    [TestCase("\"9:2\"", "9:2", "s.toml:6: resonance", "Write \"9:2\"")]
    [TestCase("\"9:2\"", "\"9:0\"", "s.toml:6: target.resonance", "such as \"9:2\"")]
    [TestCase("\"short\"", "\"a\\nb\"", "s.toml:1: name", "printable")]
    [TestCase("max_mps = 0.1", "max_mps = -0.1", "s.toml:14: impulsive.max_mps", "Write 0, or a number from 1e-9")]
    public void Refuses_a_wrong_value(string part, string replacement, string start, string cure) =>
        AssertRefused(Halo.With(part, replacement), start, cure);

    [TestCase("[window]", "period_days = 7\n[window]", "s.toml:6: target.resonance", "beside target.period_days")]
    [TestCase("resonance = \"9:2\"\n", "", "s.toml:4: [target] needs one of", "period_days")]
    [TestCase("steps = 4", "start = 2028-01-01", "s.toml:9: window.start", "only with environment.model")]
    [TestCase(
        "400, 200, -200", "100, 200, 0", "s.toml:11: chaser.position_m", "outside the corridor, 118.9 m beyond its +y")]
    [TestCase("400, 200, -200", "-1, 0, 0", "s.toml:11: chaser.position_m", "1 m beyond its base")]
    [TestCase("max_mps = 0.1", "max_mps = 0", "s.toml:14: impulsive.max_mps", "no thrusters")]
    [TestCase("[impulsive]\nmax_mps = 0.1", "", "s.toml: impulsive.max_mps", "no thrusters")]
    [TestCase(
        "max_mps = 0.1", "max_mps = 0.1\nmin_mps = 0.2", "s.toml:15: impulsive.min_mps", "no impulse could be fired")]
    [TestCase("resonance = \"9:2\"", "period_days = 20", "s.toml:6: target.period_days", "from 2.1112 to 14.832 days")]
    [TestCase("resonance = \"9:2\"", "period_days = 5", "s.toml:6: target.period_days", "passes through the Moon")]
    public void Refuses_keys_that_do_not_fit_together(string part, string replacement, string start, string cure) =>
        AssertRefused(Halo.With(part, replacement), start, cure);

    [TestCase("controller.impulse_weight=0", "makes impulses free")]
    [TestCase("controller.impulse_weight=1", "makes electric thrust free")]
    [TestCase("controller.terminal_weight=0", "out of range")]
    [TestCase("corridor.axis=[0,0,0]", "no direction")]
    [TestCase("corridor.half_angle_deg=90", "from 0.01 to 89.99")]
    [TestCase("truth.missed_steps=[5]", "there is no step 5")]
    [TestCase("environment.mu_moon_km3ps2=4e9", "of the mass")]
    [TestCase("controller.max_speed_mps=1", "unknown. The keys here are terminal_weight")]
    [TestCase("window.setps=5", "Did you mean window.steps?")]
    [TestCase("window.risk=0.1", "Did you mean controller.risk?")]
    [TestCase("chaser.isp_s=290", "Did you mean impulsive.isp_s or electric.isp_s?")]
    [TestCase("thrusters.count=4", "unknown. The tables are environment")]
    [TestCase("window.step=5", "Did you mean window.steps?")]
    [TestCase("window.steps", "table.key=value")]
    [TestCase("window.steps=", "table.key=value")]
    [TestCase("window.duration_s=2h", "the unit 'h'")]
    [TestCase("chaser.position_m=400,0,0", "needs brackets")]
    public void Blames_an_override_by_its_text(string assignment, string cure) =>
        AssertRefused(Halo, $"--set {assignment}: ", cure, "electric.max_mps2=1e-4", assignment);

    [TestCase("2026-04-06T18:00:00Z", "04/06/2026", "s.toml:8: window.start", "04/06/2026")]
    [TestCase("start = \"2026-04-06T18:00:00Z\"\n", "", "s.toml:7: window.start", "missing")]
    [TestCase("kernel = \"data/de440.bsp\"\n", "", "s.toml:2: environment.kernel", "missing")]
    [TestCase("oem =", "spk =", "s.toml:5: target.naif_id", "missing")]
    [TestCase("[window]", "spk = \"a.bsp\"\n[window]", "s.toml:7: target.spk", "beside target.oem")]
    [TestCase("[window]", "period_days = 7\n[window]", "s.toml:7: target.period_days", "only beside target.family")]
    [TestCase("steps = 4", "after_perilune_s = 0", "s.toml:8: window.start", "beside window.after_perilune_s")]
    [TestCase(
        "oem = \"targets/new.oem\"",
        "family = \"l2-south\"\nperiod_days = 7",
        "s.toml:5: target.perilune_epoch",
        "missing")]
    public void Refuses_a_wrong_dated_scenario(string part, string replacement, string start, string cure) =>
        AssertRefused(Dated.With(part, replacement), start, cure);

    [Test]
    public void Refuses_a_target_that_coasts_into_the_Moon() => AssertRefused(
        Halo,
        "--set window.duration_s",
        "passes through the Moon",
        "environment.model=er3bp",
        "environment.eccentricity=0.3",
        "target.perilune_altitude_km=1",
        "window.after_perilune_s=-40000",
        "window.duration_s=43200");

    [Test]
    public void Lists_every_fault_at_once()
    {
        string text = Halo.With("7200", "nan").With("steps", "stepps");
        Assert.That(
            () => Parse(text), Throws.Exception.With.Message.Contains("s.toml:8").And.Message.Contains("s.toml:9"));
    }

    [Test]
    public void Refuses_a_text_that_ends_within_an_escape() => AssertRefused("name = \"a\\", "s.toml:1: ", "not TOML");

    [Test]
    public void Refuses_an_empty_scenario() => AssertRefused("# nothing\n", "s.toml: ", "nrho-ground new");

    [TestCase("a = ", "[")]
    [TestCase("a = ", "{b = ")]
    [TestCase("a", ".a")]
    [TestCase("a = ", "9")]
    [TestCase("", "?\n")]
    [TestCase("", "a = 1\n")]
    [TestCase("kernel = \"", "\\")]
    public void Refuses_a_long_run_of_one_pattern_in_a_short_message(string start, string pattern)
    {
        string text = start + string.Concat(Enumerable.Repeat(pattern, 20_000));
        Assert.That(() => Parse(text), Throws.TypeOf<InputException>().With.Message.Length.LessThan(3000));
    }

    [TestCase("[]")]
    [TestCase("?\n")]
    [TestCase("a=1\n")]
    [TestCase("a='#'?")]
    public void Refuses_a_mebibyte_of_garbage_in_little_memory(string pattern)
    {
        string text = Halo + string.Concat(Enumerable.Repeat(pattern, 1_000_000 / pattern.Length));
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(text, "s.toml:", "Check that this is the right file");
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(30_000_000));
    }

    private static void AssertRefused(string text, string start, string cure, params string[] overrides) => Assert.That(
        () => PackageBuilder.Build(Parse(text, overrides)),
        Throws.TypeOf<InputException>().With.Message.StartsWith(start).And.Message.Contains(cure));
}
