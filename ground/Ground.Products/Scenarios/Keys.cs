using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;
using Nrho.Contracts.Time;
using Nrho.Ground.Astro.Dynamics;
using Nrho.Ground.Astro.Orbits;
using Nrho.Ground.Products.Scenarios.Toml;
using Nrho.Ground.Products.Scenarios.Values;

namespace Nrho.Ground.Products.Scenarios;

/// <summary>
/// Every key of a scenario, in the order in which they are written. Checks, defaults, suggestions, overrides, the
/// resolved scenario and the comments of a new one all follow from this table, and from <see cref="LegKeys"/>.
/// </summary>
internal static class Keys
{
    public const string Cr3bp = "cr3bp", Er3bp = "er3bp", Ephemeris = "ephemeris";

    private const double Km = 1e3, Km3 = 1e9, Degree = Math.PI / 180, Year = 365.25 * EarthMoonSystem.SecondsPerDay;

    private static readonly Interval ForceN = new(1e-9, 1e9);

    private static readonly List<ScenarioKey> Rows = [];

    private static readonly Condition
        WithEphemeris = new("with environment.model = \"ephemeris\"", s => s.IsDated),
        WithFamily = new("beside target.family", s => s.Has(Family!)),
        WithState = new("beside target.state_km", s => s.Has(State!)),
        WithImpulsive = new("in [impulsive]", s => s.HasTable("impulsive")),
        WithElectric = new("in [electric]", s => s.HasTable("electric")),
        WithoutLegs = new("without [[leg]] tables", s => !s.HasLegs()),
        WithDock = new("if the last leg has dock = true", s => s.Docks(), IsStrict: false);

    public static readonly ScenarioKey<string> Name =
        Required("name", new NameKind(), "\"approach-1\"", "The package's name.");

    public static readonly ScenarioKey<string> Spacecraft =
        Optional("spacecraft", new NameKind(), "\"CHASER\"", "The chaser, whose store takes no other's packages.");

    public static readonly ScenarioKey<double> Sequence =
        Optional("sequence", Whole(Limits.Sequence), "1", "A store takes only a higher number than it has seen.");

    public static readonly ScenarioKey<string> Model = Required(
        "environment.model",
        new ChoiceKind<string>([Cr3bp, Er3bp, Ephemeris], model => model),
        "\"er3bp\"",
        "cr3bp (the Moon on a circle), er3bp (on an ellipse) or ephemeris (Moon, Earth and Sun from a kernel).");

    public static readonly ScenarioKey<LvlhConvention> Frame = Optional(
        "environment.frame",
        new ChoiceKind<LvlhConvention>(Enum.GetValues<LvlhConvention>(), LvlhConventions.Name),
        "\"lvlh-synodic\"",
        "lvlh-synodic or lvlh-inertial (z to the Moon), inertial (fixed axes) or, for ephemeris, sun (x to the Sun).");

    public static readonly ScenarioKey<string[]> Kernel = Required(
        "environment.kernel",
        new PathsKind(),
        "\"de440s.bsp\"",
        "For ephemeris: an SPK with the Moon, Earth and Sun, a list of SPKs, or a meta-kernel. Paths start here.",
        WithEphemeris with { IsStrict = false });

    public static readonly ScenarioKey<double> MuEarth = Optional(
        "environment.mu_earth_km3ps2",
        new NumberKind(Limits.MuM3ps2, Km3),
        TomlFormat.Number(EarthMoonSystem.Default.EarthMuM3ps2 / Km3),
        "The Earth's gravitational parameter in the three-body problem.");

    public static readonly ScenarioKey<double> MuMoon = Optional(
        "environment.mu_moon_km3ps2",
        new NumberKind(Limits.MuM3ps2, Km3),
        TomlFormat.Number(EarthMoonSystem.Default.MoonMuM3ps2 / Km3),
        "The Moon's.");

    public static readonly ScenarioKey<double> Distance = Optional(
        "environment.distance_km",
        new NumberKind(new(1e4 * Km, 1e9 * Km), Km),
        TomlFormat.Number(EarthMoonSystem.Default.DistanceM / Km),
        "The semi-major axis of their orbit.");

    public static readonly ScenarioKey<double> Eccentricity = Optional(
        "environment.eccentricity",
        new NumberKind(new(0, 0.9)),
        TomlFormat.Number(EarthMoonSystem.MeanEccentricity),
        "For er3bp: its eccentricity. The window starts at perigee.",
        new("with environment.model = \"er3bp\"", s => s.Get(Model) == Er3bp, IsStrict: false));

