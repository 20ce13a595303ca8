namespace ImperfectEpq.Runtime;

/// <summary>What a member chooses among alternatives: a regime, and a value for each whole decision, with NaN for the others.</summary>
internal sealed record Choice(int Regime, double[] Wholes)
{
    public bool IsSameAs(Choice other) => Regime == other.Regime && Wholes.AsSpan().SequenceEqual(other.Wholes);
}

/// <summary>The best that one member can do. Its cost is its share of the Lagrangian.</summary>
internal sealed record MemberPlan(SolveStatus Status, double Cost, Choice Choice, double[] Decisions, string? Reason)
{
    public MemberPlan OrBetter(MemberPlan other) =>
        (
            Math.Abs(other.Cost - Cost) <= 1e-13 * Math.Abs(Cost) && double.IsFinite(Cost)
                ? Status != SolveStatus.Optimal && other.Status == SolveStatus.Optimal
                : other.Cost < Cost
        )
            ? other
            : this;
}

/// <summary>
/// One member's own decisions as a small problem, given the shared decisions and a weight for each sum. The solver for single models
/// searches it whole. An instance serves one thread.
/// </summary>
internal sealed class MemberSolver : IProblem
{
    private readonly SparseProblem _problem;
    private readonly Instances _instances;
    private readonly PatternRow[] _rows;
    private readonly int[] _own;
    private readonly ProblemShape[] _shapes;
    private readonly Kernel _values,
        _jets;
    private readonly double[] _inputs,
        _outputs,
        _weights;

    // The solver's row for each of the pattern's. All the terms of sums go into row 0.
    private readonly int[] _places;

    // A name is needed only when there is no optimum.
    private readonly LazyList<string> _names;
    private int _instance;

    public MemberSolver(SparseProblem problem, Instances instances)
    {
        var (pattern, shape) = (instances.Pattern, problem.Valuation.Shape);
        (_problem, _instances, _rows) = (problem, instances, [.. pattern.Rows]);
        _own = OwnOf(pattern);
        (_values, _jets) = (shape.NewKernel(pattern.Values), shape.NewKernel(pattern.Jets));
        (_inputs, _outputs, _weights) = (
            new double[pattern.InputCount],
            new double[_rows.Sum(row => row.JetLength)],
            new double[_rows.Length]
        );
        var next = 1;
        _places = Array.ConvertAll(_rows, row => row.Target?.Kind == FamilyKind.Sum ? 0 : next++);
        var limits = _rows[..^pattern.SwitchCount].Where(row => row.Target?.Kind != FamilyKind.Sum);
        Signs[] signs = [.. limits.Select(row => row.Signs)];

        // A member with no decisions of its own still has regimes, and gets one decision that is held.
        DecisionTraits[] traits = [.. _own.Select(k => problem.Traits[instances.VariablesOf(0)[k]]).DefaultIfEmpty()];
        _shapes = Array.ConvertAll(pattern.Regimes, regime => new ProblemShape(false, traits, signs, [regime]));
        Shape = _shapes[0];
        _names = new(traits.Length, k => k < _own.Length ? problem.NameOf(Variable(k)) : "");
    }

    public ProblemShape Shape { get; private set; }

    /// <summary>The places among a pattern's variables of those that belong to the member.</summary>
    public static int[] OwnOf(Pattern pattern) =>
        [.. Enumerable.Range(0, pattern.Variables.Length).Where(k => pattern.Variables[k].Subscripts.Length > 0)];

    /// <summary>Turns to a member, with the shared decisions of a point and the weights of the problem's rows.</summary>
    public MemberSolver For(int instance, double[] point, double[] weights)
    {
        _instances.Gather(_instance = instance, point, 0, _inputs);
        foreach (var (k, row) in _instances.RowsOf(instance).ToArray().Numbered())
            _weights[k] =
                _places[k] == 0 ? weights[row]
                : row < 0 || (_rows[k].Target is not null && _problem.RowSigns[row] == Signs.Any) ? 0
                : 1;
        return this;
    }

    public MemberPlan Best() => Enumerable.Range(0, _shapes.Length).Select(BestIn).Aggregate((best, other) => best.OrBetter(other));

