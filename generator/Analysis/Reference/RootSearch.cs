using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>
/// The reference evaluator's roots: a scan from the left that also looks at each feature of the formula and into each dip.
/// </summary>
internal static class RootSearch
{
    private const int EvenCells = 32;
    private const int NearestBits = 30;
    private const int FarthestBits = 64;
    private const int MostCuts = 8;
    private const int DipSteps = 60;
    private const int NewtonSteps = 40;

    // A value so much smaller than its neighbours counts as zero. At a jump or a pole it is no smaller.
    private const int SmallBits = 30;

    /// <param name="function">The equation's difference.</param>
    /// <param name="range">Each end, and whether it is open.</param>
    /// <param name="mayHaveRate">Whether a function that is zero throughout is to be left open.</param>
    public static Real Smallest(Func<Real, Sample> function, (Real From, bool FromOpen, Real To, bool ToOpen) range, bool mayHaveRate)
    {
        var (from, to) = (range.From, range.To);
        if (from.Ball.Kind > BallKind.Infinite || to.Ball.Kind > BallKind.Infinite)
            return from + to;
        if ((to - from).Sign is not { } order || order < 0)
            return (to - from).Sign < 0 ? Real.Undefined : Real.Unknown;
        var points = (order == 0 ? [] : Grid(from, to))
            .Prepend(from)
            .Append(to)
            .Where((x, i) => x.IsFinite && !(range.FromOpen && !x.DiffersFrom(from)) && !(range.ToOpen && !x.DiffersFrom(to)));
        Sample? before = null,
            last = null;
        foreach (var sample in points.Select(function))
        {
            if (last is null && sample.Value is { IsFinite: true, Sign: null or 0 })
            {
                var isOpen = sample.At.DiffersFrom(from) || (mayHaveRate && function(Inside(from, to)).Value.Sign is null or 0);
                return isOpen || sample.Value.Sign is null ? Real.Unknown : sample.At;
            }

            var found = last is null ? null : InDip(function, before, last, sample) ?? InCell(function, last, sample, MostCuts);
            if (found is not null || sample.Value.Ball.Kind == BallKind.Unknown)
                return found ?? Real.Unknown;
            (before, last) = (last, sample);
        }

        return last?.Value.Pole is null ? Real.Undefined : last.Value;
    }

    public static Real Inside(Real from, Real to) =>
        from.IsFinite && to.IsFinite ? from + (to - from) * Real.Near(0.4321)
        : from.IsFinite ? from + 1
        : to.IsFinite ? to - 1
        : 1;

    /// <summary>A solution of a system by Newton's method, or null when that does not settle.</summary>
    public static Real[]? Newton(Func<Real[], Real[]> equations, Real[] x)
    {
        for (var i = 0; i < NewtonSteps; i++)
        {
            var (values, here) = (equations(x), x);
            var deltas = Array.ConvertAll(x, own => ((Real)1).Scale(Math.Max(own.IsFinite ? own.Ball.SizeBits : 0, -4) - 20));
            var moved = deltas.Select((delta, j) => equations([.. here[..j], here[j] + delta, .. here[(j + 1)..]])).ToList();
            var rows = values.Select((value, k) => moved.Select((own, j) => (own[k] - value) / deltas[j]).Append(value).ToArray());
            if (Solve([.. rows]) is not { } step)
                return null;
            x = [.. x.Zip(step, (own, change) => (Real)(own - change).Ball.Middle)];
            if (step.Zip(deltas).All(own => own.First.Sign is null or 0 || own.First.Ball.SizeBits < own.Second.Ball.SizeBits - 40))
                return [.. x.Zip(step, (own, change) => own.Widen(change.Scale(4)))];
        }

        return null;
    }

    /// <summary>The points inside a range that a scan looks at, in order.</summary>
    public static IEnumerable<Real> Grid(Real from, Real to)
    {
        var powers = Enumerable.Range(-NearestBits, NearestBits + FarthestBits).Select(bits => Real.Near(1.0123).Scale(bits));
        if (from.IsFinite && to.IsFinite)
        {
            var near = Enumerable.Range(0, (NearestBits - 6) / 2).Select(i => (to - from).Scale(2 * i - NearestBits));
            var even = Enumerable.Range(1, EvenCells - 1).Select(i => (to - from) * Real.Near((i + 0.0123) / EvenCells));
            return near.Concat(even).Select(x => from + x).Append(to - (to - from).Scale(-4 * NearestBits));
        }

        var anchor =
            from.IsFinite ? from
            : to.IsFinite ? to
            : 0;
        return (from.IsFinite ? [] : powers.Reverse().Select(x => anchor - x)).Concat(to.IsFinite ? [] : powers.Select(x => anchor + x));
    }

