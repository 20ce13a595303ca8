namespace ImperfectEpq.Runtime;

/// <summary>
/// Puts a plan that lies on the edge of a regime exactly on it, or on its own side: a lot that misses a price break by rounding earns no
/// discount.
/// </summary>
internal static class Edges
{
    /// <summary>Each round doubles the push, which starts at one unit in the last place.</summary>
    private const int MostRounds = 12;

    public static void Settle(LocalSolver solver, Plan plan)
    {
        var (problem, point, values) = (solver.Problem, plan.Point, solver.At.Values);
        var switches = problem.SwitchRows().ToList();
        problem.Enter(plan.Regimes);
        for (var round = 0; round < MostRounds && switches.Count > 0; round++)
        {
            solver.Rows.Evaluate(point, plan.Regimes, values);
            var broken = switches.Where(row => !FreePart.IsMet(problem.RowSigns[row], values[row], 0)).ToHashSet();
            if (broken.Count == 0)
                return;
            solver.Rows.Differentiate(point, plan.Regimes);
            var movers = solver
                .Rows.Slopes.Where(own => broken.Contains(own.Row) && own.Value != 0)
                .Select(Movable)
                .OfType<SparseRows.Slope>();
            foreach (
                var (row, i, slope) in movers.GroupBy(
                    own => own.Row,
                    (_, all) => all.MaxBy(own => Math.Abs(own.Value * point[own.Variable]))
                )
            )
            {
                var push =
                    Pattern.SideOf(problem.RowSigns[row])
                    * Math.Sign(slope)
                    * ((1 << round) - 1)
                    * (Math.BitIncrement(Math.Abs(point[i])) - Math.Abs(point[i]));
                point[i] = Math.Clamp(point[i] - (values[row] / slope) + push, problem.Lower[i], problem.Upper[i]);
            }
        }

        // A switch on a sum moves with any term of that sum.
        SparseRows.Slope? Movable(SparseRows.Slope slope)
        {
            if (slope.Variable < problem.DecisionCount)
                return problem.IsFree(slope.Variable) && !problem.IsWhole(slope.Variable) ? slope : null;
            var terms = solver
                .Rows.Slopes.Where(own => own.Row == problem.DefiningRow(slope.Variable) && own.Value != 0)
                .Select(Movable)
                .OfType<SparseRows.Slope>();
            var inner = terms
                .Where(own => point[own.Variable] > problem.Lower[own.Variable] && point[own.Variable] < problem.Upper[own.Variable])
                .ToList();
            return inner.Count > 0 && inner.MaxBy(own => Math.Abs(own.Value * point[own.Variable])) is var term
                ? new(slope.Row, term.Variable, slope.Value * term.Value)
                : null;
        }
    }
}
