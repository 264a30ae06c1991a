using System.Text.Json.Nodes;
using Nrho.Contracts.Packaging;
using Nrho.Tooling.Output;

namespace Nrho.Ground.Cli.Integrity;

/// <summary>What `verify` prints. There is at least one verdict.</summary>
internal sealed record VerdictReport(IReadOnlyList<Verdict> Verdicts, string? TrustedKeyPath, bool IsDeep)
{
    private const int ShownDigits = 16;

    public int Refused => Verdicts.Count(verdict => verdict.Refusal is not null);

    public JsonObject ToJson() => new()
    {
        ["passed"] = Verdicts.Count - Refused,
        ["failed"] = Refused,
        ["deep"] = IsDeep,
        ["packages"] = Json.Array(Verdicts, verdict => new JsonObject
        {
            ["path"] = verdict.Path,
            ["ok"] = verdict.Refusal is null,
            ["fault"] = verdict.Refusal?.Fault.ToString(),
            ["cause"] = verdict.Refusal?.Cause,
            ["name"] = verdict.Identity?.Name,
            ["spacecraft"] = verdict.Identity?.Spacecraft,
            ["sequence"] = verdict.Identity?.Sequence,
            ["sha256"] = verdict.Sha256,
            ["signer"] = verdict.Signer,
        }),
    };

    public Summary ToSummary()
    {
        Summary summary = new();
        foreach (Verdict verdict in Verdicts)
        {
            summary.Line(Describe(verdict).ReplaceLineEndings(" "));
        }

        Verdict next = Verdicts.FirstOrDefault(verdict => verdict.Refusal is not null, Verdicts[0]);
        summary.Line($"{Verdicts.Count - Refused} accepted, {Refused} refused");
        string path = Terminal.Quote(next.Path);
        string trust = TrustedKeyPath is null ? "" : $" --trust {Terminal.Quote(TrustedKeyPath)}";
        return next.Refusal?.Fault switch
        {
            null => summary.Next($"nrho-onboard replay {path}{trust}"),
            PackageFault.UntrustedSigner => summary.Next($"nrho-ground inspect {path}"),
            PackageFault.NotSigned => summary.NextToFillIn($"nrho-ground sign {path} --key KEY"),
            PackageFault.SourceMissing or PackageFault.SourceChanged =>
                summary.NextToFillIn($"nrho-ground verify {path}{trust} --deep --sources DIR"),
            _ => summary.NextToFillIn("nrho-ground build SCENARIO -o PKG"),
        };
    }

    private string Describe(Verdict verdict)
    {
        if (verdict.Refusal is { } refusal)
        {
            return $"FAIL  {verdict.Path}: {refusal.Fault}: {refusal.Cause}";
        }

        (string name, string spacecraft, long sequence) = verdict.Identity!;
        string signature = verdict.Signer is null ? "unsigned"
            : TrustedKeyPath is not null ? "signed by the trusted key"
            : $"signed by key {verdict.Signer[..ShownDigits]} (no --trust given)";
        return $"ok    {verdict.Path}: {name} for {spacecraft}, sequence {sequence}, "
            + $"SHA-256 {verdict.Sha256![..ShownDigits]}, {signature}{(IsDeep ? ", rebuilt" : "")}";
    }
}
