using ImperfectEpq.Numerics;

namespace ImperfectEpq.Analysis;

/// <summary>The reference evaluator's least points: a scan that also looks at each feature, then golden sections in each dip.</summary>
internal static class MinimumSearch
{
    private const int Sections = 130;
    private const int MostFloors = 12;

    // Values that agree to this many bits may be equals, and the sides of a floor that do not are those of a jump.
    private const int CloseBits = 40;

    public static Real Least(Func<Real, Sample> function, Real from, Real to)
    {
        if (from.Ball.Kind > BallKind.Infinite || to.Ball.Kind > BallKind.Infinite)
            return from + to;
        if ((to - from).Sign is not { } order || order <= 0)
            return (to - from).Sign switch
            {
                null => Real.Unknown,
                0 => function(from).Value is { IsFinite: false } none ? none : from,
                _ => Real.Undefined,
            };

        var grid = RootSearch.Grid(from, to).Prepend(from).Append(to).Where(x => x.IsFinite).Select(function).ToList();
        List<Sample> samples = [grid[0]];
        foreach (var (a, b) in grid.Zip(grid.Skip(1)))
        {
            // A pole or a jump shows only from its two sides.
            var sliver = (b.At - a.At).Scale(-CloseBits);
            samples.AddRange(
                Sample.Feature(function, a, b) is { } at ? [function(at.Ball.Middle - sliver), function(at.Ball.Middle + sliver), b] : [b]
            );
        }

        if (samples.TrueForAll(sample => sample.Value.IsUndefined))
            return Real.Undefined;
        if (samples.Exists(sample => sample.Value.Ball.Kind == BallKind.Unknown))
            return Real.Unknown;

        List<(Real At, Real Value)> floors = [];
        for (var i = 0; i < samples.Count; i++)
        {
            var (left, here, right) = (samples[Math.Max(i - 1, 0)], samples[i], samples[Math.Min(i + 1, samples.Count - 1)]);
            var runsOff = (i == 0 && !from.IsFinite) || (i == samples.Count - 1 && !to.IsFinite);
            if (here.Value.IsFinite && (i == 0 || Order(here, left) is not >= 0) && Order(right, here) is not < 0)
                floors.Add(runsOff || floors.Count >= MostFloors ? (Real.Unknown, here.Value) : Floor(function, left, here, right));
        }

        if (floors.Count is 0 or > MostFloors || !floors.TrueForAll(floor => floor.Value.IsFinite))
            return Real.Unknown;
        var best = floors.Aggregate((a, b) => (b.Value - a.Value).Sign < 0 ? b : a);
        return floors.TrueForAll(other =>
            other == best || (other.Value - best.Value).Sign == 0 || !IsClose(other.Value, best.Value, best.Value)
        )
            ? best.At
            : Real.Unknown;
    }

    private static bool IsClose(Real a, Real b, Real size) =>
        a - b is { IsFinite: true } step
        && (step.Sign is null or 0 || step.Ball.SizeBits < Math.Max(size.Ball.SizeBits, -CloseBits) - CloseBits);

    /// <summary>The sign of the difference of two values, where one that does not exist counts as the higher.</summary>
    private static int? Order(Sample a, Sample b) =>
        a.Value.IsUndefined ? 1
        : b.Value.IsUndefined ? -1
        : (a.Value - b.Value).Sign;

    private static (Real At, Real Value) Floor(Func<Real, Sample> function, Sample first, Sample lowest, Sample last)
    {
        Sample Between(Sample near, Sample far) => function((near.At + (far.At - near.At) * Real.Near(0.3819660112501051)).Ball.Middle);
        var (a, b, middle) = (first, last, lowest == first || lowest == last ? Between(first, last) : lowest);
        for (var i = 0; i < Sections; i++)
        {
            var isLeft = ((middle.At - a.At) - (b.At - middle.At)).Sign > 0;
            var (left, right) = isLeft ? (Between(middle, a), middle) : (middle, Between(middle, b));
            if (
                (
                    left.Value.IsUndefined && right.Value.IsUndefined
                        ? a.Value.IsUndefined
                            ? 1
                            : -1
                        : Order(left, right)
                )
                is not { } order
            )
                break;
            (a, middle, b) = order <= 0 ? (a, left, right) : (left, right, b);
        }

        var isContinuous = IsClose(a.Value, b.Value, a.Value.Scale(CloseBits / 2));
        var isNarrow = (b.At - a.At).Ball.SizeBits < (last.At - first.At).Ball.SizeBits - 2 * CloseBits;
        return a == first && isNarrow && Order(a, middle) <= 0 ? (a.At, a.Value)
            : b == last && isNarrow && Order(b, middle) < 0 ? (b.At, b.Value)
            : (isContinuous ? Ball.Hull(a.At.Ball, b.At.Ball) : Real.Unknown, middle.Value);
    }
}
