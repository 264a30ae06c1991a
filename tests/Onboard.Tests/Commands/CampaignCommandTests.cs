using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

public class CampaignCommandTests : CommandTests
{
    private string[] Campaign => ["campaign", Plan, "--runs", "50", "--controller", "robust,guarded", "--seed", "5"];

    [Test]
    public void Threads_and_shards_change_nothing_but_the_step_times()
    {
        JsonNode one = Succeed([.. Campaign, "--threads", "1", "--out", Scratch["one"], "--json"]).Json;
        JsonNode many = Succeed([.. Campaign, "--threads", "7", "--json"]).Json;
        JsonNode merged = Succeed("merge", Shard(2), Shard(0), Shard(1), "--out", Scratch["all"], "--json").Json;

        Assert.That(Read("all/runs.csv"), Is.EqualTo(Read("one/runs.csv")));
        Assert.That(Read("all/paths.svg"), Is.EqualTo(Read("one/paths.svg")));
        Assert.That(new[] { Untimed(many), Untimed(merged) }, Is.All.EqualTo(Untimed(one)));
    }

    [Test]
    public void A_merge_has_the_step_times_of_all_its_shards()
    {
        string[] shards = [Shard(0), Shard(1), Shard(2)];
        Succeed(["merge", .. shards, "--out", Scratch["all"]]);

        Assert.That(WorstStepUs(Scratch["all"]), Is.EqualTo(shards.Max(WorstStepUs)));

        static double WorstStepUs(string folder) => (double)JsonNode.Parse(
            File.ReadAllText(Path.Combine(folder, "summary.json")))!["controllers"]!["robust"]!["step_us"]!["max"]!;
    }

    [Test]
    public void Replay_flies_any_run_again()
    {
        JsonNode summary =
            Succeed([.. Campaign, "--set", "truth.noise_scale=2", "--out", Scratch["out"], "--json"]).Json;
        List<Dictionary<string, string>> rows = ReadCsv("out/runs.csv");

        JsonNode again =
            Succeed("replay", Plan, "--seed", "5", "--run", "37", "--set", "truth.noise_scale=2", "--json").Json;

        Assert.That((rows[87]["controller"], rows[87]["run"]), Is.EqualTo(("guarded", "37")));
        Assert.That(again["delta_v_mps"]!.ToJsonString(), Is.EqualTo(rows[87]["delta_v_mps"]));
        Assert.That(rows[37]["impulse_bias_mps"], Is.EqualTo(rows[87]["impulse_bias_mps"]), "the same errors for both");
        Assert.That(
            (double)summary["controllers"]!["robust"]!["miss_m"]!["mean"]!,
            Is.EqualTo(rows[..50].Average(row => double.Parse(row["miss_m"], CultureInfo.InvariantCulture)))
                .Within(1e-9));
        Assert.That(Read("out/report.html"), Does.Match(@"--seed 5 --run \d+ --set truth.noise_scale=2"));
    }

    [TestCase("--seed", "6", "--seed 0, not 6")]
    [TestCase("--controller", "robust", "--controller guarded, not robust")]
    [TestCase("--shard", "0/2", "--shard 0/1, not 0/2")]
    [TestCase("--set", "truth.noise_scale=2", "--set (none), not truth.noise_scale=2")]
    public void Leaves_a_campaign_of_other_settings_as_it_is(string option, string value, string message)
    {
        string[] campaign = ["campaign", Plan, "--runs", "2", "--out", Scratch["out"]];
        Succeed(campaign);
        string[] before = Snapshot("out");

        AssertRefused(Run([.. campaign, option, value]), message);
        Assert.That(Snapshot("out"), Is.EqualTo(before));
    }

    [Test]
    public void Leaves_other_results_as_they_are()
    {
        string other = Save(FourSteps with { Identity = FourSteps.Identity with { Sequence = 2 } }, "other.uplink");
        Succeed("campaign", Plan, "--runs", "2", "--out", Scratch["campaign"]);
        Succeed("replay", Plan, "--out", Scratch["replay"]);
        string[] before = [.. Snapshot("campaign"), .. Snapshot("replay")];

        AssertRefused(Run("campaign", other, "--runs", "2", "--out", Scratch["campaign"]), "SHA-256");
        AssertRefused(Run("campaign", Plan, "--runs", "3", "--out", Scratch["campaign"]), "--runs 2, not 3");
        AssertRefused(Run("campaign", Plan, "--runs", "2", "--out", Scratch["replay"]), "left as it is");
        AssertRefused(Run("replay", Plan, "--out", Scratch["campaign"]), "left as it is");
        Assert.That(Snapshot("campaign").Concat(Snapshot("replay")), Is.EqualTo(before));
    }

