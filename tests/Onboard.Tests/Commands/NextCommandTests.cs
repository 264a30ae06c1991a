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

    private static string[] Next(ToolResult result) =>
        result.Output.Split("\nNext: nrho-onboard ")[1].Trim().Split(' ');
}