    /// <summary>The first root after one sample and up to the next, or null.</summary>
    private static Real? InCell(Func<Real, Sample> function, Sample a, Sample b, int cuts)
    {
        var size = new[] { a.Value, b.Value }.Where(value => value.IsFinite).Select(value => value.Ball.SizeBits).DefaultIfEmpty().Max();
        bool IsSmall(Real value) => value.IsFinite && (value.Sign == 0 || value.Ball.SizeBits < size - SmallBits);
        if (Sample.Feature(function, a, b) is { } at)
        {
            if (cuts == 0)
                return Real.Unknown;
            var sliver = (b.At - a.At).Scale(-4 * SmallBits) + at.Ball.Radius.Scale(4);
            var (left, right) = (function(at.Ball.Middle - sliver), function(at.Ball.Middle + sliver));
            var isRoot = IsSmall(left.Value) && IsSmall(right.Value);
            var touches = function(at).Value is { IsFinite: true, Sign: null or 0 } middle && IsSmall(middle);
            return InCell(function, a, left, cuts - 1)
                ?? (
                    isRoot && touches ? at
                    : IsSmall(left.Value) || IsSmall(right.Value) || touches ? Real.Unknown
                    : InCell(function, right, b, cuts - 1)
                );
        }

        if (a.Value.Sign * b.Value.Sign < 0)
            return Sample.Zero(x => function(x).Value, (a.At, a.Value), (b.At, b.Value)) is var (root, value) && IsSmall(value)
                ? root
                : Real.Unknown;

        // A value that is zero on a node may have been so for a while.
        return b.Value is not { IsFinite: true, Sign: null or 0 } ? (Real?)null
            : b.Value.Sign == 0 && function(b.At - (b.At - a.At).Scale(-2 * SmallBits)).Value.Sign is 1 or -1 ? b.At
            : Real.Unknown;
    }

    /// <summary>A root in a dip that three samples of one sign show, by a search for the dip's bottom.</summary>
    private static Real? InDip(Func<Real, Sample> function, Sample? a, Sample middle, Sample b)
    {
        if (a is null || middle.Value.Sign is not ((1 or -1) and var sign) || !IsAbove(a, middle) || !IsAbove(b, middle))
            return null;
        var (start, size) = (a, middle.Value.Ball.SizeBits);
        for (var i = 0; i < DipSteps && middle.Value.Sign == sign; i++)
        {
            var isLeft = ((middle.At - a.At) - (b.At - middle.At)).Sign > 0;
            var next = function((middle.At + ((isLeft ? a : b).At - middle.At) * Real.Near(0.382)).Ball.Middle);
            (a, middle, b) = IsAbove(next, middle)
                ? isLeft
                    ? (next, middle, b)
                    : (a, middle, next)
                : isLeft
                    ? (a, next, middle)
                    : (middle, next, b);
        }

        return middle.Value.Sign == -sign ? InCell(function, start, middle, MostCuts)
            : middle.Value.IsFinite && middle.Value.Ball.SizeBits < size - SmallBits ? Real.Unknown
            : (Real?)null;

        bool IsAbove(Sample x, Sample y) => (x.Value - y.Value).Sign == sign;
    }

    /// <summary>Gauss-Jordan elimination on rows that end in their right-hand sides.</summary>
    private static Real[]? Solve(Real[][] rows)
    {
        for (var j = 0; j < rows.Length; j++)
        {
            var pivots = Enumerable.Range(j, rows.Length - j).Where(i => rows[i][j].Sign is 1 or -1).ToList();
            if (pivots.Count == 0)
                return null;
            var best = pivots.MaxBy(i => rows[i][j].Ball.SizeBits);
            (rows[j], rows[best]) = (rows[best], rows[j]);
            var unit = Array.ConvertAll(rows[j], entry => entry / rows[j][j]);
            rows = [.. rows.Select((row, i) => i == j ? unit : [.. row.Zip(unit, (entry, own) => entry - row[j] * own)])];
        }

        return Array.TrueForAll(rows, row => row[^1].IsFinite) ? Array.ConvertAll(rows, row => row[^1]) : null;
    }
}
