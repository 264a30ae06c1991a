using System.CommandLine;
using Nrho.Contracts;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Flight;
using Nrho.Onboard.Simulation.Campaigns;
using Nrho.Tooling.Hosting;

namespace Nrho.Onboard.Cli.Campaigns;

/// <summary>A demand that each controller does something in enough of a campaign's runs.</summary>
/// <param name="Option">The option that makes it.</param>
/// <param name="Do">What a run must do, such as "keep the corridor".</param>
/// <param name="Did">The same in the past tense.</param>
/// <param name="Count">How many runs did so. Null for a controller that is not asked to.</param>
internal sealed record Gate(string Option, string Do, string Did, Func<Entrant, int?> Count)
{
    /// <summary>The least fraction of the runs.</summary>
    public double Required { get; init; }

    public bool Fails(Entrant entrant) =>
        Count(entrant) is { } count && new Proportion(count, entrant.Statistics.Runs).Fraction < Required;
}

/// <summary>The options that make gates, which campaign and merge share.</summary>
internal sealed class GateOptions
{
    private static readonly Gate Success =
        new("--require-success", "succeed", "succeeded", entrant => entrant.Statistics.Success.Count);

    private static readonly Gate Promise = new(
        "--require-promise",
        "keep the promise",
        "kept the promise",
        entrant =>
            entrant.MakesPromise ? entrant.Statistics.Runs - entrant.Statistics.RunsWith(Alerts.PromiseLost) : null);

    private static readonly Gate Kept =
        new("--require-kept", "keep the corridor", "kept the corridor", entrant => entrant.Statistics.Kept.Count);

    private readonly (Gate Gate, Option<double?> Option)[] _options =
    [
        Offer(Success, "each controller keeps every rule and arrives"),
        Offer(Promise, "guarded never raises promise_lost"),
        Offer(Kept, "each controller keeps the corridor, whether or not it arrives,"),
    ];

    public IEnumerable<Option> All => _options.Select(offer => offer.Option);

    /// <exception cref="InputException">A gate has nothing to judge here, and so could never fail.</exception>
    public Gate[] Asked(Invocation invocation, CampaignManifest manifest)
    {
        Gate[] gates =
        [
            .. from offer in _options
               let required = invocation.Get(offer.Option)
               where required is not null
               select offer.Gate with { Required = required.Value },
        ];
        Demand(
            Promise, manifest.Controllers.Any(Entrant.Promises), "only guarded makes a promise, and it is not flown");
        Demand(Kept, manifest.Facts.HasCorridor, "no leg of this flight is in the corridor");
        return gates;

        void Demand(Gate gate, bool applies, string cause)
        {
            if (!applies && gates.Any(asked => asked.Option == gate.Option))
            {
                throw new InputException($"{gate.Option}: {cause}. Use {Success.Option}.");
            }
        }
    }

    private static (Gate, Option<double?>) Offer(Gate gate, string condition) => (
        gate,
        FlightOptions.Number(
            gate.Option, "P", $"Exit with 1 unless {condition} in at least this fraction of the runs.", 0.0, 1.0));
}
