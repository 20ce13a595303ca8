namespace ImperfectEpq.Numerics;

/// <summary>
/// Encloses the places where a body is least, for every point of a box. A cell is ruled out if the body has a slope of one sign all
/// over it, or is higher there than somewhere else. What is left, with the ends, holds every such place.
/// </summary>
internal sealed class IntervalMinimum(ILoopBody body, Effort effort)
{
    private readonly List<Place> _places = [];
    private double _best = double.PositiveInfinity;

    public Interval Enclose(Interval from, Interval to)
    {
        if (!from.IsPoint || !to.IsPoint || !(from.Lower < to.Lower))
            return Interval.Unknown;
        AddEnd(from.Lower, inwards: 1);
        AddEnd(to.Lower, inwards: -1);

        var open = new Queue<Interval>([new(from.Lower, to.Lower)]);
        for (var left = effort.RootCells; open.TryDequeue(out var cell); left--)
        {
            foreach (var part in Examine(cell, maySplit: left > 0))
                open.Enqueue(part);
        }

        _places.RemoveAll(place => place.Value.Lower > _best);
        if (_places.Count == 0)
            return Interval.Undefined;
        var hull = _places.Select(place => place.Cell).Aggregate(Interval.Hull);
        if (!hull.IsBounded || !_places.TrueForAll(place => place.Value.IsContinuous))
            return hull.With(Doubts.MayBeUndefined | Doubts.MayJump);

        // The least place moves continuously while it is the only one.
        return hull.IsPoint || Curvature(hull) is { IsContinuous: true, Lower: > 0 } ? hull : hull.With(Doubts.MayJump);
    }

    private void AddEnd(double end, int inwards)
    {
        if (
            double.IsFinite(end)
            && At(end) is ({ IsUndefined: false } value, var slope)
            && !(slope.IsContinuous && (inwards * slope).Upper < 0)
        )
            _places.Add(new(end, value));
    }

    private (Interval Value, Interval Slope) At(double x)
    {
        var (value, slope) = body.WithSlopeAt(x);
        _best = value.MayBeUndefined ? _best : Math.Min(_best, value.Upper);
        return (value, slope);
    }

    private Interval Curvature(Interval cell) =>
        body.At(Jet.Variable(cell)) is var jet && jet[0].IsContinuous && jet[1].IsContinuous ? 2 * jet[2] : Interval.Unknown;

    /// <summary>Rules a cell out, keeps it, or gives the parts of it to look at next.</summary>
    private Interval[] Examine(Interval cell, bool maySplit)
    {
        var (value, slope) = body.WithSlopeAt(cell);
        var isSmooth = value.IsContinuous && slope.IsContinuous;
        if (!cell.IsBounded && Cells.Towards(double.IsInfinity(cell.Lower) ? cell.Lower : cell.Upper, cell) is var (point, _))
            value = value with { Lower = double.MaxNumber(value.Lower, body.At(point).Range.Lower) };

        // A body that falls for ever may have no least value.
        var fallsForEver = (double.IsInfinity(cell.Upper) && slope.Lower < 0) || (double.IsInfinity(cell.Lower) && slope.Upper > 0);
        if (value.IsUndefined || value.Lower > _best || (isSmooth && !slope.Contains(0) && !fallsForEver))
            return [];
        if (Cells.Split(cell) is not { } middle)
            return Keep(cell, value);

        var (atMiddle, slopeAtMiddle) = At(middle);
        if (isSmooth && cell.IsBounded)
        {
            value = Interval.Intersect(value, atMiddle + slope * (cell - middle));
            if (maySplit && Curvature(cell) is { IsContinuous: true } curvature && !curvature.Contains(0))
            {
                // By the mean value theorem every zero of the slope is in Newton's image of the cell. A peak is no answer.
                var narrowed = Interval.Intersect(cell, middle - slopeAtMiddle / curvature);
                if (narrowed.IsUndefined || curvature.Upper < 0)
                    return [];
                if (narrowed.Width < cell.Width / 2)
                    return [narrowed];
                if (slopeAtMiddle.Contains(0) && slope.Width < 4 * slopeAtMiddle.Width)
                    return Keep(narrowed, value);
            }
        }

        return maySplit ? [cell with { Upper = middle }, cell with { Lower = middle }] : Keep(cell, value);
    }

    private Interval[] Keep(Interval cell, Interval value)
    {
        _places.Add(new(cell, value));
        return [];
    }

    private readonly record struct Place(Interval Cell, Interval Value);
}