    public static readonly ScenarioKey<HaloFamily> Family = Alternative(
        "target.family",
        new ChoiceKind<HaloFamily>(HaloFamily.All, family => family.Name),
        "\"l2-south\"",
        "l2-south, l2-north, l1-south or l1-north. One of the next four keys picks the orbit.");

    public static readonly ScenarioKey<double> PeriodDays = Alternative(
        "target.period_days", new NumberKind(new(0, 1e6)), "10.35", "Its period.", WithFamily);

    public static readonly ScenarioKey<double> PeriluneRadiusKm = Alternative(
        "target.perilune_radius_km", new NumberKind(new(0, 1e9)), "3250", "Its perilune, from the centre.", WithFamily);

    public static readonly ScenarioKey<double> PeriluneAltitudeKm = Alternative(
        "target.perilune_altitude_km",
        new NumberKind(new(-EarthMoonSystem.MoonRadiusM / Km, 1e9)),
        "1500",
        "Its perilune, from the surface.",
        WithFamily);

    public static readonly ScenarioKey<Resonance> Resonance = Alternative(
        "target.resonance", new ResonanceKind(), "\"9:2\"", "Its revolutions in so many synodic months.", WithFamily);

    public static readonly ScenarioKey<Epoch> PeriluneEpoch = Required(
        "target.perilune_epoch",
        new EpochKind(),
        "\"2028-01-15T00:00:00Z\"",
        "For ephemeris: when the family's orbit passes perilune.",
        new(WithEphemeris.Phrase + " and target.family", s => s.IsDated && s.Has(Family)));

    public static readonly ScenarioKey<string[]> File = Alternative(
        "target.file",
        new PathsKind(),
        "\"target.oem\"",
        "For ephemeris, in place of a family: an OEM, OPM, SPK, Horizons vector table or STK .e file, or a list.",
        WithEphemeris);

    public static readonly ScenarioKey<string[]> Oem =
        Alternative("target.oem", new PathsKind(), "\"target.oem\"", "Another name for that key.", WithEphemeris);

    public static readonly ScenarioKey<string[]> Spk =
        Alternative("target.spk", new PathsKind(), "\"target.bsp\"", "And one that needs naif_id.", WithEphemeris);

    public static readonly ScenarioKey<double> NaifId = Alternative(
        "target.naif_id",
        Whole(new(int.MinValue, int.MaxValue)),
        "-60000",
        "The target's number in an SPK that holds several.",
        new("beside target.spk or target.file", s => s.Has(Spk) || s.Has(File)));

    public static readonly ScenarioKey<double> MaxDeviation = Optional(
        "target.max_deviation_km",
        new NumberKind(new(0, 1e9 * Km), Km),
        "25",
        "How far the coasting target may stray from its file within the window.",
        new("beside target.file, target.oem or target.spk", s => TargetFiles.Any(s.Has), IsStrict: false));

    public static readonly ScenarioKey<double[]> State = Alternative(
        "target.state_km",
        new TupleKind(6, new(new(-1e12 * Km, 1e12 * Km), Km)) { NeedsList = true },
        "[-227.9, -1242.1, 2996.6, 1.40967, -0.92233, -0.27516]",
        "Or one state in ICRF, in km and km/s, from which the target coasts to the window.",
        WithEphemeris);

    public static readonly ScenarioKey<Epoch> StateEpoch =
        Required("target.epoch", new EpochKind(), "\"2028-03-15T12:00:00Z\"", "The date of that state.", WithState);

    public static readonly ScenarioKey<string> Centre = Required(
        "target.center",
        new ChoiceKind<string>(
            ["moon", "earth", "earth-moon-barycenter", "sun", "solar-system-barycenter"], centre => centre),
        "\"moon\"",
        "Its origin: moon, earth, earth-moon-barycenter, sun or solar-system-barycenter.",
        WithState);

    public static readonly ScenarioKey<bool> FrameBias = Add<bool>(
        new("target.frame_bias", new FlagKind(), "Whether a file's EME2000, or state_km, has the frame bias of 23 mas.")
        {
            Default = "false",
            IsDefaultUnwritten = true,
            When = new("to a target's file or state", s => s.HasOwnTarget(), IsStrict: false),
        });

    public static readonly ScenarioKey<double> AfterPerilune = Optional(
        "window.after_perilune_s",
        new NumberKind(new(-10 * Year, 10 * Year)),
        "0",
        "The window's start, from the orbit's perilune. It may be negative.",
        new("beside target.family, in place of window.start", s => s.Has(Family) && !s.Has(Start!)));

