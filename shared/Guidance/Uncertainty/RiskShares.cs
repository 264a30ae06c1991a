using Nrho.Guidance.Rules;

namespace Nrho.Guidance.Uncertainty;

/// <summary>
/// Shares out the risk that is left among the faces of the stages to come. Nearly all of it goes to those that the last
/// plan came near.
/// </summary>
internal sealed class RiskShares(FlightRows rows, PlanUncertainty uncertainty, RiskBudget budget)
{
    // How far beyond the widest margin a face still counts as near, in standard deviations. A face that sits on that
    // margin must count, whatever rounding and the latest news have done to it.
    private const double NearBand = 0.5;

    private double _nearQuantile;
    private double _distantQuantile;

    /// <summary>The least margin that a face of the coming step may fall to, in its σ with the caution.</summary>
    public double EmergencyQuantile { get; private set; }

    /// <summary>Follows an update of the uncertainty.</summary>
    public void Update()
    {
        int near = 0;
        _distantQuantile = budget.DistantQuantile(rows.FaceCount - rows.FirstFace(uncertainty.Node));
        for (int stage = uncertainty.Node; stage <= rows.LastStage; stage++)
        {
            foreach (ref readonly FaceOutlook outlook in uncertainty.Outlooks(stage))
            {
                near += IsNear(outlook) ? 1 : 0;
            }
        }

        _nearQuantile = Math.Min(budget.NearQuantile(near), _distantQuantile);
        EmergencyQuantile = budget.EmergencyQuantile() / Math.Sqrt(uncertainty.Caution(uncertainty.Node));
    }

    public bool IsNear(in FaceOutlook outlook) => outlook.LeastQuantile < _distantQuantile + NearBand;

    /// <summary>A face's full margin, in standard deviations.</summary>
    public double Quantile(in FaceOutlook outlook) => IsNear(outlook) ? _nearQuantile : _distantQuantile;
}
