namespace ImperfectEpq.Runtime;

/// <summary>
/// The change in cost for each unit that a binding row is loosened, or an equation's right side raised. That is its multiplier, unless
/// the binding limits depend on one another: then many multipliers fit, and the price comes from loosening the row and solving again.
/// </summary>
internal static class ShadowPrices
{
    /// <summary>The rows solved again, times the variables, that take a few seconds. Past that, such a row gets no price.</summary>
    private const long MostSolved = 100_000;

    /// <summary>How far a row is loosened, as a share of its size. The price is then out by about as much.</summary>
    private const double Step = 1e-6;

    /// <summary>The diagonal of the rows in the test of rank. A row that depends on others answers with its reciprocal.</summary>
    private const double Softness = 1e-12;

    /// <param name="solver">The solver, with its iterate measured at the plan.</param>
    /// <param name="plan">An optimum.</param>
    /// <param name="rows">Rows that bind there.</param>
    public static double[] Of(LocalSolver solver, Plan plan, int[] rows)
    {
        var (problem, (scales, sizes)) = (solver.Problem, solver.At.SizesWithFlows());
        var (costSize, gap) = (solver.At.RowSizes[0], Gap(solver, plan));
        var tied = rows.Length == 0 ? [] : Dependent(solver, plan, scales, sizes);
        var isUnknown = rows.Count(tied.Contains) * (long)problem.VariableCount > MostSolved || tied.Overlaps(problem.SwitchRows());
        return Array.ConvertAll(
            rows,
            row =>
                !tied.Contains(row) ? Direction(row) * (plan.Weights?[row] ?? double.NaN)
                : isUnknown ? double.NaN
                : Loosened(row)
        );

        double Direction(int row) => problem.RowSigns[row] == Signs.Zero ? -1 : 1;

        double Loosened(int row)
        {
            problem.Shift = (row, Direction(row) * Step * sizes[row]);
            var near = ChoiceSearch.WithWholesHeld(solver, plan.Point, plan.Regimes);

            // Multipliers that have run away make the gap far larger than the error in the cost.
            var noise = Math.Clamp(gap + Gap(solver, near), 1e-12 * costSize, 1e-10 * costSize) / (Step * sizes[row]);
            problem.Shift = default;
            var change = near.HasCost ? near.Cost - plan.Cost : double.NaN;
            var (slope, multiplier) = (change / (Step * sizes[row]), Direction(row) * (near.Weights?[row] ?? double.NaN));

            // Unless the limits still tie, the new multiplier is that slope to more digits.
            return Math.Abs(slope) <= noise ? 0
                : Math.Abs(multiplier - slope) <= (1e-4 * Math.Abs(slope)) + noise ? multiplier
                : slope;
        }
    }

    /// <summary>How far a plan's cost may be out, because it ends a little off the rows that have prices.</summary>
    private static double Gap(LocalSolver solver, Plan plan)
    {
        var values = new double[solver.Problem.RowCount];
        return plan is { HasCost: true, Weights: { } weights } && solver.Rows.Evaluate([.. plan.Point], plan.Regimes, values)
            ? weights.Zip(values, (weight, value) => weight == 0 ? 0 : Math.Abs(weight * value)).Skip(1).Sum()
            : 0;
    }

    /// <summary>The binding rows whose gradients, in the decisions that can still move both ways, depend on one another.</summary>
    private static HashSet<int> Dependent(LocalSolver solver, Plan plan, double[] scales, double[] sizes)
    {
        var (problem, at, system, n) = (solver.Problem, solver.At, solver.System, solver.Problem.VariableCount);
        var (takesPart, vector, random) = (new bool[n + problem.RowCount], solver.Vector, new Random(1));
        for (var i = 0; i < n; i++)
        {
            var room = Math.Min(plan.Point[i] - problem.Lower[i], problem.Upper[i] - plan.Point[i]);
            takesPart[i] = !problem.IsWhole(i) && room > Iterate.OnLimit * scales[i];
            (system.Diagonal[i], vector[i]) = (
                !takesPart[i] ? 1
                : i < problem.DecisionCount ? 1 / (scales[i] * scales[i])
                : 0,
                0
            );
        }

        for (var row = 0; row < problem.RowCount; row++)
        {
            var (size, defines) = (sizes[row] + 1e-100, row > 0 && row < problem.DefiningRow(n));
            takesPart[n + row] = defines || (problem.RowSigns[row] != Signs.Any && Math.Abs(at.Values[row]) <= Iterate.OnLimit * size);
            system.Diagonal[n + row] = takesPart[n + row] ? -Softness * size * size : -1;
            vector[n + row] = takesPart[n + row] && !defines ? (1 + random.NextDouble()) * size : 0;
        }

        system.Fill(new double[problem.RowCount], takesPart);
        system.Factor();
        system.Solve(vector);
        return
        [
            .. Enumerable.Range(1, problem.RowCount - 1).Where(row => !(Math.Abs(vector[n + row]) * sizes[row] * Softness < 1e-5)),
        ];
    }
}
