using System.CommandLine;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Scenarios;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Packages;

/// <summary>The scenario and the overrides that a command was called with.</summary>
internal sealed record ScenarioCall(string Source, IReadOnlyList<string> Overrides)
{
    /// <summary>The file's name without its folder and extension, from which results are named.</summary>
    public string Stem => Path.GetFileNameWithoutExtension(Source);

    /// <summary>A whole command line for the same scenario, with some more overrides.</summary>
    public string Line(string command, params IEnumerable<string> more) => string.Join(
        ' ',
        [
            "nrho-ground", command, Terminal.Quote(Source),
            .. Overrides.Concat(more).Select(assignment => "--set " + Terminal.Quote(assignment)),
        ]);

    /// <param name="name">The package's, without its extension.</param>
    /// <param name="more">Further overrides.</param>
    public string BuildLine(string name, params IEnumerable<string> more) =>
        $"{Line("build", more)} -o {Terminal.Quote(name + PackageFormat.Extension)}";

    /// <summary>Makes the folder before the work starts, unless a result would replace an input.</summary>
    public void Prepare(string folder, Scenario scenario, IEnumerable<string> results)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"--out '{folder}' names a file, or nothing. Name a folder.");
        }

        foreach (string path in results.Select(name => Path.Combine(folder, name)))
        {
            if (scenario.Files.Append(Source).Any(input => WholeFile.WouldReplace(path, input)))
            {
                throw new InputException($"--out {folder}: {path} is an input of the scenario. Name another folder.");
            }
        }

        Directory.CreateDirectory(folder);
    }
}

/// <summary>SCENARIO and --set.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "The scenario, in TOML." };

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Override one key with a TOML value or a bare word. It may be repeated.",
        HelpName = "table.key=value",
    };

    public void AddTo(Command command)
    {
        command.Add(_scenario);
        command.Add(_set);
    }

    public ScenarioCall Of(Invocation invocation) => new(invocation.Get(_scenario), invocation.Get(_set) ?? []);
}
