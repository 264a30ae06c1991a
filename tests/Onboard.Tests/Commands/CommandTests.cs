using System.Globalization;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Numerics;
using Nrho.Onboard.Cli.Campaigns;
using Nrho.Onboard.Cli.Replays;
using Nrho.TestSupport;

namespace Nrho.Onboard.Tests.Commands;

/// <summary>What the tests of replay, campaign and merge share: a scratch folder with a small package.</summary>
[NonParallelizable]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class CommandTests : IDisposable
{
    protected static UplinkPackage FourSteps => ExamplePackages.Build("paper-impulsive", "window.steps=4");

    protected ScratchFolder Scratch { get; } = new();

    /// <summary>The file of <see cref="FourSteps"/>.</summary>
    protected string Plan => Scratch["plan.uplink"];

    [SetUp]
    public void SavePlan() => Save(FourSteps, "plan.uplink");

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static ToolResult Run(params string[] arguments) =>
        Tool.RunInProcess([new ReplayCommand(), new CampaignCommand(), new MergeCommand()], arguments);

    protected static ToolResult Succeed(params string[] arguments)
    {
        ToolResult result = Run(arguments);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return result;
    }

    protected static void AssertRefused(ToolResult result, string message)
    {
        Assert.That(result.Error, Does.Contain(message));
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
    }

    protected static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    protected static Vec3 Vector(Dictionary<string, string> row, string pattern) =>
        Vec3.From([.. "xyz".Select(axis => Number(row[pattern.Replace('*', axis)]))]);

    protected string Save(UplinkPackage package, string name)
    {
        File.WriteAllBytes(Scratch[name], PackageWriter.Write(package, StackForm.Factored));
        return Scratch[name];
    }

    protected string Read(string name) => File.ReadAllText(Scratch[name]);

    protected List<Dictionary<string, string>> ReadCsv(string name)
    {
        string[][] lines = [.. File.ReadLines(Scratch[name]).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