    [TestCase("\"format_version\": 2", "\"format_version\": 3", "format version 3")]
    [TestCase("\"rule\": \"arrival\"", "\"rule\": \"other\"", "damaged")]
    [TestCase("\"rule\": \"arrival\",", "", "damaged")]
    [TestCase("\"flight\"", "\"other\"", "damaged")]
    [TestCase("\"count\": 3", "\"count\": 0", "damaged")]
    [TestCase("\"seed\": 5,", "", "damaged")]
    [TestCase("\"set\": []", "\"set\": null", "damaged")]
    [TestCase("{", "[", "damaged")]
    public void Refuses_a_manifest_that_it_cannot_read(string old, string changed, string message)
    {
        string shard = Shard(0);
        File.WriteAllText(Scratch["0/campaign.json"], Read("0/campaign.json").Replace(old, changed));

        AssertRefused(Run("merge", shard, "--out", Scratch["all"]), message);
    }

    [Test]
    public void Merge_names_what_is_amiss()
    {
        (string first, string last) = (Shard(0), Shard(2));
        Succeed([.. Campaign[..^1], "6", "--shard", "1/3", "--out", Scratch["stranger"]]);

        AssertRefused(Merge(first, last), "Missing: shard 1/3");
        AssertRefused(Merge(first, Shard(1), last, last), "Doubled: shard 2/3");
        AssertRefused(Merge(first, Scratch["stranger"], last), "--seed 6, not 5");
        AssertRefused(Merge(first, Scratch.Root), "no campaign.json");
        AssertRefused(Run("merge", first, Shard(1), last, "--out", first), "among the shards");
        File.WriteAllBytes(Scratch["2/runs.journal"], []);
        AssertRefused(Merge(first, Shard(1), last), "Unfinished: shard 2/3 has 0 of 17 runs");
        Assert.That(Scratch["all"], Does.Not.Exist);

        ToolResult Merge(params string[] shards) => Run(["merge", .. shards, "--out", Scratch["all"]]);
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_merge_leaves_a_shard_that_its_folder_is_a_link_to()
    {
        Succeed("campaign", Plan, "--runs", "2", "--out", Scratch["whole"]);
        byte[] journal = File.ReadAllBytes(Scratch["whole/runs.journal"]);
        Directory.CreateSymbolicLink(Scratch["link"], Scratch["whole"]);

        AssertRefused(Run("merge", Scratch["whole"], "--out", Scratch["link"]), "among the shards");
        Assert.That(File.ReadAllBytes(Scratch["whole/runs.journal"]), Is.EqualTo(journal));
    }

    [TestCase("--runs 0", "from 1")]
    [TestCase("--seed 1", "--runs")]
    [TestCase("--runs 5 --threads 0", "from 1")]
    [TestCase("--runs 5 --shard 2/2", "count from 0")]
    [TestCase("--runs 5 --shard 0/6", "fewer shards")]
    [TestCase("--runs 5 --require-kept 99", "from 0 to 1")]
    [TestCase("--runs 5 --require-kept NaN", "from 0 to 1")]
    [TestCase("--runs 5 --require-success 1.5", "from 0 to 1")]
    [TestCase("--runs 5 --controller robust --require-promise 0.9", "only guarded makes a promise")]
    [TestCase("--runs 5 --controller robust,", "not a controller")]
    public void Refuses_a_wrong_call(string options, string message) =>
        AssertRefused(Run(["campaign", Plan, .. options.Split(' ')]), message);

    [TestCase("TERM", 130)]
    [TestCase("KILL", 137)]
    [Platform(Exclude = "Win")]
    public void A_signal_loses_no_run_that_was_on_disk(string signal, int exitCode)
    {
        string[] campaign =
            ["campaign", Plan, "--runs", "100000000", "--controller", "nominal", "--out", Scratch["out"]];
        using Process process = Tool.Onboard.Start(campaign);
        try
        {
            string firstProgress = process.StandardError.AwaitLine()!;
            AssertRefused(Run(campaign), "wait for it to end");
            using Process kill = Process.Start("sh", ["-c", $"kill -{signal} {process.Id}"]);
            Assert.That((kill.AwaitExitCode(), process.AwaitExitCode()), Is.EqualTo((0, exitCode)));

            string kept = Run("merge", Scratch["out"], "--out", Scratch["all"]).Error.Split(" has ")[1];
            Assert.That(LeadingNumber(kept), Is.GreaterThanOrEqualTo(LeadingNumber(firstProgress)));
            Assert.That(Scratch["out/summary.json"], Does.Not.Exist);
        }
        finally
        {
            process.Kill();
        }

        static int LeadingNumber(string text) => int.Parse(text.Split(' ')[0], CultureInfo.InvariantCulture);
    }

    private static string Untimed(JsonNode summary)
    {
        foreach ((_, JsonNode? controller) in summary["controllers"]!.AsObject())
        {
            controller!.AsObject().Remove("step_us");
        }

        return summary.ToJsonString();
    }

    private string Shard(int index)
    {
        Succeed([.. Campaign, "--shard", $"{index}/3", "--out", Scratch[$"{index}"]]);
        return Scratch[$"{index}"];
    }

    private string[] Snapshot(string folder) =>
        [.. Directory.GetFiles(Scratch[folder]).Order().Select(file => Convert.ToHexString(File.ReadAllBytes(file)))];
}
