using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsCheck;
using Nrho.Contracts;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Ephemerides;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Cli.Packages;
using Nrho.Ground.Cli.Planning;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.Ground.Products.Surveys;
using Nrho.TestSupport;
using Nrho.TestSupport.Ephemerides;

namespace Nrho.Ground.Tests.Planning;

[NonParallelizable]
public sealed class SurveyTests
{
    private static readonly string Window = Folders.Scenario("gateway-apolune");

    [Test]
    public void Cells_come_in_order_and_alike_on_any_threads_and_the_best_one_builds()
    {
        using var folder = new ScratchFolder();
        ToolResult Survey(int threads) => Run(
            "survey", Window, "--set", "window.steps=30", "--vary", "window.after_perilune_s=-300..200000/2",
            "--vary", "window.duration_s=-19600..20400/3",
            "--threads", $"{threads}", "--out", folder[$"{threads}"], "--json");
        (ToolResult one, ToolResult many) = (Survey(1), Survey(5));
        Assert.That((one.ExitCode, one.Output), Is.EqualTo((0, many.Output)));
        Assert.That(one.Error, Does.Contain("6 of 6 cells"));
        foreach (string file in (string[])["survey.csv", "survey.json", "survey.svg", "report.html"])
        {
            Assert.That(
                File.ReadAllBytes(folder[$"1/{file}"]), Is.EqualTo(File.ReadAllBytes(folder[$"5/{file}"])), file);
        }

        string[] rows = File.ReadAllLines(folder["1/survey.csv"]);
        Assert.That(
            rows.Select(row => string.Join(',', row.Split(',')[..3])),
            Is.EqualTo(new[]
            {
                "window.after_perilune_s,window.duration_s,feasible", "-300,-19600,false", "-300,400,false",
                "-300,20400,true", "200000,-19600,false", "200000,400,false", "200000,20400,true",
            }));
        Assert.That(rows[1], Does.Contain("out of range"));
        Assert.That(rows[2], Does.Contain("no plan keeps the rule"));
        JsonArray cells = one.Json["cells"]!.AsArray();
        Assert.That((double)cells[2]!["perilune_s"]!, Is.EqualTo(300).Within(2));
        Assert.That(cells[5]!["perilune_s"], Is.Null);
        Assert.That(
            File.ReadAllText(folder["1/survey.svg"]), Does.Contain("no plan").And.Contain("perilune in the flight"));

        JsonNode best = one.Json["best"]![0]!;
        string[] options = ((string)best["build"]!).Split(' ')[^8..^1];
        Assert.That(one.Json["best"]!.AsArray().Select(cell => ((string)cell!["build"]!).Split(' ')[^1]), Is.Unique);
        JsonNode built = Run(["build", Window, .. options, folder["best.uplink"], "--json"]).Json["plan"]!;
        Assert.That((double)best["delta_v_mps"]!, Is.EqualTo(cells.Min(cell => (double?)cell!["delta_v_mps"])));
        Assert.That(built.AsObject().All(field => JsonNode.DeepEquals(field.Value, best[field.Key])));
    }

    [Test]
    public void A_survey_without_any_plan_fails_and_points_to_a_cell_that_can_be_planned()
    {
        ToolResult result = Run("survey", Window, "--set", "window.steps=4", "--vary", "window.duration_s=-9..200/2");
        Assert.That((result.ExitCode, result.Output.Contains("no plan in any of 2 cells")), Is.EqualTo((1, true)));
        Assert.That(result.Output, Does.EndWith("--set window.duration_s=200 --out gateway-apolune-2\n"));
    }

    [Test]
    public void A_fault_in_one_cell_is_that_cells_reason()
    {
        SurveyCell cell = SurveyCell.Plan(3, () => throw new InvalidOperationException("one\ntwo"));
        Assert.That((cell.Outcome, cell.Reason), Is.EqualTo((CellOutcome.Failed, "a fault in this tool: one two")));
    }

    [Test]
    public void Cells_share_their_orbit_unless_they_differ_in_it()
    {
        using var folder = new ScratchFolder();
        string kernel = $"environment.kernel='{ToySky.WriteKernel(folder["toy.bsp"])}'";
        Scenario[] cells =
        [
            .. from setting in (string[])["window.after_perilune_s=9", "window.steps=9", "target.period_days=7"]
               select Scenario.Load(Folders.Scenario("gateway-2028"), kernel, setting),
        ];
        HaloOrbit[] orbits = [.. cells.Select(HaloTarget.FindOrbit)];
        Assert.That(orbits[1], Is.SameAs(orbits[0]));
        Assert.That(orbits[2].PeriodDays, Is.EqualTo(7).Within(1e-6));

        DatedHalo first = Dated(0, "2028-03-15T12:00:00Z");
        Assert.That(Dated(1, "2028-03-15T12:00:00Z"), Is.SameAs(first));
        Assert.That(Dated(1, "2028-03-16T12:00:00Z").StateAt(0), Is.Not.EqualTo(first.StateAt(0)));

        DatedHalo Dated(int cell, string perilune) =>
            OrbitMemory.Correct(orbits[cell], new(cells[cell]), Epoch.Parse(perilune), (2, 2));
    }

    [Test]
    public void A_stopped_survey_keeps_what_it_has_planned()
    {
        using var stop = new CancellationTokenSource();
        var survey = new Survey(Window, ["window.steps=8"], ["window.duration_s=30000..40000/3"]);
        Assert.That(
            survey.Run(1, _ => stop.Cancel(), stop.Token).Select(cell => cell.Outcome),
            Is.EqualTo(new[] { CellOutcome.Feasible, CellOutcome.NotPlanned, CellOutcome.NotPlanned }));
    }

