using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>The best answer so far. Points that the search comes across are polished by the solver before they replace it.</summary>
internal sealed class Incumbent
{
    /// <summary>The share of the objective by which a feasible point may beat a proved optimum.</summary>
    public const double Tolerance = 1e-6;

    // Cells are closed a little inside the tolerance, and costs nearer than the rest of it count as the same.
    private const double ShareToClose = 0.9;
    private const double ShareToTie = 0.02;

    // An objective near zero is good to what moving the decisions by this share does to it, but never worse than the floor.
    private const double Jitter = 1e-12;
    private const double LargestFloor = 1e-9;

    private const int MostPolishes = 200;

    private readonly IProblem _problem;
    private readonly SolveOptions _options;
    private readonly IntervalRows _rows;
    private readonly Axis[] _axes;
    private double[] _weights = [];
    private double _floor;
    private double _polishedBelow = double.PositiveInfinity;
    private int _polishes;

    public Incumbent(IProblem problem, SolveOptions options, IntervalRows rows, Axis[] axes, SolveReport first)
    {
        (_problem, _options, _rows, _axes) = (problem, options, rows, axes);
        Sense = problem.Shape.Maximize ? -1 : 1;
        Accept(Report = first);
        Changes = 0;
    }

    /// <summary>What the objective is multiplied by to give the cost.</summary>
    public double Sense { get; }
    public SolveReport Report { get; private set; }

    /// <summary>The least cost reached or approached. It is infinite while nothing is feasible.</summary>
    public double Cost => Report.Cost;

    /// <summary>Where that is, if anywhere.</summary>
    public double[]? Point => Report.LastPoint;

    /// <summary>How often the answer has been replaced.</summary>
    public int Changes { get; private set; }

    /// <summary>A cell whose bound reaches this needs no more work.</summary>
    public double Cutoff => Cost - ShareToClose * Allowance;

    /// <summary>By how much a feasible point may beat a proved optimum.</summary>
    public double Allowance => double.IsFinite(Cost) ? Math.Max(Tolerance * Math.Abs(Cost), _floor) : 0;

    /// <summary>A row's weight in the Lagrangian at the optimum.</summary>
    public double WeightOf(int row) => _weights[row];

    public double ScaleOf(int decision) => Report.Status == SolveStatus.Optimal && Point![decision] != 0 ? Math.Abs(Point[decision]) : 1;

    public bool IsBeatenBy(double cost) => cost < Cost - ShareToTie * Allowance;

    /// <summary>Takes a point that certainly meets the constraints and costs no more than stated.</summary>
    public void Offer(double[] point, double cost)
    {
        // Beyond the solver's cuts, a better point is most likely only nearer to the limit.
        var isOnTheWay = Report.Status == SolveStatus.NotAttained && point.Any(Runtime.Box.IsBeyondCuts);
        if (cost < _polishedBelow)
            isOnTheWay |= Polish(point, isBetter: !isOnTheWay) == SolveStatus.NotAttained;
        _polishedBelow = Math.Min(_polishedBelow, cost - Tolerance * Math.Abs(cost));
        if (cost >= Cutoff || !_axes.Select((axis, i) => axis.Admits(point[i])).All(admits => admits))
            return;

        if (isOnTheWay && Report.Status == SolveStatus.NotAttained)
        {
            Accept(Report with { Cost = cost, LastPoint = point });
            return;
        }

        // The answer is beaten, and the solver has nothing to put in its place.
        var reason = $"the best point found, {string.Join(", ", point.Select(Show))}, could not be verified as an optimum";
        Accept(
            new(SolveStatus.Failed, [.. point.Select(_ => double.NaN)], double.NaN)
            {
                Reason = reason,
                Cost = cost,
                LastPoint = point,
            }
        );

        string Show(double value, int i) => FormattableString.Invariant($"{_axes[i].Name} = {value}");
    }

    /// <summary>Solves from a point that need be neither feasible nor good, in case an optimum lies near it.</summary>
    public void Try(double[] start) => Polish(start, isBetter: false);

    // The whole and listed decisions are held. Rounding can mislead the solver at a far start, so unless the start is known to be
    // better, only an optimum counts, and only one whose cost intervals confirm.
    private SolveStatus? Polish(double[] start, bool isBetter)
    {
        if (++_polishes > MostPolishes)
            return null;
        double[] held = [.. start.Select((value, i) => _axes[i].IsContinuous ? double.NaN : value)];
        var report = Solver.Solve(_problem, _options with { Start = start, Held = held, Grids = null, Observer = null });
        if (report.Status == SolveStatus.Optimal ? !IsConfirmed(report) : !isBetter)
            return null;
        var verifies =
            Report.Status == SolveStatus.Failed && report.Status == SolveStatus.Optimal && report.Cost <= Cost + ShareToTie * Allowance;
        if (verifies || IsBeatenBy(report.Cost))
            Accept(report);
        return report.Status;
    }

    private bool IsConfirmed(SolveReport optimum)
    {
        var exact = _rows.ValuesAt(optimum)[0];
        return (exact - optimum.Objective).Magnitude <= Tolerance * Math.Abs(optimum.Objective) + LargestFloor;
    }

    public void Accept(SolveReport report)
    {
        (Report, _floor, _weights) = (report, 0, new double[_problem.Shape.RowCount]);
        Changes++;
        if (report.Status != SolveStatus.Optimal)
            return;
        foreach (
            var limit in report.Active.Where(limit =>
                limit.Kind is LimitKind.Constraint or LimitKind.RegimeEdge && double.IsFinite(limit.Multiplier)
            )
        )
            _weights[1 + limit.Index + (limit.Kind == LimitKind.RegimeEdge ? _problem.Shape.Constraints.Length : 0)] =
                -Sense * limit.Multiplier;
        Interval[] nearby =
        [
            .. report.Point.Select((value, i) => value + new Interval(-Jitter, Jitter) * (_axes[i].IsContinuous ? ScaleOf(i) : 0)),
        ];
        _floor = double.MinNumber(_rows.ValuesAround(report, nearby)[0].Width, LargestFloor);
    }
}
