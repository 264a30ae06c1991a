namespace Nrho.Ground.Products.Scenarios;

// The keys by table and by kinship. No field stands here: C# does not order the initializers of two files.
internal static partial class Keys
{
    public static IReadOnlyList<ScenarioKey> All => Rows;

    /// <summary>The keys that say where the target comes from, of which a scenario has one.</summary>
    public static IReadOnlyList<ScenarioKey> TargetSources => [Family, File, Oem, Spk, State];

    /// <summary>The keys that pick a family's member, of which a scenario with a family has one.</summary>
    public static IReadOnlyList<ScenarioKey> OrbitChoices =>
        [PeriodDays, PeriluneRadiusKm, PeriluneAltitudeKm, Resonance];

    /// <summary>The keys that only one kind of target has, besides the one that says where it comes from.</summary>
    public static IReadOnlyList<ScenarioKey> TargetDetails =>
        [.. OrbitChoices, PeriluneEpoch, NaifId, StateEpoch, Centre];

    public static IReadOnlyList<ScenarioKey> WindowStarts => [AfterPerilune, Start];

    public static IReadOnlyList<ScenarioKey> ThrustBounds => [ThrustMax, ThrustForce];

    public static IReadOnlyList<ScenarioKey<string[]>> TargetFiles => [File, Oem, Spk];

    public static IReadOnlyList<ScenarioKey<string[]>> Files => [Kernel, .. TargetFiles];

    /// <summary>What a new scenario's comment says of a whole table: above all, which controllers use it.</summary>
    public static string? NoteOn(string table) => table switch
    {
        "environment" => "The gravity and the frame, for every controller.",
        "target" => "The station, for every controller. Give one of family, file, oem, spk and state_km.",
        "window" => "When the chaser flies, for every controller.",
        "chaser" => "The vehicle and its start. Only guarded is told of the sigmas.",
        "impulsive" => "Jets, which fire between steps. All controllers keep the bound; only guarded knows the rest.",
        "electric" => "Continuous thrust. All controllers keep the bound; only guarded is told of the errors.",
        "navigation" => "The sensor's errors. Every simulated flight has them; only guarded is told of them.",
        "disturbance" => "A force that the model lacks. Every simulated flight has it; only guarded is told of it.",
        "corridor" => "The approach cone, for every controller.",
        "arrival" => "When a single window counts as a success. It judges every controller, and guarded steers by it.",
        "safety" => "For guarded, with legs.",
        "contact" => "For guarded, with a leg that has dock = true.",
        "pointing" => "Errors in the direction of thrust. Only guarded is told of them.",
        "controller" => "Tuning. nominal and robust are the paper's controllers, and guarded keeps a stated risk.",
        "truth" => "Only the simulation sees this table. No controller does.",
        _ => null,
    };

    /// <summary>Whether the target comes from a file or a state, and not from a family.</summary>
    public static bool HasOwnTarget(this Scenario scenario) => scenario.Has(State) || TargetFiles.Any(scenario.Has);

    public static ScenarioKey? Find(string name) => Rows.Find(key => key.Name == name);

    public static bool IsTable(string name) => name.Length > 0 && Rows.Exists(key => key.Table == name);
}