    public static readonly ScenarioKey<Epoch> Start = Alternative(
        "window.start", new EpochKind(), "\"2028-01-15T06:00:00Z\"", "Or, for ephemeris, its date.", WithEphemeris);

    public static readonly ScenarioKey<double> Duration = Required(
        "window.duration_s",
        new NumberKind(Limits.DurationS),
        "43200",
        "Without [[leg]] tables: the time in which to reach the target.",
        WithoutLegs);

    public static readonly ScenarioKey<double> Steps = Optional(
        "window.steps",
        Whole(Limits.Steps),
        "40",
        "Its steps. The controller acts at the start, and after each.",
        WithoutLegs);

    public static readonly ScenarioKey<double[]> Position = Required(
        "chaser.position_m",
        Vector(Limits.PositionM),
        "[400, 200, -200]",
        "From the target, in the frame above. A single window starts within the corridor.");

    public static readonly ScenarioKey<double[]> Velocity = Required(
        "chaser.velocity_mps", Vector(Limits.VelocityMps), "[0.1, -0.1, 0.1]", "As seen in that frame.");

    public static readonly ScenarioKey<double> StartSigma = Extra(
        "chaser.position_sigma_m", new(Limits.PositionSigmaM), "0", "The true start's scatter on each axis.");

    public static readonly ScenarioKey<double> StartVelocitySigma =
        Extra("chaser.velocity_sigma_mps", new(Limits.VelocitySigmaMps), "0", "That of its velocity.");

    public static readonly ScenarioKey<double> Mass = Alternative(
        "chaser.mass_kg", new NumberKind(Limits.MassKg), "26000", "For thrust_n and isp_s. It counts as constant.");

    public static readonly ScenarioKey<double[]> ImpulseMax = Alternative(
        "impulsive.max_mps",
        Bounds(Limits.ImpulseBoundMps),
        "0.1",
        "The greatest impulse on each axis. One number serves for three equal ones.",
        WithImpulsive);

    public static readonly ScenarioKey<double[]> ImpulseForce = Alternative(
        "impulsive.thrust_n",
        Bounds(ForceN),
        "880",
        "Instead or besides: the thrust on each axis, which may fire for a fifth of a step.",
        WithImpulsive);

    public static readonly ScenarioKey<double> ImpulseIsp = Isp("impulsive", "290");

    public static readonly ScenarioKey<double[]> ImpulseBias = Optional(
        "impulsive.bias_max_mps",
        Vector(Limits.ImpulseErrorMps),
        "0",
        "A flight's bias is within ± this.",
        WithImpulsive);

    public static readonly ScenarioKey<double[]> ImpulseSigma = Optional(
        "impulsive.sigma_mps", Vector(Limits.ImpulseErrorMps), "0", "The noise of each impulse.", WithImpulsive);

    public static readonly ScenarioKey<double> ImpulseScale = Extra(
        "impulsive.scale_sigma", new(Limits.ScaleSigma), "0", "A flight's relative error of thrust.", WithImpulsive);

    public static readonly ScenarioKey<double> ImpulseMin = Optional(
        "impulsive.min_mps", new NumberKind(Limits.ImpulseErrorMps), "0", "A shorter one is not fired.", WithImpulsive);

    public static readonly ScenarioKey<double[]> ThrustMax = Alternative(
        "electric.max_mps2",
        Bounds(Limits.ThrustBoundMps2),
        "1e-4",
        "The greatest acceleration on each axis.",
        WithElectric);

    public static readonly ScenarioKey<double[]> ThrustForce =
        Alternative("electric.thrust_n", Bounds(ForceN), "0.6", "Or the thrust on each axis.", WithElectric);

    public static readonly ScenarioKey<double> ThrustIsp = Isp("electric", "2600");

    public static readonly ScenarioKey<double[]> ThrustBias = Optional(
        "electric.bias_max_mps2",
        Vector(Limits.ThrustErrorMps2),
        "0",
        "A flight's bias is within ± this.",
        WithElectric);

    public static readonly ScenarioKey<double[]> ThrustSigma = Optional(
        "electric.sigma_mps2",
        Vector(Limits.ThrustErrorMps2),
        "0",
        "The noise, which holds over a step.",
        WithElectric);

