using Nrho.Contracts.Model;
using Nrho.Contracts.Motion;
using Nrho.Numerics;

namespace Nrho.Ground.Products.Planning.Burns;

/// <summary>The electric thrust of the step that follows a planned node.</summary>
internal readonly record struct ThrustRamp(Vec3 StartMps2, Vec3 EndMps2) : IThrustHistory
{
    public bool IsOn => this != default;

    public static ThrustRamp Of(in PlannedNode node) => new(node.StartThrustMps2, node.EndThrustMps2);

    public Vec3 AccelerationMps2(double fraction) => StartMps2 + fraction * (EndMps2 - StartMps2);
}

internal static class PlannedMotion
{
    /// <summary>The nonlinear motion from a node: the state after its impulse, and at each tenth of its step.</summary>
    public static LvlhState[] Tenths(this RelativeMotion motion, int step, in PlannedNode node)
    {
        var states = new LvlhState[LinearModel.SamplesPerStep + 1];
        states[0] = node.AfterImpulse;
        for (int tenth = 0; tenth < LinearModel.SamplesPerStep; tenth++)
        {
            states[tenth + 1] = motion.Advance(step, tenth, states[tenth], ThrustRamp.Of(node), Vec3.Zero);
        }

        return states;
    }
}
