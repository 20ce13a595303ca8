namespace ImperfectEpq.Runtime;

/// <summary>
/// Samples whether the Lagrangian of a local optimum is convex. If it is, that optimum is global. This is a test and not a proof.
/// </summary>
internal static class Convexity
{
    /// <summary>How far the samples lie from the optimum, as powers of ten. Each member takes its own direction.</summary>
    private static readonly double[] Spreads = [0, 0.3, 1, 2];

    /// <summary>Curvature below zero by less than this share of its terms is rounding.</summary>
    private const double Flat = 1e-9;

    /// <param name="solver">The solver, straight after it found the plan.</param>
    /// <param name="plan">A local optimum.</param>
    /// <returns>Whether it is convex at every sample where it has derivatives, and whether it is so at the optimum itself.</returns>
    public static (bool Everywhere, bool AtOptimum) Sample(LocalSolver solver, Plan plan)
    {
        var (problem, at, system, n) = (solver.Problem, solver.At, solver.System, solver.Problem.VariableCount);
        if (solver.Rows.Curvatures.Length == 0)
            return (true, true);

        // Constraints keep their weights but leave every direction open. Only the rows that define variables stay.
        var takesPart = (bool[])solver.Free!.TakesPart.Clone();
        takesPart.AsSpan(n + problem.DefiningRow(n)).Clear();
        var (random, scales) = (new Random(1), (double[])at.Scales.Clone());
        var (rounds, seen, isConvexThere) = (Math.Clamp(20_000 / n, 1, 8), 0, false);
        foreach (var spread in Enumerable.Repeat(Spreads, rounds).SelectMany(own => own))
        {
            Scatter(solver, plan.Point, scales, spread, random, at.Point);
            plan.Weights!.CopyTo(at.Weights, 0);
            if (!solver.Rows.Evaluate(at.Point, plan.Regimes, at.Values))
                continue;
            solver.Rows.Differentiate(at.Point, plan.Regimes);
            if (!at.Measure(takesPart))
                continue;
            for (var i = 0; i < n; i++)
                system.Diagonal[i] = takesPart[i] ? (Flat * (at.SlopeSizes[i] + (Flat * at.Typical / at.Scales[i])) / at.Scales[i]) : 1;
            for (var row = 0; row < problem.RowCount; row++)
                system.Diagonal[n + row] = takesPart[n + row] ? -at.SofteningOf(row) : -1;
            system.Fill(at.Weights, takesPart);
            if (!system.Factor())
                return (false, isConvexThere);
            (seen, isConvexThere) = (seen + (spread > 0 ? 1 : 0), isConvexThere || spread == 0);
        }

        return (seen > 0, isConvexThere);
    }

    /// <summary>Writes a random point inside the ranges, at up to some powers of ten from a centre.</summary>
    public static void Scatter(LocalSolver solver, double[] centre, double[] scales, double spread, Random random, double[] point)
    {
        centre.CopyTo(point, 0);
        for (var i = 0; i < solver.Problem.DecisionCount && spread > 0; i++)
        {
            var (lower, upper, factor) = (
                solver.Problem.Lower[i],
                solver.Problem.Upper[i],
                Math.Pow(10, spread * ((2 * random.NextDouble()) - 1))
            );
            var (below, above) = (Math.Max(centre[i] - lower, 0.1 * scales[i]), Math.Max(upper - centre[i], 0.1 * scales[i]));
            point[i] = (double.IsFinite(lower), double.IsFinite(upper)) switch
            {
                (true, true) => lower
                    + ((upper - lower) * (spread < 1 ? below * factor / ((below * factor) + above) : random.NextDouble())),
                (true, false) => lower + (below * factor),
                (false, true) => upper - (above * factor),
                (false, false) => centre[i] + (scales[i] * (factor - (1 / factor))),
            };
        }
    }
}