    public static readonly ScenarioKey<double> ThrustScale = Extra(
        "electric.scale_sigma", new(Limits.ScaleSigma), "0", "A flight's relative error of thrust.", WithElectric);

    public static readonly ScenarioKey<double> SplineDegree = Optional(
        "electric.spline_degree",
        Whole(Limits.SplineDegree),
        "4",
        "The degree of the thrust's B-spline.",
        WithElectric);

    public static readonly ScenarioKey<double> BoundSamples = Add<double>(
        new("electric.bound_samples", Whole(Limits.BoundSamples), "Checks of the bound in a horizon [10 × steps].")
        {
            DerivedDefault = s => TomlFormat.Number(10 * Math.Clamp(s.Steps(), 1, FlightSection.MaxSteps)),
            Example = "400",
            When = WithElectric,
        });

    public static readonly ScenarioKey<double> PositionSigma = Optional(
        "navigation.position_sigma_m", new NumberKind(Limits.PositionSigmaM), "0", "The noise of a measured position.");

    public static readonly ScenarioKey<double> PositionSigmaPerRange = Optional(
        "navigation.position_sigma_per_range",
        new NumberKind(Limits.PositionSigmaPerRange),
        "0",
        "What is added to that for each metre of range.");

    public static readonly ScenarioKey<double> VelocitySigma = Optional(
        "navigation.velocity_sigma_mps", new NumberKind(Limits.VelocitySigmaMps), "0", "That of a measured velocity.");

    public static readonly ScenarioKey<double> SensorScale =
        Extra("navigation.scale_sigma", new(Limits.ScaleSigma), "0", "A flight's relative error of the sensor.");

    public static readonly ScenarioKey<double> BearingBias = Extra(
        "navigation.bearing_bias_sigma_deg",
        new(Limits.PointingSigmaRad, Degree),
        "0",
        "A flight's rotation of the sensor, about each axis.");

    public static readonly ScenarioKey<double> Disturbance = Extra(
        "disturbance.acceleration_sigma_mps2",
        new(Limits.ThrustErrorMps2),
        "0",
        "A flight's constant acceleration on each inertial axis, as from sunlight and leaks.");

    public static readonly ScenarioKey<double[]> HalfAngle = Optional(
        "corridor.half_angle_deg",
        new TupleKind(2, new(Limits.HalfAngleRad, Degree)),
        "30",
        "How fast the corridor widens: one number, or a pair for y and z.");

    public static readonly ScenarioKey<double[]> HalfWidth = Optional(
        "corridor.half_width_m", new TupleKind(2, new(Limits.HalfWidthM)), "5", "Half its opening at the target.");

    public static readonly ScenarioKey<double[]> Axis =
        Optional("corridor.axis", Vector(Limits.PositionM), "[1, 0, 0]", "The direction in which it opens.");

    public static readonly ScenarioKey<double> ArrivalWithin = Extra(
        "arrival.within_m",
        new(Limits.ExtentM),
        TomlFormat.Number(ArrivalRule.Default.WithinM),
        "A single window has arrived if it ends this near to the target,",
        WithoutLegs with { IsStrict = false });

    public static readonly ScenarioKey<double> ArrivalSpeed = Extra(
        "arrival.speed_mps",
        new(Limits.SpeedMps),
        TomlFormat.Number(ArrivalRule.Default.SpeedMps),
        "and no faster than this.",
        WithoutLegs with { IsStrict = false });

    public static readonly ScenarioKey<double> Drift = Optional(
        "safety.drift_s",
        new NumberKind(Limits.DurationS),
        TomlFormat.Number(FlightSection.DefaultDriftS),
        "How long a free drift must stay outside a leg's keep_out_m.",
        new("if a leg has a keep_out_m", s => s.Legs.Any(s.HasSphere), IsStrict: false));

    public static readonly ScenarioKey<double[]> ContactClosing = Optional(
        "contact.closing_mps",
        new TupleKind(2, new(Limits.SpeedMps) { OrZero = true }),
        "[0.05, 0.1]",
        "For a leg with dock: the least and the greatest closing speed at contact.",
        WithDock);

    public static readonly ScenarioKey<double> ContactLateral = Optional(
        "contact.lateral_mps", new NumberKind(Limits.SpeedMps), "0.04", "The greatest speed sideways.", WithDock);

    public static readonly ScenarioKey<double> ContactOffset = Optional(
        "contact.offset_m", new NumberKind(Limits.ExtentM), "0.1", "The greatest offset from the axis.", WithDock);

