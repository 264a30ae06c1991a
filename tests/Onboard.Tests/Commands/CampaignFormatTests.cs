using System.Text.Json.Nodes;
using Nrho.Contracts.Model.Rules;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Onboard.Simulation.Flights;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

/// <summary>CampaignFormat1 holds what release 1.0.0 wrote: a whole shard, a torn one, and their runs.csv.</summary>
public class CampaignFormatTests : CommandTests
{
    private string[] Campaign =>
    [
        "campaign", Plan, "--runs", "6", "--controller", "nominal,robust", "--seed", "5",
        "--set", "truth.noise_scale=0.5",
    ];

    [SetUp]
    public void CopyFixture()
    {
        string fixture = Path.Combine(Folders.Repository, "tests", "Onboard.Tests", "Commands", "CampaignFormat1");
        foreach (string file in Directory.EnumerateFiles(fixture, "*", SearchOption.AllDirectories))
        {
            string copy = Scratch[Path.GetRelativePath(fixture, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy, overwrite: true);
        }
    }

    [Test]
    public void Resumes_and_merges_folders_of_format_1()
    {
        ToolResult resumed = Succeed([.. Campaign, "--shard", "1/2", "--out", Scratch["torn"]]);
        Succeed("merge", Scratch["whole"], Scratch["torn"], "--out", Scratch["all"]);

        Assert.That(resumed.Error, Does.Contain("Resuming: 1 of 3"));
        Assert.That(DeltaV("all/runs.csv"), Is.EqualTo(DeltaV("runs.csv")).Within(1e-6));
        Assert.That(ReadCsv("all/runs.csv")[3], Is.SupersetOf(ReadCsv("runs.csv")[3]), "It is the torn folder's run.");
        Assert.That(Read("all/runs.csv"), Does.StartWith(File.ReadLines(Scratch["runs.csv"]).First() + ","));
        Assert.That((Version("whole"), Version("torn"), Version("all")), Is.EqualTo((1, 2, 2)));

        IEnumerable<double> DeltaV(string file) => ReadCsv(file).Select(row => Number(row["delta_v_mps"]));
    }

    [Test]
    public void Old_runs_get_the_verdict_of_new_ones_and_no_figure_that_they_lack()
    {
        Succeed([.. Campaign, "--shard", "1/2", "--out", Scratch["torn"]]);
        JsonNode mixed = Succeed("merge", Scratch["whole"], Scratch["torn"], "--out", Scratch["all"], "--json").Json;
        JsonNode fresh = Succeed([.. Campaign, "--out", Scratch["fresh"], "--json"]).Json;

        Assert.That(
            Verdicts("all"), Is.EqualTo(Verdicts("fresh")).And.Some.StartsWith("true").And.Some.Contains("arrival"));
        Assert.That(
            ReadCsv("all/runs.csv").Select(
                row => row["closest_approach_m"] == "" && row["speed_before_impulse_mps"] == ""),
            Is.EqualTo(ReadCsv("all/runs.csv").Select(row => Number(row["run"]) < 4)));
        Assert.That(mixed["controllers"]!["robust"]!["closest_approach_m"], Is.Null);
        Assert.That(fresh["controllers"]!["robust"]!["closest_approach_m"], Is.Not.Null);
        Assert.That(Read("all/report.html"), Does.Contain("4 runs in format 1"));

        string[] Verdicts(string folder) =>
        [
            .. ReadCsv($"{folder}/runs.csv")
                .Select(row => $"{row["success"]} {row["broken"]} {row["left_without_warning"]}"),
        ];
    }

    [Test]
    public void Shards_of_format_1_alone_merge_into_format_1()
    {
        // The whole shard, as the only one of a shorter campaign.
        File.WriteAllText(
            Scratch["whole/campaign.json"],
            Read("whole/campaign.json").Replace("\"runs\": 6", "\"runs\": 3").Replace("\"count\": 2", "\"count\": 1"));

        ToolResult merged = Run("merge", Scratch["whole"], "--out", Scratch["all"], "--require-success", "1");

        Assert.That((merged.ExitCode, Version("all")), Is.EqualTo((1, 1)));
        Assert.That(
            File.ReadAllBytes(Scratch["all/runs.journal"]),
            Is.EqualTo(File.ReadAllBytes(Scratch["whole/runs.journal"])));
        Assert.That(Read("all/report.html"), Does.Contain("±30° by ±30°"));
    }

    // The flags are 1 for a kept corridor and 4 for a lost promise.
    [TestCase(0, Forewarning.NotGiven)]
    [TestCase(4, Forewarning.Unrecorded)]
    [TestCase(5, Forewarning.NotNeeded)]
    public void A_lost_promise_of_format_1_is_not_taken_for_a_warning(byte flags, Forewarning expected)
    {
        using var reader = new BinaryReader(new MemoryStream([flags, .. new byte[66]]));
        FlightRule[] rules = [new CorridorRule(FourSteps.Flight.Corridor), ArrivalRule.Default];

        Assert.That(
            FlightCodec.Read(reader, 0, [new("window", 1, 1, rules)]).Metrics.Forewarning, Is.EqualTo(expected));
    }

    private int Version(string folder) => (int)JsonNode.Parse(Read($"{folder}/campaign.json"))!["format_version"]!;
}
