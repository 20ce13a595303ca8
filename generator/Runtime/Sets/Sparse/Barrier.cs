namespace ImperfectEpq.Runtime;

/// <summary>
/// One run of a primal-dual interior-point method. It takes Newton steps on the optimality conditions of the cost minus mu times the
/// logarithm of each distance from a limit, and lowers mu until it is lost in rounding.
/// </summary>
internal sealed class Barrier
{
    private const int MostSteps = 300;

    /// <summary>The last mu, in units of the typical cost. A limit that binds ends this far off, which rounding can just tell.</summary>
    private const double LastMu = 1e-14;

    /// <summary>A typical cost beyond this many times the size of the objective's own terms comes from runaway multipliers.</summary>
    private const double MostUnits = 100;

    /// <summary>
    /// The pull back on a variable with one end, as a share of the barrier's push, so that a flat direction stays finite.
    /// </summary>
    private const double Damping = 1e-4;

    /// <summary>The most that a step moves a decision along a flat direction, in units of its size.</summary>
    private const double MostGrowth = 1e3;

    /// <summary>The share of the merit's terms that rounding may change.</summary>
    private const double Noise = 1e-14;

    /// <summary>The share of its promised fall that a step has to achieve.</summary>
    private const double Sufficient = 1e-6;

    private readonly SparseProblem _problem;
    private readonly SparseRows _rows;
    private readonly NewtonSystem _system;
    private readonly FreePart _free;
    private readonly Iterate _at;
    private readonly int[][] _regimes;
    private readonly int _n;
    private readonly double _firstUnit;

    // The rows that take part and are not sums. A side is 1 or -1 for an inequality, and 0 for an equation.
    private readonly (int Row, int Side)[] _limits;
    private readonly double[] _slacks,
        _slackSteps,
        _penalties;

    // Each end of a range, with its multiplier. The side is 1 for a lower end.
    private readonly (int Variable, int Side, double End)[] _ends;
    private readonly double[] _pushes;
    private readonly double[] _damping,
        _step,
        _from;

    // With these the rows are not imposed, and the cost is half the sum of their squared violations, each over its softness.
    private readonly double[]? _softness;
    private double _mu,
        _shift;
    private bool _mayRise = true;

    /// <param name="solver">Holds the problem, and the evaluated point to start from.</param>
    /// <param name="free">What takes part.</param>
    /// <param name="regimes">The regimes.</param>
    /// <param name="firstMu">The first mu, in units of the typical cost.</param>
    /// <param name="seeksFeasible">Whether to ignore the objective, and stop at the first point that meets the rows.</param>
    public Barrier(LocalSolver solver, FreePart free, int[][] regimes, double firstMu, bool seeksFeasible)
    {
        (_problem, _rows, _system, _at, _free, _regimes) = (solver.Problem, solver.Rows, solver.System, solver.At, free, regimes);
        _n = _problem.VariableCount;
        var variables = Enumerable.Range(0, _n).Where(i => free.TakesPart[i]);
        _limits =
        [
            .. from row in Enumerable.Range(1, _problem.RowCount - 1)
            where free.TakesPart[_n + row] && (row > _n - _problem.DecisionCount || _rows.Depths[_problem.DecisionCount + row - 1] == 0)
            select (row, (int)Pattern.SideOf(_problem.RowSigns[row])),
        ];
        _ends =
        [
            .. variables.Where(i => double.IsFinite(free.Lower[i])).Select(i => (i, 1, free.Lower[i])),
            .. variables.Where(i => double.IsFinite(free.Upper[i])).Select(i => (i, -1, free.Upper[i])),
        ];
        (_slacks, _slackSteps, _penalties) = (new double[_limits.Length], new double[_limits.Length], new double[_limits.Length]);
        (_pushes, _damping, _step, _from) = (new double[_ends.Length], new double[_n], solver.Vector, new double[_n]);

        Array.Clear(_at.Weights);
        _at.Weights[0] = seeksFeasible ? 0 : _problem.Sense;
        _rows.Differentiate(_at.Point, regimes);
        _at.Measure(free.TakesPart);
        (_mu, _firstUnit) = (firstMu * _at.Typical, _at.Typical);
        _softness = seeksFeasible ? Array.ConvertAll(_limits, own => Math.Max(Math.Pow(_at.RowSizes[own.Row], 2), 1e-200)) : null;
        foreach (var (k, (row, side)) in _limits.Numbered())
        {
            _slacks[k] = Math.Max(Math.Max(Math.Abs(_at.Values[row]), firstMu * _at.RowSizes[row]), 1e-100);
            _at.Weights[row] = -side * _mu / _slacks[k];
        }

        foreach (var (k, (variable, side, _)) in _ends.Numbered())
            (_pushes[k], _damping[variable]) = (
                _mu / Distance(k),
                _damping[variable] + (side * Damping / Math.Max(_at.Scales[variable], Distance(k)))
            );
    }

