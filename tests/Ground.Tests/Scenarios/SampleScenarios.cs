using Nrho.Ground.Products.Scenarios;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Scenarios;

/// <summary>Short scenarios whose line numbers the tests rely on.</summary>
internal static class SampleScenarios
{
    public const string Halo = """
        name = "short"
        [environment]
        model = "cr3bp"
        [target]
        family = "l2-south"
        resonance = "9:2"
        [window]
        duration_s = 7200
        steps = 4
        [chaser]
        position_m = [400, 200, -200]
        velocity_mps = [0.1, -0.1, 0.1]
        [impulsive]
        max_mps = 0.1

        """;

    /// <summary>It names files that do not exist, so it can be read but not built.</summary>
    public static string Dated { get; } = Halo
        .Replace("\"cr3bp\"", "\"ephemeris\"\nkernel = \"data/de440.bsp\"", StringComparison.Ordinal)
        .Replace("family = \"l2-south\"\nresonance = \"9:2\"", "oem = \"targets/new.oem\"", StringComparison.Ordinal)
        .Replace("[window]", "[window]\nstart = \"2026-04-06T18:00:00Z\"", StringComparison.Ordinal);

    public static string Legs { get; } = File.ReadAllText(Folders.Scenario("small-legs"));

    public static Scenario Parse(string text, params string[] overrides) =>
        Scenario.Parse(text, "s.toml", "", overrides);

    /// <summary>The text with one part replaced, which must be there.</summary>
    public static string With(this string text, string part, string replacement)
    {
        Assert.That(text, Does.Contain(part));
        return text.Replace(part, replacement, StringComparison.Ordinal);
    }

    public static string Setting(this Scenario scenario, string name) =>
        scenario.Settings.Single(setting => setting.Key == name).Value;
}
