using Nrho.Numerics;

namespace Nrho.Guidance.Solver;

/// <summary>The active rows with their multipliers λ ≥ 0, and the point w = w₀ − Mᵀλ that goes with them.</summary>
internal sealed class DualIterate
{
    private readonly ActiveSet _active;
    private readonly ViolationList _violations;
    private readonly double[] _start;
    private readonly double[] _point;
    private readonly double[] _multipliers;

    // The active rows' excess beyond their slack, which a Newton step on λ takes to zero.
    private readonly double[] _residuals;
    private readonly double[] _step;

    // The change of λ that the point does not show yet.
    private readonly double[] _pending;

    public DualIterate(int unknowns, ActiveSet active, ViolationList violations)
    {
        (_active, _violations) = (active, violations);
        _start = new double[Lanes.RoundUp(unknowns)];
        _point = new double[_start.Length];
        _multipliers = active.NewVector();
        _residuals = active.NewVector();
        _step = active.NewVector();
        _pending = active.NewVector();
    }

    /// <summary>Up to date after <see cref="Reset"/> and <see cref="Settle"/>.</summary>
    public ReadOnlySpan<double> Point => _point;

    public ReadOnlySpan<double> Multipliers => _multipliers.AsSpan(0, _active.Count);

    /// <summary>Counts the rows that are dropped. Its owner sets it to zero.</summary>
    public int Drops { get; set; }

    /// <summary>Goes to the optimum without constraints.</summary>
    public void Reset(ILeastDistanceProgram program)
    {
        _multipliers.AsSpan(0, _active.Count).Clear();
        _residuals.AsSpan(0, _active.Count).Clear();
        _pending.AsSpan(0, _active.Count).Clear();
        _active.Clear();
        _violations.Reset();
        Array.Clear(_start);
        program.Start(_start);
        _start.CopyTo(_point, 0);
    }

    /// <summary>Makes a row active with a multiplier of zero, unless it depends on the active ones.</summary>
    public bool TryAdd(ILeastDistanceProgram program, int row, double excess)
    {
        if (!_active.TryAdd(program, row))
        {
            return false;
        }

        _residuals[_active.Count - 1] = excess;
        _violations.MarkActive(row);
        return true;
    }

    /// <summary>
    /// Moves λ to the optimum on the active set, dropping each row whose multiplier reaches zero. False if the work
    /// passes a limit first.
    /// </summary>
    public bool Settle(long workLimit)
    {
        while (true)
        {
            if (_active.WorkDone > workLimit)
            {
                return false;
            }

            _active.Solve(_residuals, _step);
            (int blocking, double fraction) = FirstToReachZero(limit: 1);
            Advance(fraction);
            for (int i = 0; i < _active.Count; i++)
            {
                _residuals[i] *= 1 - fraction;
            }

            if (blocking < 0)
            {
                break;
            }

            Drop(blocking);
        }

        _active.Subtract(_pending, _point);
        _pending.AsSpan(0, _active.Count).Clear();
        return true;
    }

    /// <summary>
    /// Brings in a row that was just refused, its normal being a combination p of the active ones. Raising its
    /// multiplier by t and lowering theirs by t p leaves the point where it is, until one of them reaches zero and
    /// makes way. If none ever does, the rows contradict each other, and the result is false.
    /// </summary>
    public bool TryExchange(ILeastDistanceProgram program, int row, double excess)
    {
        double multiplier = 0;
        do
        {
            for (int i = 0; i < _active.Count; i++)
            {
                _step[i] = -_active.Combination[i];
            }

            (int blocking, double raised) = FirstToReachZero(limit: double.PositiveInfinity);
            if (blocking < 0)
            {
                return false;
            }

            Advance(raised);
            multiplier += raised;
            Drop(blocking);
        }
        while (!TryAdd(program, row, excess));

        _multipliers[_active.Count - 1] = _pending[_active.Count - 1] = multiplier;
        return true;
    }

    /// <summary>
    /// Iterative refinement: takes the true residuals for the next <see cref="Settle"/>, and gives the worst.
    /// </summary>
    public double MeasureResiduals(ILeastDistanceProgram program)
    {
        double worst = 0;
        for (int i = 0; i < _active.Count; i++)
        {
            _residuals[i] = Residual(program, i);
            worst = Math.Max(worst, Math.Abs(_residuals[i]));
        }

        return worst;
    }

    public double Residual(ILeastDistanceProgram program, int index) =>
        program.Excess(_active.Rows[index]) - _active.Softness[index] * _multipliers[index];

    /// <summary>Twice the dual objective once settled, and what it would be if none of its terms cancelled.</summary>
    public (double Value, double Terms) Objective()
    {
        (double value, double terms) = (0, 0);
        for (int i = 0; i < _active.Count; i++)
        {
            value += _multipliers[i] * _multipliers[i] * _active.Softness[i];
            terms += _multipliers[i] * _multipliers[i] * _active.SquaredLengths[i];
        }

        for (int i = 0; i < _point.Length; i++)
        {
            value += (_point[i] - _start[i]) * (_point[i] - _start[i]);
        }

        return (value, terms);
    }

    private (int Index, double Fraction) FirstToReachZero(double limit)
    {
        int index = -1;
        for (int i = 0; i < _active.Count; i++)
        {
            // Of several that are at zero already, the one that falls fastest goes first.
            if (limit > 0 ? _multipliers[i] < -limit * _step[i] : _multipliers[i] == 0 && _step[i] < _step[index])
            {
                (index, limit) = (i, -_multipliers[i] / _step[i]);
            }
        }

        return (index, limit);
    }

    private void Advance(double fraction)
    {
        for (int i = 0; i < _active.Count; i++)
        {
            _multipliers[i] = double.MaxNative(0, _multipliers[i] + fraction * _step[i]);
            _pending[i] += fraction * _step[i];
        }
    }

    private void Drop(int index)
    {
        Drops++;
        _active.Subtract(index, _pending[index], _point);
        _violations.MarkDropped(_active.Rows[index]);
        ActiveSet.CloseGap(_multipliers.AsSpan(0, _active.Count), index);
        ActiveSet.CloseGap(_residuals.AsSpan(0, _active.Count), index);
        ActiveSet.CloseGap(_pending.AsSpan(0, _active.Count), index);
        _active.Remove(index);
    }
}
