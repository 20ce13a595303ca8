using System.Runtime.InteropServices;
using ImperfectEpq.Algebra;
using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>Bounds the cost in a cell by ever dearer means, until the bound is good enough or the means run out.</summary>
internal sealed class CellBounder
{
    // What the bounds cost beside the rows, in interval operations: for a cell, and for each entry of a jet.
    private const int WorkPerCell = 300;
    private const int WorkPerEntry = 12;

    // Slopes can mislead for ever, so every so many partings go by width alone.
    private const int TurnOfWidth = 4;

    private readonly IntervalRows _rows;
    private readonly Axis[] _axes;
    private readonly Incumbent _incumbent;
    private readonly Limit[]?[] _limits;
    private readonly TaylorForm _form;
    private readonly List<Limit> _open = [];
    private readonly List<(int Row, double Weight)> _terms = [];
    private readonly Interval[] _centre,
        _steps;
    private readonly double[] _scores;

    // For each decision, whether a feasible point stays feasible and costs no more when it moves down, or up.
    private readonly bool[] _mayFall,
        _mayRise;

    public CellBounder(Limit[]?[] limits, IntervalRows rows, Axis[] axes, Incumbent incumbent)
    {
        var n = axes.Length;
        (_limits, _rows, _axes, _incumbent, _form) = (limits, rows, axes, incumbent, new(n));
        (_centre, _steps, _scores, _mayFall, _mayRise) = (new Interval[n], new Interval[n], new double[n], new bool[n], new bool[n]);
    }

    /// <summary>A cell for each regime that may have feasible points in a box. None counts as too small to part.</summary>
    public IEnumerable<RegimeCell> Start(Interval[] box) =>
        from regime in Enumerable.Range(0, _limits.Length)
        where _limits[regime] is not null && !Array.Exists(box, stretch => stretch.IsUndefined)
        select new RegimeCell(regime, [.. box], double.NegativeInfinity, 0) { Widest = 0 };

    /// <summary>Whether the edge of a strict constraint or regime may pass through a cell.</summary>
    public bool MeetsStrictLimit(RegimeCell cell)
    {
        var values = _rows.Values(cell.Regime, cell.Box);
        return _limits[cell.Regime]!.Any(limit => !limit.Signs.HasFlag(Sign.Zero) && values[limit.Row].Contains(0));
    }

    /// <summary>The cell with a better bound, which is infinite if it has no feasible point, and perhaps with a smaller box.</summary>
    public RegimeCell Examine(RegimeCell cell)
    {
        var bound = cell.Bound;
        do
        {
            bound = Math.Max(bound, ByValues(cell));
            if (bound < _incumbent.Cutoff)
                bound = Math.Max(bound, ByDerivatives(cell));
        } while (bound < _incumbent.Cutoff && MoveToFaces(cell.Box));
        return cell with { Bound = bound, Widest = bound < _incumbent.Cutoff ? Widest(cell) : -1 };
    }

    private double ByValues(RegimeCell cell)
    {
        var values = _rows.Values(cell.Regime, cell.Box);
        _rows.WorkLeft -= WorkPerCell + WorkPerEntry * values.Length;
        _open.Clear();
        foreach (var limit in _limits[cell.Regime]!)
        {
            if (!limit.MayHold(values[limit.Row]))
                return double.PositiveInfinity;
            if (!limit.Holds(values[limit.Row]))
                _open.Add(limit);
        }

        if (values[0].IsUndefined)
            return double.PositiveInfinity;
        var bound = (_incumbent.Sense * values[0]).Lower;
        if (double.IsNegativeInfinity(bound) && values[0].MayBeUndefined)
            bound = (_incumbent.Sense * _rows.ObjectiveAtEdge(cell.Box)).Lower;
        return Math.Min(bound, double.MaxValue);
    }

    private double ByDerivatives(RegimeCell cell)
    {
        var box = cell.Box;
        var jets = _rows.Jets(cell.Regime, box);
        for (var i = 0; i < box.Length; i++)
            (_scores[i], _mayFall[i], _mayRise[i]) = (0, _axes[i].HasDerivative, _axes[i].HasDerivative);
        var centre = Expand(cell, jets, i => _axes[i].Centre(box[i]));
        Offer(centre);
        if (!NarrowLimits(box, jets))
            return double.PositiveInfinity;

        var bound = _form.Least(0, _incumbent.Sense);
        Heed(new(0, Sign.NonPositive), box);
        if (bound < _incumbent.Cutoff && _open.Count > 0)
            bound = Math.Max(bound, ByLagrangian(centre));

        // Where the cost is convex, the point nearest to the best one gives a far better bound than the middle.
        if (bound < _incumbent.Cutoff && _incumbent.Point is { } best && IsConvexAlongAxes(box, jets))
            bound = Math.Max(bound, ByLagrangian(Expand(cell, jets, i => Math.Clamp(best[i], box[i].Lower, box[i].Upper))));
        return Math.Min(bound, double.MaxValue);
    }