    [TestCase("", "9000..30000/2", true)]
    [TestCase("duration_s = -1", "-5..30000/2", true)]
    [TestCase("duration_s = -1", "-5..-2/2", false)]
    [TestCase("durations = 1", "9000..30000/2", false)]
    public void A_range_may_supply_a_key_that_the_file_lacks_or_has_wrong(string line, string range, bool serves)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder["a.toml"], Regex.Replace(File.ReadAllText(Window), "(?m)^duration_s.*", line));
        Survey Open() => new(folder["a.toml"], [], [$"window.duration_s={range}", "window.steps=8..8/1"]);
        if (serves)
        {
            Assert.That(Open().Run(1, _ => { }, default)[1].Outcome, Is.EqualTo(CellOutcome.Feasible));
        }
        else
        {
            Assert.That(Open, Throws.TypeOf<InputException>().With.Message.StartsWith(folder["a.toml"]));
        }
    }

    [Test]
    public void Warns_of_a_guessed_code_page_as_build_does()
    {
        using var folder = new ScratchFolder();
        string text = Regex.Replace(File.ReadAllText(Window), "(?m)^name.*", "name = \"Größe\"");
        File.WriteAllText(folder["a.toml"], text, Encoding.Latin1);
        Assert.That(new Survey(folder["a.toml"], [], ["window.steps=8..9/2"]).Warnings, Has.One.Contains("1252"));
    }

    [TestCase("chaser.position_m", 1)]
    [TestCase("impulsive.max_mps", 0)]
    [TestCase("window.duration_s", 0)]
    public void Warns_where_one_number_replaces_a_lists_unequal_entries(string key, int warnings) => Assert.That(
        new Survey(Window, [], [$"{key}=100..200/2"]).Warnings, Has.Exactly(warnings).Contains("all 3 entries"));

    [TestCase("chaser.position_m[0]=1..2/2", "no key for one entry. Write chaser.position_m.")]
    [TestCase("chaser.position_m.x=1..2/2", "no key for one entry. Write chaser.position_m.")]
    [TestCase("window.duration_s=1..2", "not a range")]
    [TestCase("window.duration_s=1...2/3", "not a range")]
    [TestCase("window.duration_s=1..2/0", "COUNT is")]
    [TestCase("window.duration_s=1..2/2.5", "COUNT is")]
    [TestCase("window.duration_s=1..2/1", "both ends")]
    [TestCase("window.duration_s=2..2/3", "the same")]
    [TestCase("window.duration_s=1h..2h/3", "not a number")]
    [TestCase("window.duration_s=1..nan/3", "not a number")]
    [TestCase("window.duraton_s=1..2/3", "window.duration_s")]
    [TestCase("environment.model=1..2/2", "neither a number nor an epoch")]
    [TestCase("window.start=2028-02-30T00:00:00Z..2028-03-01T00:00:00Z/2", "--vary")]
    [TestCase("electric.isp_s=-2..-1/2", "No cell could be planned")]
    [TestCase("window.steps=1..2/2 window.steps=3..4/2", "another --vary")]
    [TestCase("window.steps=1..2/2 sequence=3..4/2 window.duration_s=1..2/2", "one or two keys")]
    [TestCase("window.duration_s=1..2/100001", "100,000")]
    [TestCase("window.duration_s=1..2/99999999999999999999", "100,000")]
    [TestCase("window.duration_s=1..2/65536 window.after_perilune_s=1..2/65536", "100,000")]
    public void A_wrong_range_is_refused(string ranges, string cause)
    {
        ToolResult result =
            Run(["survey", Window, .. ranges.Split(' ').SelectMany(range => new[] { "--vary", range })]);
        Assert.That(result.ExitCode, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain(cause));
    }

    [TestCase("chaser.mass_kg=-0.1..0.3/5", "-0.1 0 0.1 0.2 0.3")]
    [TestCase("impulsive.max_mps=3e-2..1e-2/3", "0.03 0.02 0.01")]
    [TestCase("window.steps=7..7/1", "7")]
    [TestCase(
        "window.start=2016-12-31T23:59:59Z..2017-01-01T00:00:00Z/3",
        "2016-12-31T23:59:59.000Z 2016-12-31T23:59:60.000Z 2017-01-01T00:00:00.000Z")]
    public void Values_are_written_as_a_person_would(string range, string values)
    {
        var axis = SurveyAxis.Parse(range, Scenario.Load(Window));
        Assert.That(string.Join(' ', Enumerable.Range(0, axis.Count).Select(axis.TextAt)), Is.EqualTo(values));
    }

    [Test]
    public void Values_are_evenly_spaced_between_exact_ends()
    {
        var scenario = Scenario.Load(Window);
        foreach ((double from, double to, int count) in
            Gen.Select(Gen.Double[-1e6, -1e-3], Gen.Double[1e-3, 1e6], Gen.Int[2, 50]).Cases(100))
        {
            string range = $"window.after_perilune_s={from:R}..{to:R}/{count}";
            var axis = SurveyAxis.Parse(range, scenario);

            Assert.That((axis.NumberAt(0), axis.NumberAt(count - 1)), Is.EqualTo((from, to)), range);
            Assert.That(
                Enumerable.Range(1, count - 1)
                    .Select(i => (axis.NumberAt(i) - axis.NumberAt(i - 1)) * (count - 1) / (to - from)),
                Is.All.EqualTo(1).Within(1e-10),
                range);
        }
    }

    private static ToolResult Run(params string[] arguments) =>
        Tool.RunInProcess([new SurveyCommand(), new BuildCommand()], arguments);
}
