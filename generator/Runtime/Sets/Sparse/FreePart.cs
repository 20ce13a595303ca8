namespace ImperfectEpq.Runtime;

/// <summary>
/// What is left of a problem when its held variables are taken out. A row that is linear in the one variable that it still has
/// becomes an end of that variable's range, which the solver meets exactly.
/// </summary>
internal sealed class FreePart
{
    /// <summary>A row is met when it is short by less than this share of its terms' size.</summary>
    public const double Slack = 1e-11;

    private const int Several = -2;

    private readonly SparseProblem _problem;

    /// <param name="problem">The problem, in its regimes.</param>
    /// <param name="rows">Its derivatives at a point.</param>
    /// <param name="point">That point.</param>
    /// <param name="values">The rows there.</param>
    public FreePart(SparseProblem problem, SparseRows rows, double[] point, double[] values)
    {
        (_problem, Lower, Upper) = (problem, [.. problem.Lower], [.. problem.Upper]);
        var (n, m) = (problem.VariableCount, problem.RowCount);
        TakesPart = new bool[n + m];
        for (var i = 0; i < n; i++)
            TakesPart[i] = problem.IsFree(i) && rows.Depths[i] == 0;
        var only = OnlyVariables(rows);
        var (slopes, sizes) = (new double[m], new double[m]);
        foreach (var (row, variable, value) in rows.Slopes)
        {
            slopes[row] += TakesPart[variable] ? value : 0;
            sizes[row] += double.IsFinite(value * point[variable]) ? Math.Abs(value * point[variable]) : 0;
        }

        for (var row = 1; row < m; row++)
        {
            if (row <= n - problem.DecisionCount)
                TakesPart[n + row] = TakesPart[problem.DecisionCount + row - 1];
            else if (problem.RowSigns[row] == Signs.Any)
                continue;
            else if (
                only[row] == Several
                || only[row] >= problem.DecisionCount
                || (only[row] >= 0 && !double.IsFinite(values[row] + slopes[row]))
            )
                TakesPart[n + row] = true;
            else if (only[row] < 0 || slopes[row] == 0)
                IsEmpty |= !IsMet(problem.RowSigns[row], values[row], Slack * sizes[row]);
            else
                Narrow(only[row], row, slopes[row], point[only[row]] - (values[row] / slopes[row]));
        }

        foreach (var variable in Ends.Select(end => end.Variable))
        {
            var width = Upper[variable] - Lower[variable];
            if (!(width <= Slack * Math.Abs(Lower[variable])) || double.IsInfinity(width))
                continue;
            IsEmpty |= width < -Slack * Math.Max(Math.Abs(Lower[variable]), Math.Abs(point[variable]));
            (Lower[variable], TakesPart[variable]) = (
                Upper[variable] = Math.Clamp(Lower[variable], problem.Lower[variable], problem.Upper[variable]),
                false
            );
        }
    }

    public double[] Lower { get; }
    public double[] Upper { get; }

    /// <summary>For each variable and then each row, whether it is still in the problem.</summary>
    public bool[] TakesPart { get; }

    /// <summary>The rows that became ends, each with its slope and the value at which it is zero.</summary>
    public List<(int Variable, int Row, double Slope, double Zero)> Ends { get; } = [];

    /// <summary>Whether it is plain that nothing meets the rows.</summary>
    public bool IsEmpty { get; }

    public static bool IsMet(Signs signs, double value, double slack) =>
        signs == Signs.Any
        || (signs.HasFlag(Signs.Zero) && Math.Abs(value) <= slack)
        || (signs.HasFlag(Signs.Positive) && value > 0)
        || (signs.HasFlag(Signs.Negative) && value < 0);

    /// <summary>For each row the one free variable in which it is linear, -1 if it has none, or <see cref="Several"/>.</summary>
    private int[] OnlyVariables(SparseRows rows)
    {
        var only = new int[_problem.RowCount];
        only.AsSpan().Fill(-1);
        for (int depth = 0, deepest = rows.Depths.DefaultIfEmpty().Max(); depth <= deepest; depth++)
        {
            for (var i = _problem.DecisionCount; i < _problem.VariableCount; i++)
                TakesPart[i] |= only[_problem.DefiningRow(i)] != -1;
            foreach (var (row, variable, _) in rows.Slopes)
                only[row] =
                    !TakesPart[variable] || only[row] == variable ? only[row]
                    : only[row] == -1 ? variable
                    : Several;
        }

        foreach (var (row, first, second, _) in rows.Curvatures)
            only[row] = TakesPart[first] && TakesPart[second] ? Several : only[row];
        return only;
    }

    private void Narrow(int variable, int row, double slope, double zero)
    {
        var (above, below) = slope > 0 ? (Signs.Positive, Signs.Negative) : (Signs.Negative, Signs.Positive);
        Lower[variable] = _problem.RowSigns[row].HasFlag(below) ? Lower[variable] : Math.Max(Lower[variable], zero);
        Upper[variable] = _problem.RowSigns[row].HasFlag(above) ? Upper[variable] : Math.Min(Upper[variable], zero);
        Ends.Add((variable, row, slope, zero));
    }
}
