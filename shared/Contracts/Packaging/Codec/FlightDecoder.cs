using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Checks;
using Nrho.Contracts.Model.Rules;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>Reads a flight section, and holds it to the checks of <see cref="FlightSection.Validate"/>.</summary>
/// <param name="version">The package's. What a later version added is not read, and has its default.</param>
internal sealed class FlightDecoder(int version)
{
    public FlightSection Decode(Node node)
    {
        Place at = node.Place;
        FlightSection flight = Settings(node);
        SettingsCheck.Run(flight, at);
        var schedule = new Schedule(flight);
        at["planned_start"].Demand(
            schedule.Legs[0].Find<CorridorRule>()?.Holds(flight.PlannedStart) ?? true, "lies outside the corridor");

        flight = flight with
        {
            Model = ModelCodec.Decode(node["model"], flight, schedule, version),
            Plan = Added(node, "plan")?.ExactlyWith(flight.HasLegs, "legs") is { } plan
                ? PlanCodec.Decode(plan, flight.Steps)
                : null,
        };
        ShapeCheck.Run(flight, at);
        return flight;
    }

    private static Corridor Corridor(Node node) => new(
        node["half_angle_y_rad"].Real,
        node["half_angle_z_rad"].Real,
        node["half_width_y_m"].Real,
        node["half_width_z_m"].Real,
        node["axis"].Vector);

    private static ControllerTuning Tuning(Node node) => new(
        node["terminal_weight"].Real,
        node["impulse_weight"].Real,
        node["probability"].Real,
        node["forgetting"].Real,
        node["risk"].Real);

    private FlightSection Settings(Node node)
    {
        (Node start, Node pointing) = (node["planned_start"], node["pointing"]);
        Corridor corridor = Corridor(node["corridor"]);
        return new()
        {
            Steps = (int)node["steps"].IntegerIn(Limits.Steps),
            StepDurationS = node["step_duration_s"].Real,
            MeanMotionRadps = node["mean_motion_radps"].Real,
            PlannedStart = new(start["position_m"].Vector, start["velocity_mps"].Vector),
            Scatter = new(Sigma(start, "position_sigma_m"), Sigma(start, "velocity_sigma_mps")),
            Corridor = corridor,
            Impulsive = node["impulsive"].Optional is { } impulsive ? Impulsive(impulsive) : null,
            Electric = node["electric"].Optional is { } electric ? Electric(electric) : null,
            Navigation = Navigation(node["navigation"]),
            Pointing = new(pointing["sigma_rad"].Real, pointing["bias_sigma_rad"].Real),
            Tuning = Tuning(node["controller"]),
            Model = LinearModel.Empty,
            MassKg = node.Find("mass_kg")?.Real,
            Arrival = node.Find("arrival") is { } arrival
                ? new(arrival["within_m"].Real, arrival["speed_mps"].Real)
                : ArrivalRule.Default,
            DisturbanceSigmaMps2 = Sigma(node, "disturbance_sigma_mps2"),
            DriftS = Added(node, "drift_s")?.Real ?? FlightSection.DefaultDriftS,
            Legs = Added(node, "legs") is { Items.Length: > 0 } legs ? LegCodec.Decode(legs, corridor) : [],
        };
    }

    private ImpulsiveThrusters Impulsive(Node node) =>
        new(node["max_mps"].Vector, node["bias_max_mps"].Vector, node["sigma_mps"].Vector, node["min_mps"].Real)
        {
            IspS = node.Find("isp_s")?.Real,
            ScaleSigma = Sigma(node, "scale_sigma"),
            AccelerationMps2 = Added(node, "acceleration_mps2")?.Optional?.Vector,
        };

    private ElectricThrusters Electric(Node node) => new(
        node["max_mps2"].Vector,
        node["bias_max_mps2"].Vector,
        node["sigma_mps2"].Vector,
        (int)node["spline_degree"].IntegerIn(Limits.SplineDegree),
        (int)node["bound_samples"].IntegerIn(Limits.BoundSamples))
    {
        IspS = node.Find("isp_s")?.Real,
        ScaleSigma = Sigma(node, "scale_sigma"),
    };

    private NavigationErrors Navigation(Node node) =>
        new(node["position_sigma_m"].Real, node["position_sigma_per_range"].Real, node["velocity_sigma_mps"].Real)
        {
            ScaleSigma = Sigma(node, "scale_sigma"),
            BearingBiasSigmaRad = Sigma(node, "bearing_bias_sigma_rad"),
        };

    private Node? Added(Node map, string key) => version >= 2 ? map[key] : null;

    private double Sigma(Node map, string key) => Added(map, key)?.Real ?? 0;
}
