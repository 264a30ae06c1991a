using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Nrho.Onboard.Flight;

namespace Nrho.Onboard.Cli.Settings;

/// <summary>Makes the options that several commands share, and those whose values have a range.</summary>
internal static class FlightOptions
{
    public static Option<ControllerKind?> Controller() => new("--controller")
    {
        Description = $"One of {ControllerNames.Choices}. [default: {ControllerNames.Default.Name()}]",
        HelpName = "C",
        CustomParser = result => ControllerNames.Parse(result.Tokens[0].Value, result),
    };

    public static Option<ulong?> Seed() =>
        Number<ulong>("--seed", "S", "The seed of the campaign's random errors. [default: 0]", 0, ulong.MaxValue);

    public static Option<string[]> Set() => new("--set")
    {
        Description = "Change what counts as arrival or, unknown to the controller, what really happens: " +
            $"{string.Join(", ", OnboardKeys.Names)}.",
        HelpName = "table.key=value",
    };

    public static Option<string> Out(string description) => new("--out")
    {
        Description = description,
        HelpName = "DIR",
        Validators =
        {
            result =>
            {
                if (result.Tokens is [{ Value: var path }] && (path.Length == 0 || File.Exists(path)))
                {
                    result.AddError($"--out: '{path}' is not a folder. Name a folder, which need not exist yet.");
                }
            },
        },
    };

    public static Option<T?> Number<T>(string name, string helpName, string description, T least, T most)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                if (!T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value) ||
                    !(value >= least && value <= most))
                {
                    string kind = value is double ? "a number" : "a whole number";
                    result.AddError($"{name}: '{text}' will not do. Give {kind} from {least} to {most}.");
                }

                return value;
            },
        };
}