    public MemberPlan BestIn(int regime) => BestWith(new(regime, Array.ConvertAll(_own, _ => double.NaN)));

    public MemberPlan BestWith(Choice choice)
    {
        Shape = _shapes[choice.Regime];
        if (choice.Wholes.Where((value, k) => !double.IsNaN(value) && !_problem.Allows(Variable(k), value)).Any())
            return new(SolveStatus.Infeasible, double.PositiveInfinity, choice, choice.Wholes, null);
        double[] held =
            _own.Length == 0
                ? [0]
                : [.. choice.Wholes.Select((value, k) => _problem.IsFree(Variable(k)) ? value : _problem.Lower[Variable(k)])];
        var report = Solver.Solve(this, new SolveOptions { Held = held, DecisionNames = _names });
        var decisions = report.LastPoint?[.._own.Length] ?? Array.ConvertAll(_own, _ => double.NaN);
        var wholes = decisions.Select((value, k) => _problem.IsWhole(Variable(k)) ? value : double.NaN);
        var status = report.StoppedAtLimit ? SolveStatus.Failed : report.Status;
        return new(status, report.Cost, choice with { Wholes = [.. wholes] }, decisions, report.Reason);
    }

    /// <summary>The cost of a plan that was made for other shared decisions, whether or not it is still feasible.</summary>
    public double CostOf(MemberPlan plan)
    {
        var rows = new double[_shapes[0].RowCount];
        Evaluate(plan.Decisions, Array.ConvertAll(_instances.Pattern.Regimes[plan.Choice.Regime], Pattern.SideOf), rows);
        return rows[0];
    }

    // A held decision has equal ends in the problem, which an open range would leave empty.
    public void Bounds(Span<double> lower, Span<double> upper)
    {
        lower[0] = upper[0] = 0;
        for (var k = 0; k < _own.Length; k++)
            (lower[k], upper[k]) = _problem.IsFree(Variable(k))
                ? (_problem.Lower[Variable(k)], _problem.Upper[Variable(k)])
                : (double.NegativeInfinity, double.PositiveInfinity);
    }

    public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
    {
        _values(Join(point, sides), _outputs);
        rows[0] = 0;
        for (var k = 0; k < _rows.Length; k++)
            rows[_places[k]] =
                _places[k] == 0 ? rows[0] + (_weights[k] * _outputs[k])
                : _weights[k] == 0 ? Met(k)
                : _outputs[k];
    }

    public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
    {
        _jets(Join(point, sides), _outputs);
        rows[..(Shape.RowCount * Shape.RowLength)].Clear();
        for (int k = 0, start = 0; k < _rows.Length; start += _rows[k++].JetLength)
        {
            var (weight, at) = (_weights[k], start);
            var jet = rows[(_places[k] * Shape.RowLength)..];
            jet[0] +=
                weight != 0 ? weight * _outputs[at]
                : _places[k] == 0 ? 0
                : Met(k);
            if (weight == 0)
                continue;
            foreach (var variable in _rows[k].Gradient)
            {
                var (i, value) = (Array.IndexOf(_own, variable), _outputs[++at]);
                if (i >= 0)
                    jet[1 + i] += weight * value;
            }

            foreach (var (first, second) in _rows[k].Hessian)
            {
                var (i, j, value) = (Array.IndexOf(_own, first), Array.IndexOf(_own, second), _outputs[++at]);
                if (i >= 0 && j >= 0)
                    jet[JetLayout.Second(_own.Length, i, j)] += weight * value;
            }
        }
    }

    private int Variable(int k) => _instances.VariablesOf(_instance)[_own[k]];

    /// <summary>What stands for a constraint that does not apply.</summary>
    private double Met(int row) => Pattern.SideOf(_rows[row].Signs);

    private double[] Join(ReadOnlySpan<double> point, ReadOnlySpan<double> sides)
    {
        for (var k = 0; k < _own.Length; k++)
            _inputs[_instances.Pattern.Data.Length + _own[k]] = point[k];
        sides.CopyTo(_inputs.AsSpan(_inputs.Length - sides.Length));
        return _inputs;
    }
}