    /// <summary>
    /// Centres the Taylor form on a point, and gives the rows there. A decision with no derivative keeps its whole stretch.
    /// </summary>
    private Interval[] Expand(RegimeCell cell, Interval[] jets, Func<int, double> point)
    {
        for (var i = 0; i < _axes.Length; i++)
        {
            _centre[i] = _axes[i].HasDerivative ? point(i) : cell.Box[i];
            _steps[i] = _axes[i].HasDerivative ? cell.Box[i] - _centre[i] : 0;
        }

        var centre = _rows.Slopes(cell.Regime, _centre);
        _rows.WorkLeft -= WorkPerEntry * JetLayout.Length(_axes.Length) * (1 + 3 * _open.Count);
        _form.Expand(jets, centre, _steps);
        return centre;
    }

    private void Offer(Interval[] centre)
    {
        // A cost that overflows still shows that the point is feasible.
        var cost = _incumbent.Sense * centre[0];
        if (
            !cost.MayBeUndefined
            && _incumbent.IsBeatenBy(Math.Min(cost.Upper, double.MaxValue))
            && _open.TrueForAll(limit => limit.Holds(centre[limit.Row * (1 + _axes.Length)]))
        )
            _incumbent.Offer(Axis.Centre(_axes, _centre), Math.Min(cost.Upper, double.MaxValue));
    }

    /// <summary>Drops the limits that hold all over the box. False if one holds nowhere.</summary>
    private bool NarrowLimits(Interval[] box, Interval[] jets)
    {
        for (var k = _open.Count - 1; k >= 0; k--)
        {
            var limit = _open[k];
            var most = -_form.Least(limit.Row, -1);
            var value = Interval.Intersect(jets[limit.Row * JetLayout.Length(box.Length)], new(_form.Least(limit.Row, 1), most));
            if (!limit.MayHold(value))
                return false;
            if (limit.Holds(value))
                _open.RemoveAt(k);
            else
                Heed(limit, box);
        }

        return true;
    }

    /// <summary>Notes which ways the row that the form last bounded lets points move, and which decisions it changes most with.</summary>
    private void Heed(Limit limit, Interval[] box)
    {
        Span<double> changes = stackalloc double[box.Length];
        double total = 0;
        for (var i = 0; i < box.Length; i++)
        {
            var isKnown = _form.IsSmooth && !_steps[i].IsPoint;
            _mayFall[i] &= isKnown && limit.Survives(-_form.Slope(i));
            _mayRise[i] &= isKnown && limit.Survives(_form.Slope(i));
            total += changes[i] =
                box[i].IsPoint ? 0
                : isKnown ? (_form.Slope(i).Magnitude * (Interval)box[i].Width).Upper
                : double.PositiveInfinity;
        }

        for (var i = 0; i < box.Length && total > 0; i++)
            _scores[i] += double.IsFinite(total) ? changes[i] / total : double.NaN;
    }

    private double ByLagrangian(Interval[] centre)
    {
        _terms.Clear();
        _terms.Add((0, _incumbent.Sense));
        foreach (var limit in _open)
            _terms.Add((limit.Row, limit.Clip(_incumbent.WeightOf(limit.Row))));
        var bound = LeastOfTerms();
        if (bound >= _incumbent.Cutoff || _open.Count == 0)
            return bound;
        Multipliers.Improve(CollectionsMarshal.AsSpan(_terms), _open, centre, _steps);
        return Math.Max(bound, LeastOfTerms());

        double LeastOfTerms() => _form.Least(CollectionsMarshal.AsSpan(_terms.FindAll(term => term.Weight != 0)));
    }

    private bool IsConvexAlongAxes(Interval[] box, Interval[] jets)
    {
        for (var i = 0; i < box.Length; i++)
        {
            var place = JetLayout.Second(box.Length, i, i);
            var curvature = _incumbent.Sense * jets[place];
            foreach (var limit in _open)
                curvature += limit.Clip(_incumbent.WeightOf(limit.Row)) * jets[limit.Row * JetLayout.Length(box.Length) + place];
            if (!box[i].IsPoint && !(curvature.Lower >= 0))
                return false;
        }

        return true;
    }

    /// <summary>Where every feasible point can slide to a face of the box at no cost, only that face matters.</summary>
    private bool MoveToFaces(Interval[] box)
    {
        var moved = false;
        for (var i = 0; i < box.Length; i++)
        {
            var face =
                _mayFall[i] ? box[i].Lower
                : _mayRise[i] ? box[i].Upper
                : double.NaN;
            if (double.IsFinite(face))
                (box[i], moved) = (face, true);
        }

        return moved;
    }

    private int Widest(RegimeCell cell)
    {
        var byWidth = cell.Depth % TurnOfWidth == TurnOfWidth - 1 || Array.Exists(_scores, double.IsNaN);
        var (widest, most) = (-1, double.NegativeInfinity);
        for (var i = 0; i < _axes.Length; i++)
        {
            var score = byWidth ? Axis.Spread(cell.Box[i], _incumbent.ScaleOf(i)) : _scores[i];
            if (_axes[i].CanPart(cell.Box[i]) && score > most)
                (widest, most) = (i, score);
        }

        return widest;
    }
}
