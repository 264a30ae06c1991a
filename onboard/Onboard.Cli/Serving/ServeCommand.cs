using System.CommandLine;
using Nrho.Contracts.Model;
using Nrho.Contracts.Packaging;
using Nrho.Onboard.Cli.Settings;
using Nrho.Onboard.Flight;
using Nrho.Tooling.Hosting;
using Serilog;

namespace Nrho.Onboard.Cli.Serving;

internal sealed class ServeCommand : ToolCommand
{
    private readonly PackageArgument _package = new();
    private readonly Option<ControllerKind?> _controller = FlightOptions.Controller();
    private readonly SolverOption _solver = new();

    public ServeCommand()
        : base(
            "serve",
            "Be the controller for another simulator: one JSON line in, one JSON line out.",
            """echo '{"step": 0, "state": [400, 200, -200, 0.1, -0.1, 0.1]}' | nrho-onboard serve plan.uplink""",
            "nrho-onboard serve --example > drive_serve.py")
    {
        _package.AddTo(this);
        Array.ForEach<Option>([_controller, _solver, new ExampleOption()], Add);
    }

    public override ExitCode Run(Invocation invocation)
    {
        ValidatedPackage package = _package.Open(invocation);
        FlightSection flight = package.Content.Flight;
        ControllerKind kind = (invocation.Get(_controller) ?? ControllerNames.Default).For(flight);
        IController controller = _solver.Of(invocation, package, kind).Load(kind, flight, package.Stacks);
        Announce(invocation.Log, kind, flight);

        using Stream input = Console.OpenStandardInput();
        new ControllerServer(controller, flight.Steps, invocation.Log).Serve(input, invocation.Output);
        return ExitCode.Done;
    }

    private static void Announce(ILogger log, ControllerKind kind, FlightSection flight)
    {
        var schedule = new Schedule(flight);
        if (!flight.HasLegs)
        {
            log.Information(
                "Serving {Controller}: steps 0 to {LastStep}, {StepS} s apart.",
                kind.Name(),
                flight.Steps,
                flight.StepDurationS);
        }

        foreach ((int index, FlightLeg leg) in flight.Legs.Index())
        {
            log.Information(
                "Serving {Controller} in leg {Leg}: steps {FirstStep} to {LastStep}, {StepS} s apart.",
                kind.Name(),
                leg.Name,
                schedule.FirstNode(index),
                schedule.LastNode(index),
                leg.StepDurationS);
        }
    }
}
