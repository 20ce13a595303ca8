using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ImperfectEpq.Runtime;

/// <summary>Points that are evaluated together, one in each lane of a vector, or in turn if the problem takes no vectors.</summary>
internal ref struct PointBatch
{
    private Span<Vector<double>> points,
        rows;
    private Span<double> one;

    public static int Width => Vector<double>.Count;

    /// <summary>The cost at each point last evaluated, or NaN where it is undefined.</summary>
    public Vector<double> Cost { get; private set; }

    /// <summary>By how much each misses the rows; NaN where one is undefined.</summary>
    public Vector<double> Violation { get; private set; }

    /// <summary>Not zero where a point misses a constraint, as opposed to an edge of the regime.</summary>
    public Vector<long> MissesConstraint { get; private set; }

    public static int SizeFor(ProblemShape shape) => (Width * (shape.Decisions.Length + shape.RowCount)) + shape.Decisions.Length;

    public void Init(scoped in Region region, scoped ref Arena arena)
    {
        points = arena.Take<Vector<double>>(region.Size);
        rows = arena.Take<Vector<double>>(region.RowCount);
        one = arena.Take(region.Size);
    }

    /// <summary>The values of one decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<double> Lanes(int decision) => MemoryMarshal.Cast<Vector<double>, double>(points.Slice(decision, 1));

    /// <summary>Puts one point in every lane.</summary>
    public readonly void Fill(scoped ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            points[i] = new Vector<double>(point[i]);
        }
    }

    public readonly void CopyLane(int lane, scoped Span<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Lanes(i)[lane];
        }
    }

    /// <summary>Does <see cref="Replies.Apply"/> in each lane, and returns a mask of those where it succeeds.</summary>
    public readonly Vector<long> Reply(scoped in Region region, int count)
    {
        var replied = Vector<long>.AllBitsSet;
        if (region.Vectors is not { } problem)
        {
            for (int lane = 0; lane < Width && count > 0; lane++)
            {
                CopyLane(lane, one);
                replied = replied.WithElement(lane, Replies.Apply(region, one, count) ? -1 : 0);
                foreach (int i in region.Shape.Replies[..count])
                {
                    Lanes(i)[lane] = one[i];
                }
            }

            return replied;
        }

        ref readonly var box = ref region.Box;
        while (count-- > 0)
        {
            int i = region.Shape.Replies[count];
            var (lower, upper) = (new Vector<double>(box.Lower[i]), new Vector<double>(box.Upper[i]));
            var value = problem.Reply(i, points, region.Sides);
            var (isAbove, isBelow) = (Vector.GreaterThan(value, lower), Vector.LessThan(value, upper));
            var isUsable = (box.IsCutBelow(i) ? isAbove : isAbove | isBelow) & (box.IsCutAbove(i) ? isBelow : isAbove | isBelow);
            value = Vector.ConditionalSelect(isAbove, Vector.ConditionalSelect(isBelow, value, upper), lower);
            points[i] = Vector.ConditionalSelect(isUsable, value, points[i]);
            replied &= isUsable;
        }

        return replied;
    }

    public void Evaluate(scoped in Region region)
    {
        if (region.Vectors is not { } problem)
        {
            EvaluateInTurn(region);
            return;
        }

        problem.Evaluate(points, region.Sides, rows);

        // x - x is zero if x is finite, and NaN if it is not.
        var (violation, misses) = (Vector<double>.Zero, Vector<long>.Zero);
        for (int row = 1; row < rows.Length; row++)
        {
            if (region.Orientation[row] != 0)
            {
                var slack = rows[row] * region.Orientation[row];
                var own = (region.IsEquality(row) ? Vector.Abs(slack) : (Vector.Abs(slack) - slack) * 0.5) + (slack - slack);
                violation += own;
                misses |= region.IsSwitch(row) ? misses : Vector.GreaterThan(own, Vector<double>.Zero);
            }
        }

        (Cost, Violation, MissesConstraint) = ((rows[0] * region.Orientation[0]) + (rows[0] - rows[0]), violation, misses);
    }

    private void EvaluateInTurn(scoped in Region region)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            CopyLane(lane, one);
            Cost = Cost.WithElement(lane, region.Evaluate(one));
            Violation = Violation.WithElement(lane, region.Violation());
            MissesConstraint = MissesConstraint.WithElement(lane, region.MissesConstraint() ? -1 : 0);
        }
    }
}
