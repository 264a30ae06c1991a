using Nrho.Contracts.Model;
using Nrho.Guidance.Motion;
using Nrho.Guidance.Planning;
using Nrho.Guidance.Uncertainty;
using Nrho.Numerics;

namespace Nrho.Onboard.Flight.Guarded;

/// <summary>What guarded has learned of the chaser, and the risk that it has spent.</summary>
internal sealed class GuardedTelemetry
{
    private readonly List<TelemetryChannel> _channels = [];
    private readonly List<Func<TelemetryValue>> _readers = [];
    private readonly ChaserEstimate _estimate;

    public GuardedTelemetry(Planner planner)
    {
        FlightSection flight = planner.Errors.Flight;
        ChaserEstimate estimate = _estimate = planner.Estimate;
        AddAxes("Misalignment", "rad", ChaserEstimate.MisalignmentAt, 1, () => estimate.Misalignment.RotationVector());
        if (flight.Impulsive is not null)
        {
            AddBias("Impulse bias", "m/s", Actuators.Impulsive, 1);
        }

        if (flight.Electric is not null)
        {
            AddBias("Thrust bias", "m/s²", Actuators.Electric, 1 / planner.Stages.Schedule.StepDurationS(0));
        }

        if (flight.Impulsive?.ScaleSigma > 0)
        {
            AddThrustScale("impulse", Actuators.Impulsive);
        }

        if (flight.Electric?.ScaleSigma > 0)
        {
            AddThrustScale("thrust", Actuators.Electric);
        }

        if (flight.Navigation.ScaleSigma > 0)
        {
            AddScale("sensor", ChaserEstimate.SensorScaleAt, () => Math.Exp(estimate.SensorScale));
        }

        if (flight.Navigation.BearingBiasSigmaRad > 0)
        {
            AddAxes("Bearing bias", "rad", ChaserEstimate.BearingAt, 1, () => estimate.Bearing.RotationVector());
        }

        if (planner.Stages.IsDisturbed)
        {
            AddAxes(
                "Disturbance, in inertial axes",
                "m/s²",
                ChaserEstimate.DisturbanceAt,
                1,
                () => estimate.DisturbanceMps2);
        }

        AddLevel("thrust", NoiseSource.Thrust);
        AddLevel("pointing", NoiseSource.Pointing);
        AddLevel("navigation", NoiseSource.Navigation);
        Add(new("Risk spent", "", ""), () => new(planner.Budget.Spent, 0));

        void AddLevel(string name, NoiseSource source) =>
            Add(new("Noise over stated", name, ""), () => new(Math.Sqrt(planner.Errors.Levels[source]), 0));
    }

    public IReadOnlyList<TelemetryChannel> Channels => _channels;

    public TelemetryValue Read(int channel) => _readers[channel]();

    private void AddBias(string quantity, string unit, int type, double scale) =>
        AddAxes(quantity, unit, ChaserEstimate.BiasAt(type), scale, () => _estimate.Bias(type));

    private void AddThrustScale(string component, int type) =>
        AddScale(component, ChaserEstimate.ThrustScaleAt(type), () => _estimate.ThrustGain(type));

    private void AddScale(string component, int at, Func<double> gain) =>
        Add(new("Relative error", component, ""), () => new(gain() - 1, Sigma(at)));

    private double Sigma(int entry) => Math.Sqrt(Math.Max(0, _estimate.Variance(entry)));

    private void AddAxes(string quantity, string unit, int at, double scale, Func<Vec3> mean)
    {
        foreach ((int axis, TelemetryChannel channel) in TelemetryChannel.Axes(quantity, unit).Index())
        {
            Add(channel, () => new(scale * mean()[axis], scale * Sigma(at + axis)));
        }
    }

    private void Add(TelemetryChannel channel, Func<TelemetryValue> reader)
    {
        _channels.Add(channel);
        _readers.Add(reader);
    }
}