    /// <summary>The point when mu first fell below a millionth of the typical cost. What still grows after that has no end.</summary>
    public double[]? Midway { get; private set; }

    /// <summary>Whether mu reached its last value and the steps died away, or a feasible point was found if that was sought.</summary>
    public bool Run()
    {
        if (!Run(double.PositiveInfinity))
            return false;

        // Where the limits leave no room at all, as when capacity just meets demand, their multipliers grow without bound and the
        // typical cost with them. Then mu has stopped too soon, and is lowered further if that can be done.
        var mostUnit = MostUnits * Math.Max(_firstUnit, _at.RowSizes[0] / _at.Count);
        if (_softness is not null || _at.Typical <= 10 * mostUnit)
            return true;
        var (point, weights) = ((double[])_at.Point.Clone(), (double[])_at.Weights.Clone());
        if (Run(mostUnit) && Violation() <= 1e-9)
            return true;
        point.CopyTo(_at.Point, 0);
        weights.CopyTo(_at.Weights, 0);
        _rows.Evaluate(_at.Point, _regimes, _at.Values);
        _rows.Differentiate(_at.Point, _regimes);
        return _at.Measure(_free.TakesPart);
    }

    private bool Run(double mostUnit)
    {
        for (int count = 0, stalls = 0, finishing = 0; count < MostSteps && _at.Measure(_free.TakesPart); count++)
        {
            if (_softness is not null && Violation() <= 1e-9)
                return true;
            _problem.Stepped?.Invoke();
            var typical = _softness is null ? _at.Typical : 1;
            var unit = Math.Min(typical, mostUnit);
            if (!FindStep())
                return false;
            var (fall, largest) = (PromisedFall(), LargestStep());
            var length = Move(fall);
            _rows.Differentiate(_at.Point, _regimes);
            stalls = length < 1e-5 ? stalls + 1 : 0;
            var last = _softness is null ? LastMu * unit : LastMu * LastMu;
            if (_mu <= 10 * last && ((largest < 1e-7 && length > 0.5) || ++finishing > 15 || stalls > 2))
                return _softness is null && _at.Measure(_free.TakesPart);
            if (stalls > 8 || Math.Abs(_at.Values[0]) > 1e100)
                return false;
            if (fall <= (_mu * (_ends.Length + _limits.Length + _at.Count)) + (Noise * _at.Count * typical))
                _mu = Math.Min(_mu, Math.Max(last, _mu * Math.Clamp(Math.Sqrt(_mu / unit), 1e-3, 0.1)));
            Midway ??= _mu < 1e-6 * unit ? [.. _at.Point] : null;
        }

        return false;
    }

    /// <summary>The largest share of its size by which a row is not met.</summary>
    public double Violation() =>
        _limits.Max(own =>
            (double?)(own.Side == 0 ? Math.Abs(_at.Values[own.Row]) : -own.Side * _at.Values[own.Row]) / (_at.RowSizes[own.Row] + 1e-300)
        ) ?? 0;

    private double Distance(int k) => _ends[k].Side * (_at.Point[_ends[k].Variable] - _ends[k].End);

    private double Residual(int k) => _at.Values[_limits[k].Row] - (_limits[k].Side * _slacks[k]);

