using Nrho.Contracts.Model;
using Nrho.Contracts.Model.Rules;
using Nrho.Contracts.Motion;

namespace Nrho.Onboard.Simulation.Flights;

/// <summary>Judges one flight's true states by its legs' rules, of which it knows only their moments.</summary>
internal sealed class Referee(IReadOnlyList<FlightLeg> legs)
{
    private readonly Score[][] _scores =
        [.. legs.Select((leg, index) => leg.Rules.Select(rule => new Score(index, leg, rule)).ToArray())];

    /// <summary>The earliest first.</summary>
    public IReadOnlyList<Breach> Breaches =>
    [
        .. _scores.SelectMany(leg => leg)
            .Select(score => score.Breach)
            .OfType<Breach>()
            .OrderBy(breach => breach.FirstStep),
    ];

    /// <summary>Shows a state to those of a leg's rules that judge any of some moments.</summary>
    /// <param name="leg">The leg's index.</param>
    /// <param name="moments">What the state is to that leg.</param>
    /// <param name="step">The node whose command led to the state.</param>
    /// <param name="state">The true state.</param>
    /// <param name="isWithinStep">Whether it lies between two nodes.</param>
    public void Judge(int leg, RuleMoments moments, int step, in LvlhState state, bool isWithinStep = false)
    {
        foreach (Score score in _scores[leg])
        {
            if ((score.Rule.Moments & moments) != 0)
            {
                score.Judge(step, state, isWithinStep);
            }
        }
    }

    /// <summary>Breaks the rules that wait for a moment which never came.</summary>
    public void Forfeit(int leg, RuleMoments moment, int step)
    {
        foreach (Score score in _scores[leg].Where(score => score.Rule.Moments.HasFlag(moment)))
        {
            score.Breach ??= new(leg, score.Rule, step, null);
        }
    }

    public ValueList<RuleOutcome> Outcomes(int leg) => new(_scores[leg].Select(score => score.Outcome));

    private sealed class Score(int index, FlightLeg leg, FlightRule rule)
    {
        private double _leastMargin = double.PositiveInfinity;
        private bool _keptAtNodes = true;

        public FlightRule Rule => rule;

        public Breach? Breach { get; set; }

        public RuleOutcome Outcome => new(rule, Breach is null, _keptAtNodes, _leastMargin);

        public void Judge(int step, in LvlhState state, bool isWithinStep)
        {
            double margin = leg.Margin(rule, state);
            if (!rule.Holds(state))
            {
                _keptAtNodes &= isWithinStep;
                Breach = Breach is null || margin < _leastMargin
                    ? new(index, rule, Breach?.FirstStep ?? step, state)
                    : Breach;
            }

            _leastMargin = Math.Min(_leastMargin, margin);
        }
    }
}