    public static readonly ScenarioKey<double> PointingSigma = Optional(
        "pointing.sigma_deg",
        new NumberKind(Limits.PointingSigmaRad, Degree),
        "0",
        "Thrust error, drawn anew each step.");

    public static readonly ScenarioKey<double> PointingBiasSigma = Optional(
        "pointing.bias_sigma_deg",
        new NumberKind(Limits.PointingSigmaRad, Degree),
        "0",
        "How well the fixed misalignment is known.");

    public static readonly ScenarioKey<double> TerminalWeight = Optional(
        "controller.terminal_weight", new NumberKind(Limits.TerminalWeight), "1e6", "The cost of missing the target.");

    public static readonly ScenarioKey<double> ImpulseWeight = Optional(
        "controller.impulse_weight",
        new NumberKind(Limits.ImpulseWeight(impulsive: false, electric: false)),
        "0.5",
        "The cost of impulses. Electric thrust costs 1 less this.");

    public static readonly ScenarioKey<double> Probability = Optional(
        "controller.probability",
        new NumberKind(Limits.Probability),
        "0.95",
        "For robust: the chance that a disturbance lies within its margins.");

    public static readonly ScenarioKey<double> Forgetting = Optional(
        "controller.forgetting",
        new NumberKind(Limits.Forgetting),
        "0.25",
        "For robust: how fast its estimator forgets.");

    public static readonly ScenarioKey<double> Risk = Optional(
        "controller.risk",
        new NumberKind(Limits.Risk),
        "0.001",
        "For guarded: the greatest chance that a flight leaves the corridor, or breaks a rule of a leg.");

    public static readonly ScenarioKey<double[]> PointingBias = Optional(
        "truth.pointing_bias_deg",
        Vector(Limits.PointingBiasRad, Degree),
        "0",
        "The real misalignment, as a rotation vector. Only the simulation sees this table.");

    public static readonly ScenarioKey<double> NoiseScale = Optional(
        "truth.noise_scale", new NumberKind(Limits.NoiseScale), "1", "Multiplies every random error's sigma.");

    public static readonly ScenarioKey<int[]> MissedSteps =
        Optional("truth.missed_steps", new StepListKind(), "[]", "The steps at which no thruster fires.");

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

    /// <summary>Whether the target comes from a file or a state, and not from a family.</summary>
    public static bool HasOwnTarget(this Scenario scenario) => scenario.Has(State) || TargetFiles.Any(scenario.Has);

    public static ScenarioKey? Find(string name) => Rows.Find(key => key.Name == name);

    public static bool IsTable(string name) => name.Length > 0 && Rows.Exists(key => key.Table == name);

    private static ScenarioKey<T> Optional<T>(
        string name, ValueKind<T> kind, string fallback, string meaning, Condition? when = null)
        where T : notnull => Add<T>(new(name, kind, meaning) { Default = fallback, When = when });

    /// <summary>A key whose default a resolved scenario leaves out.</summary>
    private static ScenarioKey<double> Extra(
        string name, NumberKind kind, string fallback, string meaning, Condition? when = null) =>
        Add<double>(new(name, kind, meaning) { Default = fallback, IsDefaultUnwritten = true, When = when });

    private static ScenarioKey<double> Isp(string table, string example) => Alternative(
        table + ".isp_s",
        new NumberKind(Limits.IspS),
        example,
        "The specific impulse, for the propellant.",
        new("beside chaser.mass_kg", s => s.Has(Mass), IsStrict: false));

    private static ScenarioKey<T> Required<T>(
        string name, ValueKind<T> kind, string example, string meaning, Condition? when = null)
        where T : notnull => Add<T>(new(name, kind, meaning) { IsRequired = true, Example = example, When = when });

    /// <summary>A key without a default. <see cref="ScenarioRules"/> demands one of some groups of them.</summary>
    private static ScenarioKey<T> Alternative<T>(
        string name, ValueKind<T> kind, string example, string meaning, Condition? when = null)
        where T : notnull => Add<T>(new(name, kind, meaning) { Example = example, When = when });

    private static ScenarioKey<T> Add<T>(ScenarioKey<T> key)
        where T : notnull
    {
        Rows.Add(key);
        return key;
    }

    private static NumberKind Whole(Interval range) => new(range) { IsWhole = true };

    private static TupleKind Vector(Interval rangeSi, double siPerUnit = 1) => new(3, new(rangeSi, siPerUnit));

    private static TupleKind Bounds(Interval rangeSi) => new(3, new(rangeSi) { OrZero = true });
}
