using System.Text.Json.Nodes;
using Nrho.Contracts;
using Nrho.Onboard.Cli.Presentation;
using Nrho.Onboard.Flight;
using Nrho.Tooling.Output;
using Serilog;

namespace Nrho.Onboard.Cli.Serving;

/// <summary>Answers each line from a simulator with one line: a command, or an error that changes nothing.</summary>
internal sealed class ControllerServer(IController controller, int lastStep, ILogger log)
{
    private Command _lastCommand;

    public void Serve(Stream input, TextWriter output)
    {
        // One byte past the limit shows that a line is too long.
        var lines = new LineReader(input, StepRequest.MaxBytes + 1);
        while (lines.TryRead(out ReadOnlyMemory<byte> line))
        {
            output.WriteLine(Json.FormatLine(Answer(line)));
            output.Flush();
        }
    }

    private JsonObject Answer(ReadOnlyMemory<byte> line)
    {
        try
        {
            return Answer(StepRequest.Parse(line));
        }
        catch (InputException refusal)
        {
            log.Debug("Refused a line: {Reason}", refusal.Message);
            return new() { ["error"] = refusal.Message };
        }
    }

    private JsonObject Answer(StepRequest request)
    {
        if (request.Step == 0)
        {
            controller.Reset();
        }
        else if (request.Step != controller.NextStep || request.Step > lastStep)
        {
            throw new InputException($"Step {request.Step} is out of order. " + controller.NextStep switch
            {
                0 => "A flight starts with step 0.",
                int next when next > lastStep => $"The flight ended with step {lastStep}. Step 0 starts another.",
                int next => $"Send step {next}, or step 0 to start a new flight.",
            });
        }

        (Command command, double solveUs) = controller.TimedStep(request.Measurement);
        StepNotices.Log(log, request.Step, command, request.Step > 0 ? _lastCommand : null);
        _lastCommand = command;
        return new()
        {
            ["step"] = request.Step,
            ["status"] = command.Status.Name(),
            ["impulse_mps"] = Json.Vector(command.ImpulseMps),
            ["thrust_points_mps2"] =
                Json.Array(Enumerable.Range(0, command.Thrust.Count), point => Json.Vector(command.Thrust[point])),
            ["solve_us"] = solveUs,
            ["alerts"] = Json.Array(command.Alerts.Names(), name => name),
            ["hard_solve"] = command.HardSolve.Name(),
        };
    }
}
