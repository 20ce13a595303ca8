namespace ImperfectEpq.Runtime;

/// <summary>Every member's best plan at some prices of the shared limits.</summary>
/// <param name="Prices">The price of each shared limit.</param>
/// <param name="Weights">The weight that they give each row of the problem.</param>
/// <param name="Bound">The Lagrangian's least value, which no feasible plan with the same choices allowed can beat.</param>
/// <param name="Members">The members' plans.</param>
/// <param name="Excess">How far those plans together overrun each limit: the slope of the bound in its price.</param>
internal sealed record DualPoint(double[] Prices, double[] Weights, double Bound, MemberPlan[] Members, double[] Excess)
{
    public bool HasSameChoices(DualPoint other) => Members.Zip(other.Members).All(own => own.First.Choice.IsSameAs(own.Second.Choice));
}

/// <summary>The Lagrangian dual of a <see cref="Decomposition"/> that is linear in its sums, with the shared decisions held.</summary>
internal sealed class DualFunction
{
    private readonly Decomposition _parts;
    private readonly SparseRows _rows;
    private readonly double[] _point;
    private readonly int[][] _regimes;
    private readonly int[] _all;

    // The objective and then each shared limit, as a constant plus a multiple of each sum.
    private readonly List<(int Row, double Constant, (int Variable, double Factor)[] Terms)> _lines = [];

    /// <param name="parts">The decomposition.</param>
    /// <param name="rows">The problem's rows.</param>
    /// <param name="regime">The regime of the pattern that has no index.</param>
    public DualFunction(Decomposition parts, SparseRows rows, int regime)
    {
        var (problem, top) = (parts.Problem, parts.Problem.Instances[parts.Top]);
        (_parts, _rows, _point, _regimes) = (parts, rows, problem.DefaultPoint(), problem.FirstRegimes());
        (_all, _regimes[parts.Top][0]) = ([.. Enumerable.Range(0, parts.Members.Length)], regime);
        problem.Enter(_regimes);
        var (inputs, jets, at) = (new double[top.Pattern.InputCount], new double[top.Pattern.Rows.Sum(row => row.JetLength)], 0);
        top.Gather(0, _point, regime, inputs);
        problem.Valuation.Shape.NewKernel(top.Pattern.Jets)(inputs, jets);
        foreach (var (own, row) in top.Pattern.Rows.Zip(top.RowsOf(0).ToArray()))
        {
            var slopes = own.Gradient.Select((k, i) => (Variable: top.VariablesOf(0)[k], Factor: jets[at + 1 + i]));
            (int Variable, double Factor)[] terms = [.. slopes.Where(term => term.Variable >= problem.DecisionCount)];
            if (row == 0 || (row > 0 && problem.RowSigns[row] != Signs.Any && terms.Length > 0))
                _lines.Insert(row == 0 ? 0 : _lines.Count, (row, jets[at], terms));
            else if (row > 0)
                IsEmpty |= !FreePart.IsMet(problem.RowSigns[row], jets[at], 0);
            at += own.JetLength;
        }

        IsEmpty |= _lines.Exists(line => !double.IsFinite(line.Constant + line.Terms.Sum(term => term.Factor)));
    }

    /// <summary>Whether the shared decisions alone already break a constraint, or leave the model without a value.</summary>
    public bool IsEmpty { get; }

    public Decomposition Parts => _parts;
    public int LimitCount => _lines.Count - 1;
    public double[] Shared => _point;

    /// <summary>Whether a limit is an equation, so that its price may be negative.</summary>
    public bool IsEquation(int limit) => _parts.Problem.RowSigns[_lines[limit + 1].Row] == Signs.Zero;

    public double[] PricesOf(double[] weights) => [.. _lines.Skip(1).Select(line => -SideOf(line.Row) * weights[line.Row])];

    /// <param name="prices">The price of each limit.</param>
    /// <param name="choiceOf">What a member is held to, or null to leave it free.</param>
    public DualPoint At(double[] prices, Func<int, Choice?>? choiceOf = null)
    {
        var (problem, bound) = (_parts.Problem, default(CompensatedSum));
        var weights = new double[problem.DefiningRow(problem.VariableCount)];
        foreach (var (k, (row, constant, terms)) in _lines.Numbered())
        {
            var weight = k == 0 ? problem.Sense : -SideOf(row) * prices[k - 1];
            bound.Add(weight * constant);
            foreach (var (variable, factor) in terms)
                weights[problem.DefiningRow(variable)] += weight * factor;
        }

        var members = _parts.Map(
            _all,
            _point,
            weights,
            (solver, member) => choiceOf?.Invoke(member) is { } choice ? solver.BestWith(choice) : solver.Best()
        );
        Array.ForEach(members, member => bound.Add(member.Cost));
        var isEmpty = Array.Exists(members, member => member.Status == SolveStatus.Infeasible);
        var values = LimitCount == 0 ? [] : Evaluate(members).Values;
        return new(
            prices,
            weights,
            isEmpty ? double.PositiveInfinity : bound.Value,
            members,
            [.. _lines.Skip(1).Select(line => -SideOf(line.Row) * values[line.Row])]
        );
    }

    /// <summary>The members' plans as one point, and the rows there.</summary>
    public (double[] Point, int[][] Regimes, double[] Values) Evaluate(MemberPlan[] members)
    {
        var (point, regimes, values) = ((double[])_point.Clone(), LocalSolver.Copy(_regimes), new double[_parts.Problem.RowCount]);
        for (var member = 0; member < members.Length; member++)
            _parts.Put(member, members[member], point, regimes);
        _rows.Evaluate(point, regimes, values);
        return (point, regimes, values);
    }

    private double SideOf(int row) => Pattern.SideOf(_parts.Problem.RowSigns[row]) < 0 ? -1 : 1;
}
