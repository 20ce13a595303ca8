namespace ImperfectEpq.Runtime;

/// <summary>
/// Where the limits at an optimum depend on one another, many multipliers fit and the solver gives one limit the whole price. What
/// loosening a constraint is worth then comes from loosening it and solving again. That also sees the far side of a kink.
/// </summary>
internal static class TiedPrices
{
    /// <summary>A slope from values has about six digits, so a multiplier that agrees this well is the same number with more.</summary>
    private const double Agreement = 1e-5;

    /// <summary>The change in the best objective for each unit that a limit is loosened, or an equation's right side raised.</summary>
    public static double Of(IProblem problem, SolveOptions options, SolveReport report, ActiveLimit limit, FunctionValue row)
    {
        // A multiplier prices raising the zero that the row is compared with, which tightens an inequality.
        var direction = problem.Shape.Constraints[limit.Index] == Signs.Zero ? -1 : 1;
        var price = -direction * limit.Multiplier;
        if (!MayTie(problem, report))
            return price;

        var size = row.Gradient.Zip(report.Point, (slope, x) => Math.Abs(slope * x)).Where(double.IsFinite).Sum();
        size = size > 0 ? size : 1;
        var found = Slopes.Of(share => share < 0 ? null : [Best(direction * share * size)], 0, [report.Objective])[0] / size;
        return Math.Abs(found - price) <= Agreement * Math.Abs(price) ? price : found;

        double Best(double amount) => Solver.Solve(new Loosened(problem, 1 + limit.Index, amount), options).Objective;
    }

    // A row that depends on others is listed with no price, and such a bound is not listed at all.
    private static bool MayTie(IProblem problem, SolveReport report)
    {
        var (point, traits) = (report.Point, problem.Shape.Decisions);
        var (lower, upper) = (new double[point.Length], new double[point.Length]);
        problem.Bounds(lower, upper);
        var onBounds = point.Where((x, i) => !traits[i].HasFlag(DecisionTraits.Whole) && (x == lower[i] || x == upper[i])).Count();
        return onBounds > report.Active.Count(limit => limit.Kind is LimitKind.LowerBound or LimitKind.UpperBound)
            || (report.Active.Count > 1 && report.Active.Any(limit => limit.Multiplier == 0));
    }

    /// <summary>A problem with an amount added to one row.</summary>
    private sealed class Loosened(IProblem problem, int row, double amount) : IPiecewiseProblem
    {
        public ProblemShape Shape => problem.Shape;
        public IProblem? Stepped => problem.Stepped is { } stepped ? new Loosened(stepped, row, amount) : null;

        public void Bounds(Span<double> lower, Span<double> upper) => problem.Bounds(lower, upper);

        public void Evaluate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
        {
            problem.Evaluate(point, sides, rows);
            rows[row] += amount;
        }

        public void Differentiate(ReadOnlySpan<double> point, ReadOnlySpan<double> sides, Span<double> rows)
        {
            problem.Differentiate(point, sides, rows);
            rows[row * Shape.RowLength] += amount;
        }

        public void Terms(ReadOnlySpan<double> point, double index, Span<double> terms) =>
            ((IPiecewiseProblem)problem).Terms(point, index, terms);
    }
}
