using ImperfectEpq.Numerics;
using ImperfectEpq.Runtime;

namespace ImperfectEpq.Analysis;

/// <summary>
/// Lower bounds on a weighted sum of rows over a box, from its value and gradient at one point and its derivatives over the box.
/// Their error falls with the square of the box's width or faster, where that of plain intervals falls only with the width.
/// </summary>
internal sealed class TaylorForm(int decisions)
{
    private readonly Interval[] _over = new Interval[JetLayout.Length(decisions)];
    private readonly Interval[] _at = new Interval[1 + decisions];
    private readonly Interval[] _slopes = new Interval[decisions];
    private readonly Interval[] _matrix = new Interval[decisions * decisions];
    private readonly Interval[] _vector = new Interval[decisions];
    private readonly List<int> _moving = [];
    private Interval[] _jets = [],
        _centre = [],
        _steps = [];
    private bool _hasCurvature;

    /// <summary>
    /// Whether the sum has a continuous gradient on the box. If not, there is no bound and <see cref="Slope"/> means nothing.
    /// </summary>
    public bool IsSmooth { get; private set; }

    /// <param name="jets">The rows with their derivatives over the box.</param>
    /// <param name="centre">The rows with their gradients at a point of the box.</param>
    /// <param name="steps">The box less that point.</param>
    public void Expand(Interval[] jets, Interval[] centre, Interval[] steps)
    {
        (_jets, _centre, _steps) = (jets, centre, steps);
        _moving.Clear();
        for (var i = 0; i < decisions; i++)
        {
            if (!steps[i].IsPoint)
                _moving.Add(i);
        }
    }

    /// <summary>Encloses the last sum's derivative over the box, in a decision that moves.</summary>
    public Interval Slope(int decision) => _slopes[decision];

    public double Least(int row, double weight) => Least([(row, weight)]);

    public double Least(ReadOnlySpan<(int Row, double Weight)> terms)
    {
        Combine(terms, _jets, _over);
        Combine(terms, _centre, _at);
        (IsSmooth, _hasCurvature) = (_over[0].IsContinuous && _at[0].IsContinuous, true);
        foreach (var i in _moving)
        {
            IsSmooth &= _over[1 + i].IsContinuous;
            _hasCurvature &= _at[1 + i].IsContinuous;
            foreach (var j in _moving)
                _hasCurvature &= Curvature(i, j).IsContinuous;
        }

        if (!IsSmooth)
            return double.NegativeInfinity;
        var change = _hasCurvature ? Math.Max(ByMeanValue(), Math.Max(ByAxes(), ByConvexity())) : ByMeanValue();
        return double.MaxNumber(Rounding.AddDown(_at[0].Lower, change), double.NegativeInfinity);
    }

    /// <summary>The least of s*e + h*e^2/2 for e from 0 to a reach.</summary>
    private static double LeastOfParabola(double s, double h, double reach)
    {
        if (reach == 0 || (s >= 0 && h >= 0))
            return 0;
        if (!double.IsFinite(s) || !double.IsFinite(h))
            return double.NegativeInfinity;
        var end = new Interval(Math.Min(reach, double.MaxValue), reach);
        return h > 0 && (s + h * end).Upper > 0 ? (-((Interval)s).Square() / h / 2).Lower : Math.Min(0, (end * (s + h * end / 2)).Lower);
    }

    private static void Combine(ReadOnlySpan<(int Row, double Weight)> terms, Interval[] rows, Interval[] sum)
    {
        for (var t = 0; t < terms.Length; t++)
        {
            var (row, weight) = terms[t];
            for (var k = 0; k < sum.Length; k++)
            {
                var entry = rows[row * sum.Length + k];
                entry =
                    weight == 1 ? entry
                    : weight == -1 ? -entry
                    : weight * entry;
                sum[k] = t == 0 ? entry : sum[k] + entry;
            }
        }
    }

    private Interval Curvature(int i, int j) => _over[JetLayout.Second(decisions, i, j)];

    // f(c + d) - f(c) = f'(y)*d for some y in the box. The same theorem first narrows f' itself.
    private double ByMeanValue()
    {
        Interval change = 0;
        foreach (var i in _moving)
        {
            _slopes[i] = _over[1 + i];
            if (_hasCurvature)
            {
                var slope = _at[1 + i];
                foreach (var j in _moving)
                    slope += Curvature(i, j) * _steps[j];
                _slopes[i] = Interval.Intersect(_slopes[i], slope);
            }

            change += _slopes[i] * _steps[i];
        }

        return change.Lower;
    }

    // f(c + d) - f(c) = f'(c)*d + d*f''(y)*d/2, with the parabola along each axis taken whole.
    private double ByAxes()
    {
        double change = 0;
        foreach (var i in _moving)
        {
            var (slope, h) = (_at[1 + i], Curvature(i, i).Lower);
            change = Rounding.AddDown(
                change,
                Math.Min(LeastOfParabola(slope.Lower, h, _steps[i].Upper), LeastOfParabola(-slope.Upper, h, -_steps[i].Lower))
            );
            foreach (var j in _moving)
                change = j < i ? Rounding.AddDown(change, (Curvature(i, j) * _steps[i] * _steps[j]).Lower) : change;
        }

        return change;
    }

    // If every f''(y) is positive definite, completing the squares one by one bounds the same quadratic over all d.
    private double ByConvexity()
    {
        var n = _moving.Count;
        for (var i = 0; i < n; i++)
        {
            // A term that can only add may be left out.
            _vector[i] = (_at[1 + _moving[i]] * _steps[_moving[i]]).Lower >= 0 ? 0 : _at[1 + _moving[i]];
            for (var j = i; j < n; j++)
                _matrix[i * n + j] = Curvature(_moving[i], _moving[j]);
        }

        Interval change = 0;
        for (var i = 0; i < n; i++)
        {
            // Lowering a diagonal entry only lowers the quadratic.
            Interval pivot = Math.Min(_matrix[i * n + i].Lower, double.MaxValue);
            if (!(pivot.Lower > 0))
                return double.NegativeInfinity;
            change -= _vector[i].Square() / pivot / 2;
            for (var j = i + 1; j < n; j++)
            {
                var factor = _matrix[i * n + j] / pivot;
                _vector[j] -= factor * _vector[i];
                for (var k = j; k < n; k++)
                    _matrix[j * n + k] -= factor * _matrix[i * n + k];
            }
        }

        return change.Lower;
    }
}