    private bool FindStep()
    {
        var (diagonal, takesPart) = (_system.Diagonal, _free.TakesPart);
        for (var i = 0; i < _n; i++)
        {
            diagonal[i] =
                !takesPart[i] ? 1
                : _rows.Depths[i] > 0 ? 0
                : Iterate.Regularisation * Math.Min(_at.SlopeSizes[i] + (_mu / _at.Scales[i]), _at.Typical / _at.Scales[i]) / _at.Scales[i];
            diagonal[i] += i < _problem.DecisionCount ? Math.Abs(_at.Gradient[i]) / (MostGrowth * _at.Scales[i]) : 0;
            _step[i] = takesPart[i] ? -_at.Gradient[i] - (_mu * _damping[i]) : 0;
        }

        for (var k = 0; k < _ends.Length; k++)
        {
            // A multiplier that lags behind the gradient would let one member's step overshoot its end, and so shorten every step.
            var (i, side, _) = _ends[k];
            var isOpen = _problem.Traits[i].HasFlag(side > 0 ? DecisionTraits.LowerOpen : DecisionTraits.UpperOpen);
            diagonal[i] += Math.Max(_pushes[k], isOpen ? side * _at.Gradient[i] * 1.5 : 0) / Distance(k);
            _step[i] += side * _mu / Distance(k);
        }

        for (var row = 0; row < _problem.RowCount; row++)
            (diagonal[_n + row], _step[_n + row]) = (takesPart[_n + row] ? -_at.SofteningOf(row) : -1, 0);
        for (var k = 0; k < _limits.Length; k++)
        {
            var ((row, side), soft) = (_limits[k], _softness?[k] ?? 0);
            var price = -side * _at.Weights[row];
            diagonal[_n + row] =
                side == 0 && soft == 0 ? diagonal[_n + row] : -soft - (side == 0 ? 0 : _slacks[k] / price) + (1e-3 * diagonal[_n + row]);
            _step[_n + row] = -_at.Values[row] + (side == 0 ? 0 : side * _mu / price) + (soft * _at.Weights[row]);
        }

        _system.Fill(_at.Weights, takesPart);
        if (!FactorWithShift())
            return false;
        _system.Solve(_step);
        for (var k = 0; k < _limits.Length; k++)
        {
            var (row, side) = _limits[k];
            _slackSteps[k] =
                side == 0 ? 0 : (_mu / (-side * _at.Weights[row])) - _slacks[k] - (_slacks[k] * _step[_n + row] / _at.Weights[row]);
            var needed = 1.5 * Math.Abs(_at.Weights[row] + _step[_n + row]);
            _penalties[k] = Math.Max(needed, (needed + _penalties[k]) / 2);
        }

        return true;
    }

    // Where the Lagrangian curves downwards, a shift of the diagonal makes the step a descent. At 1 the diagonal dominates.
    private bool FactorWithShift()
    {
        for (var added = 0.0; !_system.Factor(); added = _shift)
        {
            _shift = added > 0 ? 8 * added : Math.Max(_shift / 4, 1e-7);
            if (_shift > 1e6)
                return false;
            for (var i = 0; i < _n; i++)
                _system.Diagonal[i] += _free.TakesPart[i]
                    ? (_shift - added) * (_at.SlopeSizes[i] + (_mu / _at.Scales[i])) / _at.Scales[i]
                    : 0;
        }

        return true;
    }

    private double LargestStep()
    {
        var largest = 0.0;
        for (var i = 0; i < _n; i++)
            largest = Math.Max(largest, Math.Abs(_step[i]) / _at.Scales[i]);
        return largest;
    }

    /// <summary>The rate at which the merit falls along the step.</summary>
    private double PromisedFall()
    {
        var rise = 0.0;
        foreach (var (row, variable, value) in _rows.Slopes)
            rise += row == 0 && _free.TakesPart[variable] ? _at.Weights[0] * value * _step[variable] : 0;
        for (var i = 0; i < _n; i++)
            rise += _mu * _damping[i] * _step[i];
        for (var k = 0; k < _ends.Length; k++)
            rise -= _mu * _ends[k].Side * _step[_ends[k].Variable] / Distance(k);
        for (var k = 0; k < _limits.Length; k++)
        {
            var (row, residual) = (_limits[k].Row, Residual(k));
            rise -= _mu * _slackSteps[k] / _slacks[k];
            rise += _softness is null
                ? -_penalties[k] * Math.Abs(residual)
                : residual * (_at.Weights[row] + _step[_n + row] - (residual / _softness[k]));
        }

        return Math.Abs(rise);
    }

