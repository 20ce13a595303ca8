using System.Runtime.CompilerServices;

namespace ImperfectEpq.Runtime;

/// <summary>
/// One regime of a problem within a box, in a standard form: minimise the cost, keeping each row's slack at or above zero.
/// Its parts share one instance by copying it, so all that changes lives in spans.
/// </summary>
internal readonly ref struct Region
{
    public readonly Box Box;
    public readonly ProblemShape Shape;

    /// <summary>The problem, if it takes vectors and the machine has them.</summary>
    public readonly IVectorProblem? Vectors;

    public readonly int Size,
        RowCount;

    /// <summary>What turns a row into a cost or a slack: 1, -1, or 0 where the row plays no part.</summary>
    public readonly Span<double> Orientation;

    /// <summary>For each decision, a length that stands in for its size when it is near zero.</summary>
    public readonly Span<double> TypicalSize;

    /// <summary>
    /// How far from a bound, relative to its size, derivatives are taken when they are infinite on it. Thousands of doubles lie between,
    /// so rounding does not undo the shift.
    /// </summary>
    private const double InwardShift = 1e-12;

    private readonly IProblem problem;
    private readonly Span<double> sides,
        values,
        evaluatedAt,
        derivatives,
        differentiatedAt,
        shifted;

    // The signs that the regime allows each row, and those now in force. The first of the latter is the row that serves as the cost.
    private readonly Span<int> regimeSigns,
        signs;

    public Region(IProblem problem, scoped ref Arena arena)
    {
        this.problem = problem;
        Shape = problem.Shape;
        Vectors = System.Numerics.Vector.IsHardwareAccelerated ? problem as IVectorProblem : null;
        Size = Shape.Decisions.Length;
        RowCount = Shape.RowCount;
        Box = new Box(problem, ref arena);
        Orientation = arena.Take(RowCount);
        TypicalSize = arena.Take(Size);
        sides = arena.Take(Shape.SideCount);
        values = arena.Take(RowCount);
        evaluatedAt = arena.Take(Size);
        derivatives = arena.Take(RowCount * Shape.RowLength);
        differentiatedAt = arena.Take(Size);
        shifted = arena.Take(Size);
        regimeSigns = arena.Take<int>(RowCount);
        signs = arena.Take<int>(RowCount);
    }

    public ReadOnlySpan<double> Sides => sides;

    public bool HasOneValley(int regime) => problem.HasOneValley(regime);

    public double Reply(int decision, scoped ReadOnlySpan<double> point) => problem.Reply(decision, point, sides);

    public void Enter(int regime, IReadOnlyCollection<int>? relaxed)
    {
        Regimes.Sides(Shape, regime, sides);
        for (int row = 1; row < RowCount; row++)
        {
            regimeSigns[row] = (int)(
                IsSwitch(row) ? Shape.Regimes[regime][row - 1 - Shape.Constraints.Length]
                : relaxed?.Contains(row - 1) == true ? Signs.Any
                : Shape.Constraints[row - 1]
            );
        }

        Reset();
    }

    /// <summary>Imposes a side on one term of an indexed switch, until a regime is entered.</summary>
    /// <param name="slot">Twice the number of the indexed switch, plus 1 for its second term.</param>
    /// <param name="index">The term, or <see cref="IPiecewiseProblem.NoTerm"/>.</param>
    /// <param name="side">1, 0 or -1.</param>
    public void Impose(int slot, double index, double side)
    {
        int place = Shape.SwitchCount - (2 * Shape.Indexed.Length) + slot;
        var indexed = Shape.Indexed[slot / 2];
        (sides[place], sides[Shape.SwitchCount + slot]) = (side, index);
        regimeSigns[1 + Shape.Constraints.Length + place] = (int)(
            index == IPiecewiseProblem.NoTerm ? Signs.Any
            : side > 0 ? indexed.Above
            : side < 0 ? indexed.Below
            : Signs.Zero
        );
        Reset();
    }

    /// <summary>Until a reset, makes one row's violation the cost, and ignores the rows that the last point misses.</summary>
    public void MinimizeViolation(int target)
    {
        Forget(evaluatedAt);
        Forget(differentiatedAt);
        (signs[0], Orientation[0]) = (target, values[target] > 0 ? 1 : -1);
        for (int row = 1; row < RowCount; row++)
        {
            if (row == target || !Holds(row))
            {
                (signs[row], Orientation[row]) = ((int)Signs.Any, 0);
            }
        }
    }

    public void Reset()
    {
        Forget(evaluatedAt);
        Forget(differentiatedAt);
        regimeSigns.CopyTo(signs);
        Orientation[0] = Shape.Maximize ? -1 : 1;
        for (int row = 1; row < RowCount; row++)
        {
            Orientation[row] =
                signs[row] == (int)Signs.Any ? 0
                : (signs[row] & (int)Signs.Negative) != 0 ? -1
                : 1;
        }
    }

    /// <summary>Lets a strict constraint be met by zero, or makes it strict again.</summary>
    public void SetClosed(int row, bool isClosed)
    {
        if (regimeSigns[row] != (int)Signs.Any)
        {
            signs[row] = regimeSigns[row] = (int)(Shape.Constraints[row - 1] | (isClosed ? Signs.Zero : Signs.None));
        }
    }

    public bool IsSwitch(int row) => row > Shape.Constraints.Length;

    public bool IsEquality(int row) => signs[row] == (int)Signs.Zero;

    public bool IsStrict(int row) => (signs[row] & (int)Signs.Zero) == 0;

    public bool MustHoldExactly(int row) => IsSwitch(row) || IsStrict(row);

    /// <summary>Whether the row holds in floating point, at the point last evaluated.</summary>
    public bool Holds(int row) => Regimes.Allows((Signs)signs[row], values[row]);

    /// <summary>The cost at a point, or NaN where it is undefined.</summary>
    public double Evaluate(scoped ReadOnlySpan<double> point)
    {
        if (!Remember(point, evaluatedAt))
        {
            problem.Evaluate(point, sides, values);
        }

        double cost = values[0] = values[signs[0]];
        return double.IsFinite(cost) ? Orientation[0] * cost : double.NaN;
    }

    /// <summary>The cost at an infinite point or on a pole, where it may be infinite too; NaN unless the rows hold.</summary>
    public double LimitAt(scoped ReadOnlySpan<double> point)
    {
        Evaluate(point);
        for (int row = 1; row < RowCount; row++)
        {
            if (!(Slack(row) >= 0) || (IsEquality(row) && Slack(row) != 0))
            {
                return double.NaN;
            }
        }

        return Orientation[0] * values[0];
    }

    /// <summary>The cost at a point, or NaN where it is undefined or misses a row.</summary>
    public double CostIfFeasible(scoped ReadOnlySpan<double> point) =>
        (Screen(point) is null || Violation() == 0) && Evaluate(point) is var cost && Violation() == 0 ? cost : double.NaN;

    /// <summary>Evaluates the rows, and gives a bound below the cost in place of it. Null if the problem has no cheap bound.</summary>
    public double? Screen(scoped ReadOnlySpan<double> point)
    {
        if (signs[0] != 0 || !problem.Screen(point, sides, values))
        {
            return null;
        }

        Forget(evaluatedAt);
        return double.IsFinite(values[0]) ? Orientation[0] * values[0] : double.MinValue;
    }

    public double Slack(int row) => Orientation[row] == 0 ? 0 : Orientation[row] * values[row];

    /// <summary>By how much the point last evaluated misses a row; NaN where the row is undefined.</summary>
    public double Violation(int row)
    {
        double slack = Slack(row);
        return !double.IsFinite(slack) ? double.NaN
            : slack < 0 ? -slack
            : IsEquality(row) ? slack
            : 0;
    }

    public double Violation()
    {
        // This runs after every evaluation, so the usual case, an inequality that holds, is passed over quickly.
        var orientation = Orientation;
        var rows = values;
        double sum = 0;
        for (int row = 1; row < orientation.Length; row++)
        {
            double slack = orientation[row] * rows[row];
            if (!(slack is >= 0 and <= double.MaxValue) || IsEquality(row))
            {
                sum += Violation(row);
            }
        }

        return sum;
    }

    /// <summary>Whether the point last evaluated misses a constraint, as opposed to an edge of the regime.</summary>
    public bool MissesConstraint()
    {
        bool misses = false;
        for (int row = 1; !IsSwitch(row); row++)
        {
            misses |= Violation(row) > 0;
        }

        return misses;
    }

    /// <summary>A row's value, gradient and Hessian at the point last differentiated, not yet oriented.</summary>
    public ReadOnlySpan<double> Row(int row) => derivatives.Slice(row * Shape.RowLength, Shape.RowLength);

    /// <summary>Where <see cref="Row"/> keeps the second derivative in decisions i and j, for i up to j.</summary>
    public int HessianIndex(int i, int j) => JetLayout.RowStart(Size, i) + j;

    /// <summary>Differentiates at a point; false if a row that matters, from <paramref name="firstRow"/> on, has no derivatives.</summary>
    public bool Differentiate(scoped ReadOnlySpan<double> point, int firstRow)
    {
        if (!Remember(point, differentiatedAt))
        {
            DifferentiateAt(point);
        }

        return AreFinite(firstRow) || DifferentiateInside(point, firstRow);
    }

    // Notes a point, and returns whether it was the last one too. Zeros of opposite signs differ, as their reciprocals do.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Remember(scoped ReadOnlySpan<double> point, scoped Span<double> last)
    {
        bool isSame = last.Length > 0;
        for (int i = 0; i < last.Length; i++)
        {
            isSame &= last[i] == point[i] && double.IsNegative(last[i]) == double.IsNegative(point[i]);
            last[i] = point[i];
        }

        return isSame;
    }

    private static void Forget(scoped Span<double> last)
    {
        if (last.Length > 0)
        {
            last[0] = double.NaN;
        }
    }

    private void DifferentiateAt(scoped ReadOnlySpan<double> point)
    {
        Interruption.Check();
        problem.Differentiate(point, sides, derivatives);
        if (signs[0] > 0)
        {
            Row(signs[0]).CopyTo(derivatives);
        }
    }

    // As for sqrt(x) at x = 0: keep the values, and take the slopes from just inside the range and the rows.
    private bool DifferentiateInside(scoped ReadOnlySpan<double> point, int firstRow)
    {
        for (int i = 0; i < Size; i++)
        {
            double inwards =
                Box.IsDiscrete(i) ? 0
                : point[i] == Box.Floor[i] ? 1
                : point[i] == Box.Ceiling[i] ? -1
                : AwayFromRows(i);
            shifted[i] = point[i] + (inwards * InwardShift * (point[i] == 0 ? TypicalSize[i] : Math.Abs(point[i])));
        }

        DifferentiateAt(shifted);
        Evaluate(point);
        for (int row = 0; row < RowCount; row++)
        {
            derivatives[row * Shape.RowLength] = values[row];
        }

        return AreFinite(firstRow) || AreFiniteWhereFree(firstRow);
    }

    // The way in which a decision leaves a row that the point last differentiated is exactly on, or 0.
    private double AwayFromRows(int i)
    {
        for (int row = 1; row < RowCount && Box.IsFree(i); row++)
        {
            if (Row(row)[0] == 0 && Orientation[row] * Row(row)[1 + i] is (> 0 or < 0) and var slope)
            {
                return Math.Sign(slope);
            }
        }

        return 0;
    }

    private bool AreFinite(int firstRow)
    {
        double sum = 0;
        for (int row = firstRow; row < RowCount; row++)
        {
            sum += Orientation[row] != 0 ? Dense.Sum(Row(row)) : 0;
        }

        return double.IsFinite(sum);
    }

    private bool AreFiniteWhereFree(int firstRow)
    {
        for (int row = firstRow; row < RowCount; row++)
        {
            var entries = derivatives.Slice(row * Shape.RowLength, Shape.RowLength);
            for (int i = 0; i < Size; i++)
            {
                entries[1 + i] = Box.IsFree(i) || double.IsFinite(entries[1 + i]) ? entries[1 + i] : 0;
                for (int j = i; j < Size; j++)
                {
                    entries[HessianIndex(i, j)] = Box.IsFree(i) && Box.IsFree(j) ? entries[HessianIndex(i, j)] : 0;
                }
            }
        }

        // Entries were dropped that another box would need.
        Forget(differentiatedAt);
        return AreFinite(firstRow);
    }
}
