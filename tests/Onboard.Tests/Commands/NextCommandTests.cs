using Nrho.Contracts.Packaging;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

/// <summary>What a command prints after "Next:" is run as it stands, in the scratch folder.</summary>
public class NextCommandTests : CommandTests
{
    private readonly string _before = Environment.CurrentDirectory;

    [SetUp]
    public void Enter() => Environment.CurrentDirectory = Path.GetDirectoryName(Plan)!;

    [TearDown]
    public void Leave() => Environment.CurrentDirectory = _before;

    [Test]
    public void It_names_a_folder_that_is_free()
    {
        Succeed("campaign", "plan.uplink", "--runs", "1", "--out", "campaign-1");
        string[] replay = Next(Succeed("campaign", "plan.uplink", "--runs", "2", "--out", "worst-1"));

        string[] campaign = Next(Succeed(replay));
        Succeed([.. campaign.Select(word => word == "1000" ? "3" : word)]);

        Assert.That((replay[^1], campaign[^1]), Is.EqualTo(("worst-2", "campaign-2")));
    }

    [TestCase("shards/1", "merge shards/0 shards/1 shards/2 --out campaign-1")]
    [TestCase("mine", "merge shard-0-1 mine shard-2 --out campaign-1")]
    public void One_shard_leads_through_the_others_to_their_merge(string first, string merge)
    {
        Succeed("campaign", "plan.uplink", "--runs", "3", "--seed", "9", "--shard", "0/3", "--out", "shard-0");

        ToolResult result = Succeed("campaign", "plan.uplink", "--runs", "3", "--shard", "1/3", "--out", first);
        string[] last = Next(Succeed(Next(Succeed(Next(result)))));

        Assert.That(string.Join(' ', last), Is.EqualTo(merge));
        Assert.That(Succeed(last).Output, Does.Contain("3 runs with seed 0."));
    }

    [Test]
    public void Every_printed_command_goes_on_checking_the_signature()
    {
        using SigningKey key = SigningKey.Generate();
        File.WriteAllBytes(Plan, key.Sign(FourSteps.Bytes()));
        File.WriteAllText("ops.pub", key.PublicKey.Pem);
        string[] campaign = ["campaign", "plan.uplink", "--runs", "3"], trust = ["--trust", "ops.pub"];
        ToolResult replay = Succeed(["replay", "plan.uplink", .. trust, "--out", "flight"]);
        Succeed([.. campaign, "--shard", "0/3", "--out", "s0"]);
        ToolResult shard = Succeed([.. campaign, .. trust, "--shard", "1/3", "--out", "s1"]);
        string missing = Run("merge", "s0", "s1", "--out", "all").Error;
        ToolResult merged = Succeed(Next(Succeed(Next(shard))));

        string[] printed =
        [
            replay.Output, Read("flight/summary.json"), Read("flight/report.html"), shard.Output, missing,
            merged.Output, Read("campaign-1/summary.json"), Read("campaign-1/report.html"),
            Run([.. campaign, "--out", "s1"]).Error,
        ];
        Assert.That(printed, Is.All.Contain("plan.uplink --trust ops.pub "));
        Assert.That(printed, Has.None.Match("plan.uplink (?!--trust)"));
        Assert.That(printed[^1].TrimEnd(), Does.EndWith("--shard 1/3 --out s1"));
        Save(FourSteps, "plan.uplink");
        Assert.That(Run(Next(merged)).ExitCode, Is.EqualTo(1), "It is no longer signed.");
    }

    [Test]
    public void A_gate_goes_through_the_shards_to_their_merge()
    {
        const string Gates = " --require-success 0.9999999 --require-kept 1E-07";
        string call = $"campaign plan.uplink --runs 2 --set arrival.within_m=0.001 --threads 1{Gates}";

        string[] shard = Next(Run($"{call} --shard 0/2 --out s0".Split(' ')));
        ToolResult merged = Run(Next(Run(shard)));

        Assert.That(string.Join(' ', shard), Does.EndWith($" --threads 1{Gates} --out s1"));
        Assert.That(merged.Error, Does.Contain("0 of 2 runs, short of --require-success 0.9999999."));
        Assert.That(Read("campaign-1/report.html"), Does.Contain($"within_m=0.001{Gates}<"));
    }

    private static string[] Next(ToolResult result) =>
        result.Output.Split("\nNext: nrho-onboard ")[1].Trim().Split(' ');
}
