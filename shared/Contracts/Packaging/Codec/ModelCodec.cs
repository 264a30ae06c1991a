using Nrho.Contracts.Model;

namespace Nrho.Contracts.Packaging.Codec;

/// <summary>The linear model, with that of the drifts.</summary>
internal static class ModelCodec
{
    public static Map Encode(FlightSection flight, int version)
    {
        (LinearModel model, int steps) = (flight.Model, flight.Steps);
        Map added =
        [
            ("disturbance", RealArray.Encode(model.Disturbance)),
            ("drift", model.Drift is { } drift ? Encode(drift) : null),
        ];
        return
        [
            ("transition", RealArray.Encode(model.Transition)),
            ("thrust", RealArray.Encode(model.Thrust, CoveredSteps(flight))),
            ("interior_transition", RealArray.Encode(model.InteriorTransition, steps)),
            ("interior_thrust", RealArray.Encode(model.InteriorThrust, steps)),
            ("gravity_curvature", RealArray.Encode(model.GravityCurvature)),
            .. version >= 2 ? added : [],
        ];
    }

    public static LinearModel Decode(Node node, FlightSection flight, Schedule schedule, int version)
    {
        int steps = flight.Steps, covered = CoveredSteps(flight), drifts = schedule.DriftNodes.Count;
        int[] interior = [steps, LinearModel.SamplesPerStep - 1, 3, 6];
        LinearModel model = new()
        {
            Transition = RealArray.DecodeBlocks(node["transition"], covered, 6, 6),
            Thrust = IfElectric(node["thrust"], flight) is { } thrust
                ? RealArray.DecodeBlocks(thrust, covered, flight.Electric!.SplineDegree + 1, 6, 3)
                : null,
            InteriorTransition = RealArray.DecodeBlocks(node["interior_transition"], interior),
            InteriorThrust = IfElectric(node["interior_thrust"], flight) is { } interiorThrust
                ? RealArray.DecodeBlocks(interiorThrust, interior)
                : null,
            GravityCurvature = RealArray.Decode(node["gravity_curvature"], steps),
        };
        return version < 2 ? model : model with
        {
            Disturbance = node["disturbance"].ExactlyWith(flight.DisturbanceSigmaMps2 > 0, "a disturbance") is { } push
                ? RealArray.DecodeBlocks(push, steps, 6, 3)
                : null,
            Drift = node["drift"].ExactlyWith(drifts > 0, "a sphere") is { } drift ? Drift(drift, drifts) : null,
        };
    }

    public static Node? IfElectric(Node node, FlightSection flight) =>
        node.ExactlyWith(flight.Electric is not null, "electric thrusters");

    private static int CoveredSteps(FlightSection flight) => flight.HasLegs ? flight.Steps : 2 * flight.Steps;

    private static Map Encode(DriftModel drift) =>
    [
        ("times_s", RealArray.Encode(drift.TimesS)),
        ("transition", RealArray.Encode(drift.Transition)),
        ("entry", RealArray.Encode(drift.Entry)),
        ("moon_curvature", RealArray.Encode(drift.MoonCurvature, curvature => curvature)),
        ("other_curvature", RealArray.Encode(drift.OtherCurvature)),
    ];

    private static DriftModel Drift(Node node, int drifts)
    {
        double[] timesS = RealArray.DecodeTimes(node["times_s"], DriftModel.MaxTimes);
        return new()
        {
            TimesS = timesS,
            Transition = RealArray.DecodeBlocks(node["transition"], timesS.Length - 1, 6, 9),
            Entry = RealArray.DecodeBlocks(node["entry"], drifts, 6, 9),
            MoonCurvature = RealArray.DecodeVectors(node["moon_curvature"], timesS.Length - 1),
            OtherCurvature = RealArray.Decode(node["other_curvature"], timesS.Length - 1),
        };
    }
}
