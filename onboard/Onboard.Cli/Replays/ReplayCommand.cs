using System.CommandLine;
using System.Text.Json.Nodes;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Cli.Campaigns;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Dense;
using Nrho.Onboard.Flight;
using Nrho.Tooling.Hosting;
using Nrho.Tooling.Output;

namespace Nrho.Onboard.Cli.Replays;

internal sealed class ReplayCommand : ToolCommand
{
    private readonly PackageArgument _package = new();
    private readonly Option<ControllerKind?> _controller = FlightOptions.Controller();
    private readonly SolverOption _solver = new();
    private readonly Option<bool> _crossCheck = new("--cross-check")
    {
        Description = "Solve each step with both solvers, on the same measurements. " +
            $"Exit with 1 if they differ by more than {CrossCheck.ToleranceMps:0e0} m/s on a feasible step, " +
            "or if no step is feasible.",
    };

    private readonly Option<ulong?> _seed = FlightOptions.Seed();
    private readonly Option<int?> _run =
        FlightOptions.Number("--run", "I", "Which run of that seed's campaign to fly. [default: 0]", 0, int.MaxValue);

    private readonly Option<string[]> _set = FlightOptions.Set();
    private readonly Option<string> _out = FlightOptions.Out(
        "Write trajectory.csv, commands.csv, summary.json and report.html here, and for a dated window chaser.oem.");

    private readonly OemVersionOption _oemVersion = new();

    public ReplayCommand()
        : base(
            "replay",
            "Fly one run against the simulated chaser.",
            "nrho-onboard replay plan.uplink --out flight",
            "nrho-onboard replay plan.uplink --controller robust --cross-check",
            "nrho-onboard replay plan.uplink --controller robust --seed 7 --run 42 --set 'truth.missed_steps=[3,4]'")
    {
        _package.AddTo(this);
        Array.ForEach<Option>([_controller, _solver, _crossCheck, _seed, _run, _set, _out, _oemVersion], Add);
    }

    public override ExitCode Run(Invocation invocation)
    {
        ValidatedPackage package = _package.Open(invocation);
        bool writesOem = invocation.Get(_out) is not null && package.Content.Simulation.Start is not null;
        _oemVersion.DemandUse(invocation, writesOem, "--out and a package with a date");
        ControllerKind kind = (invocation.Get(_controller) ?? ControllerNames.Default).For(package.Content.Flight);
        SolverKind solver = _solver.Of(invocation, package, kind);
        if (invocation.Get(_crossCheck) && solver != SolverKind.Stacks)
        {
            SolverOption.DemandStacks(invocation, _crossCheck.Name, package, kind);
        }

        var overrides = Overrides.Parse(package.Content, invocation.Get(_set) ?? [], invocation.Log);
        var replay = new Replay(
            _package.LabelOf(invocation, package),
            overrides,
            kind,
            solver.Load(kind, overrides.Package.Flight, package.Stacks),
            invocation.Get(_seed) ?? 0,
            invocation.Get(_run) ?? 0)
        {
            Solver = solver,
        };
        replay.CrossCheck = invocation.Get(_crossCheck) ? CrossCheckResult.Of(replay, package) : null;
        foreach (int step in replay.Steps)
        {
            Flight.Command? before = step > 0 ? replay.Flight.Steps[step - 1].Command : null;
            StepNotices.Log(invocation.Log, step, replay.Flight.Steps[step].Command, before);
        }

        JsonObject json = ReplayJson.Of(replay);
        string? folder = invocation.Get(_out);
        if (folder is not null)
        {
            CampaignFolder.DemandNone(folder);
            ReplayFiles.Write(replay, folder, _oemVersion.Of(invocation), invocation.Log);
            WholeFile.WriteText(Path.Combine(folder, ResultFormats.SummaryFile), Json.Format(json));
            WholeFile.WriteText(Path.Combine(folder, ResultFormats.ReportFile), ReplayReport.ToHtml(replay));
        }

        invocation.Print(json, ReplaySummary.ToText(replay, folder));
        if (replay.CrossCheck is { Check.Fails: true } failed)
        {
            invocation.Log.Error("{Message}", failed.Verdict.Text);
            return ExitCode.CheckFailed;
        }

        return ExitCode.Done;
    }
}
