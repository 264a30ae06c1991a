using System.Globalization;
using CsCheck;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Building;
using Nrho.Ground.Products.Scenarios;
using Nrho.TestSupport;

namespace Nrho.Ground.Tests.Scenarios;

/// <summary>
/// A damaged scenario gives a refusal that names it, or a valid package. NRHO_FUZZ_CASES sets the count.
/// </summary>
public sealed class ScenarioMutationTests
{
    private const int BuildOneIn = 25;

    private static readonly string[] Values =
    [
        "0", "-0.0", "1", "-1", "2", "5", "0.5", "0.9", "89.99", "400", "401", "1e-320", "1e-9", "1e6", "2592000",
        "1e308", "1e999", "nan", "-inf", "9223372036854775807", "99999999999999999999", "0x7f", "0b1", "1_0", "true",
        "[]", "[[]]", "[1, 2]", "[0, 0, 0]", "[-1, 0, 0]", "[1e-320, 0, 0]", "[1, \"a\", 2]", "{}", "{ a = 1 }", "\"\"",
        "'''a\nb'''", "\"\\ud800\"", "\"\\u0000\"", "\"😀\"", "\"l1-north\"", "\"er3bp\"", "\"ephemeris\"", "\"1:1\"",
        "\"lvlh-inertial\"", "2028-02-30", "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:60Z", "2028-01-01",
        "12:00:00", "false", "\"inertial\"", "\"in\"", "[{ name = \"a\" }]",
    ];

    private static readonly string[] Scraps = ["\"\"\"", .. "\"'\\[]{}=.,#\n\r -e9\0\ud83dé".Select(c => $"{c}")];

    [Test]
    public void Mutants_are_refused_by_name_or_build_a_package_that_the_validator_accepts()
    {
        int cases = int.Parse(
            Environment.GetEnvironmentVariable("NRHO_FUZZ_CASES") ?? "3000", CultureInfo.InvariantCulture);
        string[] originals =
        [
            SampleScenarios.Halo,
            SampleScenarios.Dated,
            SampleScenarios.Legs,
            Scenario.Load(Folders.Scenario("paper-hybrid"), "window.steps=5").ToToml(),
        ];
        int read = 0, built = 0;
        List<string> faults = [];
        for (int seed = 0; seed < cases; seed++)
        {
            var random = new PCG(1, (ulong)seed * 0x9E3779B97F4A7C15);
            string text = Pick(random, originals);
            for (uint edits = 1 + random.Next(3); edits > 0; edits--)
            {
                text = Mutate(random, text);
            }

            try
            {
                Scenario scenario = SampleScenarios.Parse(text);
                Assert.That(SampleScenarios.Parse(scenario.ToToml()).ToToml(), Is.EqualTo(scenario.ToToml()), text);
                if (++read % BuildOneIn == 0 && !scenario.IsDated)
                {
                    BuildResult result = PackageBuilder.Build(scenario);
                    PackageReader.Read(PackageWriter.Write(result.Package, StackForm.Factored));
                    Assert.That(result.Plan.Value.DeltaVMps, Is.Null.Or.AtLeast(0));
                    built++;
                }
            }
            catch (Exception failure)
            {
                if (failure is not InputException || !failure.Message.StartsWith("s.toml", StringComparison.Ordinal))
                {
                    faults.Add($"seed {seed}: {failure}\n{text}");
                }
            }
        }

        TestContext.Out.WriteLine($"{cases} mutants, {read} valid, {built} built, {faults.Count} faults");
        Assert.That(string.Join("\n\n", faults.Take(5)), Is.Empty);
        Assert.That(built, Is.Positive);
    }

    private static string Mutate(PCG random, string text)
    {
        List<string> lines = [.. text.Split('\n')];
        int line = (int)random.Next((uint)lines.Count), place = (int)random.Next((uint)lines[line].Length + 1);
        ScenarioKey key = Pick<ScenarioKey>(random, [.. Keys.All, .. LegKeys.Any.All]);
        string head = lines[line][..place], tail = lines[line][place..];
        lines[line] = random.Next(9) switch
        {
            0 => "",
            1 => lines[line] + "\n" + Pick(random, lines),
            2 => head + Pick(random, Scraps) + tail,
            3 => head + tail[Math.Min(1, tail.Length)..],
            4 => head,
            5 => $"{lines[line]}\n{key.ShortName} = {key.Example ?? key.Default}",
            _ => $"{lines[line].Split('=')[0]}= {Pick(random, Values)}",
        };
        return string.Join('\n', lines);
    }

    private static T Pick<T>(PCG random, IReadOnlyList<T> items) => items[(int)random.Next((uint)items.Count)];
}
