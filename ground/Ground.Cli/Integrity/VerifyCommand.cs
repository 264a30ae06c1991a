using System.CommandLine;
using Nrho.Contracts;
using Nrho.Contracts.Packaging;
using Nrho.Ground.Products.Review;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Integrity;

internal sealed class VerifyCommand : ToolCommand
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = $"A package, or a folder for every {PackageFormat.Extension} file below it.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _trust =
        new("--trust") { Description = "Refuse a package that this public key has not signed.", HelpName = "PUBKEY" };

    private readonly Option<bool> _deep =
        new("--deep") { Description = "Also build each package again from its embedded scenario, and compare." };

    private readonly Option<string[]> _sources = new("--sources")
    {
        Description = "With --deep, a folder with the kernel or the target's file. It may be repeated. "
            + "The package's folder, the one in PKG.sources and the current one are searched too.",
        HelpName = "DIR",
    };

    private readonly Option<string> _junit =
        new("--junit") { Description = "Also write the verdicts as JUnit XML.", HelpName = "FILE" };

    public VerifyCommand()
        : base(
            "verify",
            "Check packages: structure, digest, signature, meaning and physics.",
            "nrho-ground verify approach.uplink",
            "nrho-ground verify packages --trust ops.pub --deep --sources kernels --junit verify.xml")
    {
        Add(_paths);
        Add(_trust);
        Add(_deep);
        Add(_sources);
        Add(_junit);
    }

    /// <summary>The check of a new package, with the public key that keygen left beside its signer's.</summary>
    public static string LineFor(string package, string? privateKey) =>
        $"nrho-ground verify {Terminal.Quote(package)}"
        + (Path.ChangeExtension(privateKey, ".pub") is { } key && File.Exists(key)
            ? $" --trust {Terminal.Quote(key)}"
            : "");

    public override ExitCode Run(Invocation invocation)
    {
        TrustedKey? trust = invocation.Get(_trust) is { } keyPath ? TrustedKey.ReadFile(keyPath) : null;
        string[]? sources = SourceFolders(invocation);
        string? reportPath = invocation.Get(_junit);
        if (PackageSearch.IsPackageName(reportPath))
        {
            throw new InputException($"--junit {reportPath}: this names a package. Name the report, as in verify.xml.");
        }

        Verdict[] verdicts = JudgeAll(invocation.Get(_paths), file =>
        {
            invocation.Log.Debug("Checking {Path}", file);
            return Judge(file, trust, sources);
        });
        string?[] inputs = [invocation.Get(_trust), .. verdicts.Select(verdict => verdict.Path)];
        if (reportPath is not null && inputs.OfType<string>().Any(input => WholeFile.WouldReplace(reportPath, input)))
        {
            throw new InputException($"--junit {reportPath}: the check reads this file. Give the report another name.");
        }

        VerdictReport report = new(verdicts, invocation.Get(_trust), IsDeep: sources is not null);
        invocation.Print(report.ToJson(), report.ToSummary());
        if (reportPath is not null)
        {
            WholeFile.Write(reportPath, stream => JUnitReport.Write(stream, verdicts));
        }

        return report.Refused == 0 ? ExitCode.Done : ExitCode.CheckFailed;
    }

    /// <summary>A verdict for each package, however often it is named, and one for each folder without any.</summary>
    private static Verdict[] JudgeAll(string[] paths, Func<string, Verdict> judge)
    {
        Dictionary<string, string[]> found = paths.Distinct().ToDictionary(path => path, PackageSearch.Find);
        PackageRefusedException none = new(PackageFault.NoPackage, $"it holds no {PackageFormat.Extension} file.");
        return
        [
            .. paths.SelectMany(path => found[path]).DistinctBy(Path.GetFullPath).Select(judge),
            .. paths.Where(path => found[path].Length == 0).Select(path => new Verdict(path) { Refusal = none }),
        ];
    }

    private static Verdict Judge(string path, TrustedKey? trust, string[]? sources)
    {
        Verdict verdict = new(path);
        try
        {
            ValidatedPackage package = PackageReader.ReadFile(path, trust);
            verdict = new(path, package.Content.Identity, package.Sha256, package.Signer);
            if (sources is not null)
            {
                Rebuild.Check(package, [.. sources, .. SourceNote.FoldersOf(path), "."]);
            }

            return verdict;
        }
        catch (PackageRefusedException refusal)
        {
            return verdict with { Refusal = refusal };
        }
    }

    /// <summary>Null without --deep.</summary>
    private string[]? SourceFolders(Invocation invocation)
    {
        string[] folders = invocation.Get(_sources) ?? [];
        if (folders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new InputException($"--sources {missing}: there is no such folder. Name one that holds the files.");
        }

        return invocation.Get(_deep) ? folders
            : folders.Length == 0 ? null
            : throw new InputException("--sources serves only a rebuild. Add --deep.");
    }
}