    private (double Value, double Size) Merit()
    {
        var (merit, size) = (default(CompensatedSum), _softness is null ? _at.RowSizes[0] + (_at.Typical * _at.Count) : 0);
        merit.Add(_at.Weights[0] * _at.Values[0]);
        for (var k = 0; k < _ends.Length; k++)
            merit.Add(
                _mu * ((_damping[_ends[k].Variable] * (_at.Point[_ends[k].Variable] - _from[_ends[k].Variable])) - Math.Log(Distance(k)))
            );
        for (var k = 0; k < _limits.Length; k++)
        {
            merit.Add(_limits[k].Side == 0 ? 0 : -_mu * Math.Log(_slacks[k]));
            merit.Add(_softness is null ? _penalties[k] * Math.Abs(Residual(k)) : Residual(k) * Residual(k) / (2 * _softness[k]));
            size += _penalties[k] * _at.RowSizes[_limits[k].Row];
        }

        return (merit.Value, size + Math.Abs(merit.Value));
    }

    /// <summary>Goes as far along the step as lowers the merit, and gives that share of it.</summary>
    private double Move(double fall)
    {
        var reach = 1 - Math.Clamp(_mu / _at.Typical, 1e-6, 0.01);
        var (length, dualLength, pushSteps) = (1.0, 1.0, new double[_ends.Length]);
        for (var k = 0; k < _ends.Length; k++)
        {
            var change = _ends[k].Side * _step[_ends[k].Variable];
            pushSteps[k] = ((_mu - (_pushes[k] * change)) / Distance(k)) - _pushes[k];
            (length, dualLength) = (Within(length, Distance(k), change), Within(dualLength, _pushes[k], pushSteps[k]));
        }

        foreach (var (k, (row, side)) in _limits.Numbered())
            (length, dualLength) = (
                Within(length, _slacks[k], _slackSteps[k]),
                Within(dualLength, -side * _at.Weights[row], -side * _step[_n + row])
            );

        length = SearchLine(length, fall);
        for (var k = 0; k < _ends.Length; k++)
            _pushes[k] = NearCentre(_pushes[k] + (dualLength * pushSteps[k]), Distance(k));
        foreach (var (k, (row, side)) in _limits.Numbered())
        {
            _at.Weights[row] += (side == 0 ? length : dualLength) * _step[_n + row];
            _at.Weights[row] = side == 0 ? _at.Weights[row] : -side * NearCentre(-side * _at.Weights[row], _slacks[k]);
        }

        return length;

        double Within(double share, double room, double change) => change < 0 ? Math.Min(share, -reach * room / change) : share;

        double NearCentre(double price, double distance) => Math.Clamp(price, 1e-8 * _mu / distance, 1e8 * _mu / distance);
    }

    private double SearchLine(double longest, double fall)
    {
        _at.Point.CopyTo(_from, 0);
        var (slacks, (merit, size)) = ((double[])_slacks.Clone(), Merit());
        for (var length = longest; length > 1e-12 * longest; length /= 3)
        {
            var rise = Try(length) ? Merit().Value - merit : double.NaN;
            var falls = rise <= (Noise * size) - (Sufficient * length * fall);

            // A good step along a curved limit leaves it slightly, which the merit punishes. One such step is allowed to make good.
            if (!falls && !(length == 1 && _mayRise && _limits.Length > 0 && rise < 3 * fall))
                continue;
            _mayRise = falls && (length == longest || _mayRise);
            return length;
        }

        Try(0);
        return 0;

        bool Try(double length)
        {
            for (var i = 0; i < _n; i++)
                _at.Point[i] = _from[i] + (length * _step[i]);
            for (var k = 0; k < _ends.Length; k++)
            {
                if (Distance(k) <= 0)
                    _at.Point[_ends[k].Variable] = _ends[k].Side > 0 ? Math.BitIncrement(_ends[k].End) : Math.BitDecrement(_ends[k].End);
            }

            var isFinite = _rows.Evaluate(_at.Point, _regimes, _at.Values);
            for (var k = 0; k < _limits.Length; k++)
                _slacks[k] = Math.Max(slacks[k] + (length * _slackSteps[k]), _limits[k].Side * _at.Values[_limits[k].Row]);
            return isFinite;
        }
    }
}
