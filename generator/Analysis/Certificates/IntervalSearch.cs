using ImperfectEpq.Compiler;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Holds the solver's result against interval bounds, with too little work for a proof. It finds the narrow dips and small feasible
/// sets that lie between the samples of a scan, and withdraws a status that the bounds contradict.
/// </summary>
/// <param name="compiled">The model.</param>
/// <param name="rows">Its rows, with the parameters set.</param>
internal sealed class IntervalSearch(CompiledModel compiled, IntervalRows rows)
{
    /// <summary>Interval operations: a few hundredths of a second, or a thousand boxes of a typical model.</summary>
    public const long Work = 2_000_000;

    /// <summary>What the solves of one table share: about two seconds.</summary>
    private const long TableWork = 100 * Work;

    /// <summary>Less than this does not close in on a dip even in one decision.</summary>
    private const long LeastWork = 20_000;

    /// <summary>A cost that only an objective with no bound can beat.</summary>
    private const double HugeGain = -1e300;

    /// <summary>The work for each of many solves. A search takes as long as hundreds of solves, so a long table goes without.</summary>
    public static long WorkForEach(long solves) => Math.Min(Work, TableWork / Math.Max(solves, 1)) is >= LeastWork and var each ? each : 0;

    public SolveReport Review(IProblem problem, SolveOptions options, SolveReport report, long work = Work)
    {
        rows.WorkLeft = work;
        var axes = Axis.Of(compiled, rows.Ends(), options);
        var isUnbounded = report.Status == SolveStatus.Unbounded;
        var incumbent = new Incumbent(problem, options, rows, axes, isUnbounded ? report with { Cost = HugeGain } : report);
        var bounder = new CellBounder(Limit.OfRegimes(compiled, options.Relaxed ?? []), rows, axes, incumbent);

        // Far out, intervals seldom bound anything, and would use up the work.
        var open = Sweep([.. axes.Select((axis, i) => axis.Around(report.Point[i], Coverage.FirstReach))]);
        if (open.Count == 0)
            open = Sweep([.. axes.Select(axis => axis.Range)]);
        if (isUnbounded)
            return open.Count > 0 || incumbent.Changes > 0
                ? report
                : Failure("the objective keeps improving, but intervals show that it has a bound");

        // The middle of a cell never meets an equation.
        var isUnanswered = incumbent.Report.Status is SolveStatus.Infeasible or SolveStatus.Failed;
        if (open.Count > 0 && (isUnanswered || problem.Shape.Constraints.Contains(Signs.Zero)))
            incumbent.Try(Axis.Centre(axes, open.MinBy(cell => cell.Bound)!.Box));
        return incumbent.Report.Status == SolveStatus.Infeasible && open.Find(MayHoldLonePoint) is { } doubtful
            ? Failure($"no feasible point was found, but intervals cannot rule one out near {Axis.Describe(axes, doubtful.Box)}")
            : incumbent.Report;

        SolveReport Failure(string reason) => report with { Status = SolveStatus.Failed, Reason = reason };

        // Intervals never close in on a strict limit or an open end, even where nothing is feasible.
        bool MayHoldLonePoint(RegimeCell cell) =>
            cell.Widest < 0 && axes.Select((axis, i) => axis.Admits(cell.Box[i])).All(admits => admits) && !bounder.MeetsStrictLimit(cell);

        // Returns the cells left open. The largest go first, or those along a singular edge, whose bounds never improve, take all the work.
        List<RegimeCell> Sweep(Interval[] box)
        {
            List<RegimeCell> left = [];
            var queue = new Queue<RegimeCell>(bounder.Start(box));
            while (rows.WorkLeft > 0 && queue.TryDequeue(out var cell))
            {
                cell = bounder.Examine(cell);
                if (cell.Bound < incumbent.Cutoff && cell.Widest < 0)
                    left.Add(cell);
                else if (cell.Bound < incumbent.Cutoff)
                    Array.ForEach(cell.Halves(axes), queue.Enqueue);
            }

            return [.. left.Concat(queue).Where(cell => cell.Bound < incumbent.Cutoff)];
        }
    }
}
